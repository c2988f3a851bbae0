package org.topoflock.internal.store;

import java.io.Serializable;

/** A file in {@code runs/} that holds no usable run, and why, in words that follow its name. */
public record UnsoundFile(String name, String reason) implements Serializable {
  @Override
  public String toString() {
    return RunFiles.FOLDER + "/" + name + " " + reason;
  }
}
