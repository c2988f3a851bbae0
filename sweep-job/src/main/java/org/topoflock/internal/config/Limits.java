package org.topoflock.internal.config;

/**
 * Size limits on a configuration and its files. Each is far above real use and is checked before
 * allocating.
 */
public final class Limits {
  public static final int RUNS = 1_000_000;

  static final long CONFIGURATION_BYTES = 1 << 20;
  public static final long POINTS_BYTES = 32 << 20;
  public static final int POINTS_ROWS = 100_000;
  public static final long PARTICLE_BYTES = 4L << 30;
  static final int NESTING = 16;
  static final int INCLUDES = 64;
  static final int SUBSTITUTIONS = 256;

  private Limits() {}
}
