package org.topoflock.internal.solver;

import java.io.IOException;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.topoflock.internal.checkpoint.Checkpoint;
import org.topoflock.internal.checkpoint.Frames;
import org.topoflock.internal.engine.Engine;
import org.topoflock.internal.indicators.Direction;
import org.topoflock.internal.indicators.Measurement;
import org.topoflock.model.Distribution;
import org.topoflock.model.ParticleStream;
import org.topoflock.model.Particles;

/**
 * The state of one run, and a method that advances it. A simulation decides when it is measured and
 * saved. The state at a step must not depend on the calls that led there.
 */
public interface Solver extends AutoCloseable {
  /** Makes the solver of one run. */
  interface Factory {
    Solver start();

    /** Reads what {@link #save} wrote. */
    Solver restore(Checkpoint saved, Frames.Reader state) throws IOException;
  }

  /** The number of the run's time steps since time zero. */
  int step();

  /** Stops short of the step only if it then has a {@link #breakdown}. */
  void advanceTo(int step);

  /** Why it cannot go beyond its present step, in words that follow "the run ended because". */
  default Optional<String> breakdown() {
    return Optional.empty();
  }

  /**
   * Measures now, with all the modes that a store has columns for. The reference is that of the
   * last regular sample, and null at time zero.
   */
  Measurement.Result measure(@Nullable Direction reference);

  void save(Frames.Writer state) throws IOException;

  /** How the state is rounded and saved. */
  default Checkpoint.Format format() {
    return Checkpoint.Format.PLAIN;
  }

  /** At most so many particles, the first by identity; empty if it has none. */
  default Optional<Particles> particles(int count) {
    return Optional.empty();
  }

  /** The swarm now, if the solver has no particles. */
  default Optional<Distribution> distribution() {
    return Optional.empty();
  }

  /** Shows each particle to a reader. A solver that can should do so without a copy. */
  default void read(ParticleStream.Reader reader) {
    particles(Integer.MAX_VALUE).ifPresent(all -> all.forEach(reader));
  }

  /** Goes on with another engine. Only a solver whose format is not plain is asked to. */
  default void moveTo(Engine.Starter other) {
    throw new UnsupportedOperationException();
  }

  /** Tells of the likely next target, so that a device can go on while the host is busy. */
  default void expect(int step) {}

  /** Offers CPU threads, which it may leave unused. */
  default void useThreads(int threads) {}

  @Override
  default void close() {}
}
