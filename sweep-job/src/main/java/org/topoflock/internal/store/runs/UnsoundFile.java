package org.topoflock.internal.store.runs;

import java.io.Serializable;

/** A file in {@code runs/} that holds no usable run, and why, in words that follow its name. */
public record UnsoundFile(String name, String reason) implements Serializable {
  /** What to tell the user of a command that goes on without it. */
  public String warning() {
    return this + ", and is left out";
  }

  @Override
  public String toString() {
    return RunFiles.FOLDER + "/" + name + " " + reason;
  }
}
