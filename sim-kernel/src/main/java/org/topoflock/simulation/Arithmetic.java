package org.topoflock.simulation;

import java.util.Locale;

/**
 * How a run's numbers are rounded. Chaos parts runs that round differently, so they agree only
 * statistically.
 */
public enum Arithmetic {
  /** That of both fast engines, which gives the same bits on every machine. */
  PORTABLE,
  /** That of the fast engines of release 0.1.0. Stored runs have it, and no engine does. */
  LEGACY,
  /** That of the reference engine. */
  DOUBLE,
  /** Another arithmetic up to a checkpoint, and the portable one from there. */
  MIXED;

  /** The name in stores and tables. */
  public String key() {
    return name().toLowerCase(Locale.ROOT);
  }
}
