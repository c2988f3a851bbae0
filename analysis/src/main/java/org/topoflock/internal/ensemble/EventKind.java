package org.topoflock.internal.ensemble;

import java.util.Locale;

/** The two times whose distributions are estimated. */
public enum EventKind {
  PERSISTENCE,
  TRANSITION;

  /** Its column in the table of outcomes. */
  public String key() {
    return name().toLowerCase(Locale.ROOT) + "_time";
  }
}
