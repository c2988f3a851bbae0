package org.topoflock.internal.outcome;

import java.io.Serializable;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.topoflock.internal.indicators.Schedule;
import org.topoflock.internal.statistics.Lifetime;
import org.topoflock.model.InitialState;
import org.topoflock.model.Parameters;
import org.topoflock.model.Sample;

/**
 * What happened in one run. A longer run has the same figures, wherever this one has any.
 *
 * @param persistence the time until the GOP left its plateau or the state changed
 * @param transition the time until the first entry of the path was left
 * @param arrival the time until the second state began
 * @param flocking the time until the first flock began
 * @param flocked whether the run, or its line, came from another state, and it is now a flock
 * @param minGop the lowest GOP before the second state; NaN, like its time, until that has begun
 * @param plateauGop NaN if the run, or its first state, was too short to have a plateau
 * @param flockGop the level at which a flock stopped ordering; NaN until one has
 */
public record Outcome(
    List<Episode> episodes,
    Lifetime persistence,
    Lifetime transition,
    Lifetime arrival,
    Lifetime flocking,
    boolean flocked,
    double minGopTime,
    double minGop,
    double plateauGop,
    double flockGop,
    Rate yawRate,
    Rate waveSpeed)
    implements Serializable {

  /** So many turns lower a flock's GOP by under 0.005. */
  private static final double UNWOUND = 0.05;

  /**
   * Stronger waves can stall the rise of a young flock's GOP far below its level. The clusters of a
   * sparse, settled one give up to 0.17.
   */
  private static final double CALM = 0.2;

  public Outcome {
    episodes = List.copyOf(episodes);
  }

  /** Reads a series, which starts at time zero and has at least one sample. */
  public static Outcome of(Parameters run, List<Sample> samples, Thresholds thresholds) {
    Timeline timeline = new Timeline(run, samples, thresholds);
    PathTracer tracer = new PathTracer(run, timeline, thresholds);
    List<Episode> path = tracer.episodes(samples.get(samples.size() - 1).time());
    State first = path.get(0).state();
    int change = tracer.change();
    Plateau plateau = Plateau.of(run, timeline, thresholds, first, change);
    int persisted = Math.min(change, plateau.exit());
    Optional<Sample> leastOrdered =
        samples.stream()
            .limit(tracer.arrival() == Timeline.NEVER ? 0 : tracer.arrival() + 1)
            .min(Comparator.comparingDouble(Sample::gop));
    List<Sample> window =
        Rate.window(run, timeline, thresholds, persisted, i -> tracer.holds(first, i));
    boolean whole =
        tracer.arrival() != Timeline.NEVER
            || Rate.windowEnd(run, timeline, thresholds) < timeline.size();
    // Like any other, a flock that a child inherits counts once it has held for a dwell time.
    boolean keptItsFlock =
        run.isChild()
            && run.origin() != InitialState.FLOCK
            && tracer.departure() == Timeline.NEVER
            && timeline.after(0, thresholds.dwell(run)) < timeline.settled();
    return new Outcome(
        path,
        timeline.lifetime(persisted),
        timeline.lifetime(tracer.departure()),
        timeline.lifetime(tracer.arrival()),
        timeline.lifetime(tracer.flocking()),
        path.get(path.size() - 1).state().equals(State.FLOCK) && (path.size() > 1 || keptItsFlock),
        leastOrdered.map(Sample::time).orElse(Double.NaN),
        leastOrdered.map(Sample::gop).orElse(Double.NaN),
        plateau.level(),
        flockLevel(run, timeline, tracer, thresholds.dwell(run)),
        Rate.ofYaw(run, first, window).unlessCutShort(whole),
        Rate.ofWave(run, first, window).unlessCutShort(whole));
  }

  /** The last time at which a run that lasts for its duration can confirm an event. */
  public static double horizon(Parameters run, Thresholds thresholds) {
    Schedule schedule = new Schedule(run);
    long end = schedule.lastBy(run.steps());
    double dwell = thresholds.dwell(run);
    return Timeline.spans(0, run.timeOf(end), thresholds.relaxation(run) + dwell)
        ? run.timeOf(
            schedule.lastBy(end - (long) Math.ceil(Timeline.ALMOST * dwell / run.timeStep())))
        : 0;
  }

  public State firstState() {
    return episodes.get(0).state();
  }

  /** The state that followed the first; empty unless one began in time to be confirmed. */
  public Optional<State> nextState() {
    return arrival.censored() ? Optional.empty() : Optional.of(episodes.get(1).state());
  }

  public Episode lastEpisode() {
    return episodes.get(episodes.size() - 1);
  }

  /** Whether the run has left its first state and come back to it, without reaching another. */
  public boolean returned() {
    return episodes.size() == 1 && !transition.censored();
  }

  /** The path, as in {@code mill(2) > mill(1) > flock}. */
  public String path() {
    return joined(State::label);
  }

  /** The path with the wave of each twisted state. */
  public String pathWithWaves() {
    return joined(State::toString);
  }

  private String joined(Function<State, String> name) {
    return episodes.stream().map(Episode::state).map(name).collect(Collectors.joining(" > "));
  }

  /**
   * The mean GOP over the first two dwell times of a calm flock in which it has stopped rising. The
   * level of the second alone would be low, since that is what picked it.
   */
  private static double flockLevel(
      Parameters run, Timeline timeline, PathTracer tracer, double dwell) {
    double before = Double.NaN;
    int from = tracer.flocking();
    while (from < timeline.size() && timeline.after(from, dwell) < timeline.size()) {
      int to = timeline.after(from, dwell);
      double waves =
          IntStream.range(from, to)
              .mapToDouble(i -> waves(timeline.sample(i)))
              .average()
              .orElseThrow();
      boolean calm = waves < CALM;
      double level =
          IntStream.range(from, to)
              .mapToDouble(
                  i -> calm && tracer.holds(State.FLOCK, i) ? timeline.sample(i).gop() : Double.NaN)
              .average()
              .orElseThrow();
      if (level <= before && !isUnwinding(run, timeline.sample(from))) {
        return (level + before) / 2;
      }
      before = level;
      from = to;
    }
    return Double.NaN;
  }

  /** The power of the other modes over that of the strongest. */
  private static double waves(Sample sample) {
    double others =
        sample.modes().stream()
            .skip(1)
            .mapToDouble(mode -> mode.amplitude() * mode.amplitude())
            .sum();
    return others / Math.pow(sample.modes().get(0).amplitude(), 2);
  }

  /** The last of a twist leaves through the walls so slowly that noise can hide the GOP's rise. */
  private static boolean isUnwinding(Parameters run, Sample sample) {
    return run.walls().stream().anyMatch(axis -> Math.abs(sample.turns().along(axis)) > UNWOUND);
  }
}
