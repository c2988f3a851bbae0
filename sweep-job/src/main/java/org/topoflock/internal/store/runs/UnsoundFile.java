package org.topoflock.internal.store.runs;

import java.io.Serializable;

/**
 * A file in {@code runs/} that holds no usable run. The reason is worded to follow the file's name.
 */
public record UnsoundFile(String name, String reason) implements Serializable {
  /** The warning for a command that skips this file. */
  public String warning() {
    return this + ", and is left out";
  }

  @Override
  public String toString() {
    return RunFiles.FOLDER + "/" + name + " " + reason;
  }
}
