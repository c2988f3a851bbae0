package org.topoflock.internal.engine;

import org.topoflock.model.Parameters;

/**
 * Advances the particles of one run. The state after a step depends on the starting population
 * alone: not on the calls that led there, nor on when the particles were read.
 */
public interface Engine extends AutoCloseable {
  @FunctionalInterface
  interface Starter {
    Engine start(Parameters run, long key, Population population);
  }

  /** The number of steps taken since time zero. */
  int step();

  void advanceTo(int step);

  /** The particles now, in the engine's own order. Valid until the engine is next called. */
  Population current();

  /** Tells of the likely next target, so that a device can go on while the host is busy. */
  default void expect(int step) {}

  /** Offers CPU threads, which an engine may leave unused. */
  default void useThreads(int threads) {}

  @Override
  default void close() {}
}
