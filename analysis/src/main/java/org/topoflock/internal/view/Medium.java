package org.topoflock.internal.view;

import java.io.IOException;
import java.io.OutputStream;

/** Takes a run's scenes in order, keeps of each only what it shows, and then writes one file. */
public interface Medium {
  void add(Scene scene);

  void writeTo(OutputStream out) throws IOException;
}
