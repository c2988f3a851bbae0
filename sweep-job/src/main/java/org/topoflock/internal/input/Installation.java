package org.topoflock.internal.input;

import java.nio.file.Path;

/** Where topoflock's scripts are, which only the launcher knows. */
public final class Installation {
  private Installation() {}

  /** The folder {@code submit/}. */
  public static Path folder() {
    String folder = System.getProperty("topoflock.submit");
    if (folder == null) {
      throw new BadInputException("For Slurm, start topoflock by its launcher, submit/topoflock");
    }
    return Path.of(folder);
  }
}
