package org.topoflock.internal.ensemble;

import java.util.List;
import org.topoflock.internal.design.Run;
import org.topoflock.internal.initial.KappaSchedule;
import org.topoflock.internal.outcome.Outcome;
import org.topoflock.internal.outcome.Thresholds;
import org.topoflock.internal.store.runs.RunHeader;
import org.topoflock.internal.store.runs.StoredRun;
import org.topoflock.model.Parameters;
import org.topoflock.model.Sample;
import org.topoflock.simulation.Arithmetic;

/**
 * A stored run, cut to the duration that an analysis asks for.
 *
 * @param run with the duration for which it is watched
 * @param stoppedEarly by an early stop or a breakdown
 * @param breakdown why its solver ended it before that duration; else empty
 */
public record WatchedRun(
    Run run,
    String engine,
    Arithmetic arithmetic,
    boolean stoppedEarly,
    List<Sample> samples,
    String breakdown) {
  public WatchedRun(
      Run run, String engine, Arithmetic arithmetic, boolean stoppedEarly, List<Sample> samples) {
    this(run, engine, arithmetic, stoppedEarly, samples, "");
  }

  /**
   * Cuts a stored run to the duration asked for, so that another sweep's extending it changes no
   * figure.
   */
  public static WatchedRun upTo(StoredRun stored, Parameters asked) {
    RunHeader header = stored.header();
    boolean stoppedEarly =
        header.covers(asked, /* earlyStop= */ true)
            && asked.stepAt(header.endTime()) < asked.steps();
    Parameters held = stored.run().parameters();
    Parameters watched = stoppedEarly || asked.duration() <= held.duration() ? asked : held;
    return new WatchedRun(
        new Run(watched, stored.run().seed()),
        stored.provenance().engine().key(),
        stored.provenance().arithmetic(),
        stoppedEarly,
        stored.samples().stream()
            .takeWhile(sample -> watched.stepAt(sample.time()) <= watched.steps())
            .toList(),
        stoppedEarly ? stored.provenance().breakdown() : "");
  }

  /** Runs that differ in this were rounded differently. */
  String rounding() {
    return switch (arithmetic) {
      case PORTABLE, MIXED -> arithmetic.key();
      case LEGACY -> arithmetic.key() + " " + engine;
      case DOUBLE -> engine;
    };
  }

  /** The longest duration that the run speaks for. A flock at its last κ speaks for any. */
  double speaksUntil(Outcome outcome) {
    if (outcome.flocked()
        && KappaSchedule.of(run.parameters()).isConstantFrom(outcome.lastEpisode().end())) {
      return Double.POSITIVE_INFINITY;
    }
    return stoppedEarly ? outcome.lastEpisode().end() : run.parameters().duration();
  }

  public Outcome outcome(Thresholds thresholds) {
    return Outcome.of(run.parameters(), samples, thresholds);
  }
}
