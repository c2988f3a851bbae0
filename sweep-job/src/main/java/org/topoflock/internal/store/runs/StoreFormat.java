package org.topoflock.internal.store.runs;

import org.topoflock.internal.input.BadInputException;

/** The version of the layout of a store, of its run files and of its checkpoints. */
public final class StoreFormat {
  /** The newest version that this release reads, and the one that it writes. */
  public static final int VERSION = 1;

  private StoreFormat() {}

  /** The error for a store or file whose format is newer than this release reads. */
  public static BadInputException tooNew(String location, long format) {
    return new BadInputException(
        location
            + " has format "
            + format
            + ", and this release of topoflock reads up to format "
            + VERSION
            + ". Use a newer release.");
  }
}
