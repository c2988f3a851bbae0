package org.topoflock.model;

import java.util.Locale;

/** An axis of the box. */
public enum Axis {
  X,
  Y,
  Z;

  /** The axis in lower case, as it appears in keys and columns. */
  public String key() {
    return name().toLowerCase(Locale.ROOT);
  }
}
