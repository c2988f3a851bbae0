package org.topoflock.internal.snapshot;

import java.io.Serializable;
import java.util.List;
import java.util.Optional;
import java.util.stream.LongStream;
import org.topoflock.internal.config.Section;
import org.topoflock.internal.store.snapshots.FrameFile;
import org.topoflock.model.Parameters;

/**
 * Which particles to record, and when: at the step nearest to each multiple of an interval, and at
 * the end of the run.
 *
 * @param every in simulated time
 * @param particles the size of the fixed sample, or {@link #ALL}
 */
public record SnapshotSettings(double every, int particles) implements Serializable {
  public static final int ALL = Integer.MAX_VALUE;

  /** The most snapshots of one run. */
  public static final int MAX_FRAMES = 100_000;

  private static final String EVERY = "every";
  private static final String PARTICLES = "particles";

  public SnapshotSettings {
    if (!(every > 0) || particles < 1) {
      throw new IllegalArgumentException("Snapshots need a positive interval and a particle");
    }
  }

  /**
   * Reads the {@code snapshots} block and checks it against the points. Empty if the block is
   * absent.
   */
  public static Optional<SnapshotSettings> read(Section block, Iterable<Parameters> points) {
    if (block.isPresent()) {
      block.require(EVERY);
    }
    double every = block.number(EVERY, 1e12, 1e-12, 1e12);
    int particles =
        block.isWord(PARTICLES, "all") ? ALL : (int) block.wholeNumber(PARTICLES, ALL, 1, ALL);
    SnapshotSettings settings = new SnapshotSettings(every, particles);
    for (Parameters point : points) {
      Optional<String> objection = settings.objection(point, point.duration());
      if (objection.isPresent() && point.hasParticles()) {
        block.reject(EVERY, objection.get());
        break;
      }
    }
    return block.isPresent() ? Optional.of(settings) : Optional.empty();
  }

  /**
   * Why the interval is invalid for this span of a run, if it is. The text is worded to follow the
   * key.
   */
  public Optional<String> objection(Parameters run, double span) {
    if (every < run.timeStep() * (1 - 1e-9)) {
      return Optional.of("must be at least one time step, which is " + run.timeOf(1));
    }
    return span / every > MAX_FRAMES
        ? Optional.of("gives more than the limit of " + MAX_FRAMES + " snapshots of a run")
        : Optional.empty();
  }

  /** How many particles a snapshot of this run holds. */
  public int count(Parameters run) {
    return Math.min(particles, run.particles());
  }

  /** The disk space that the snapshots of a whole run take. */
  public long bytes(Parameters run) {
    long frames = (long) Math.ceil(run.steps() / stepsApart(run) - 1e-9) + 1;
    return run.hasParticles() ? frames * FrameFile.bytes(count(run)) : 0;
  }

  /** The steps of two times, and those between them that are due a snapshot. */
  public List<Long> steps(Parameters run, double from, double to) {
    long last = run.stepAt(to);
    return LongStream.concat(
            LongStream.iterate(
                run.stepAt(from), step -> step < last, step -> dueFrom(run, step + 1)),
            LongStream.of(last))
        .boxed()
        .toList();
  }

  /**
   * The first step at or after {@code step} that is due a snapshot, ignoring the one at the run's
   * end.
   */
  long dueFrom(Parameters run, long step) {
    double apart = stepsApart(run);
    long index = (long) (step / apart);
    while (Math.round(index * apart) < step) {
      index++;
    }
    return Math.round(index * apart);
  }

  private double stepsApart(Parameters run) {
    return Math.max(1, Math.min(every / run.timeStep(), 2.0 * Parameters.MAX_STEPS));
  }
}
