package org.topoflock.internal.outcome;

import java.io.Serializable;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.apache.commons.math3.stat.regression.SimpleRegression;
import org.topoflock.internal.statistics.Lifetime;
import org.topoflock.model.Parameters;
import org.topoflock.model.Sample;
import org.topoflock.model.Theory;

/**
 * What happened in one run.
 *
 * @param persistence the time until the GOP left its plateau or the state changed
 * @param transition the time until the first entry of the path was left for good
 * @param arrival the time until the second state began
 * @param flocking the time until a flock began that lasted to the end
 * @param confirmableUntil the time at which the run is censored if it shows no event
 * @param lapsed the total time during which ending the run would have made a temporary departure
 *     look like an event
 * @param plateauGop NaN if the first state did not outlast the relaxation
 * @param flockGop the GOP of the final flock; NaN if there is none or it had not settled
 */
public record Outcome(
    List<Episode> episodes,
    Lifetime persistence,
    Lifetime transition,
    Lifetime arrival,
    Lifetime flocking,
    double confirmableUntil,
    double lapsed,
    double minGopTime,
    double minGop,
    double plateauGop,
    double flockGop,
    Rate yawRate,
    Rate waveSpeed)
    implements Serializable {

  /**
   * A flock has settled when its last two dwell times drift by less than this share of its order.
   */
  private static final double SETTLED_DRIFT = 0.01;

  public Outcome {
    episodes = List.copyOf(episodes);
  }

  /**
   * Reads a series that ran to its planned end. It starts at time zero, with at least one sample.
   */
  public static Outcome of(Parameters run, List<Sample> samples, Thresholds thresholds) {
    return read(run, samples, thresholds, /* stoppedEarly= */ false);
  }

  /**
   * Reads a series that an early stop ended. The stop assumed that the flock would last until the
   * run's duration, so its flock counts and its times are censored as if it had.
   */
  public static Outcome ofStopped(Parameters run, List<Sample> samples, Thresholds thresholds) {
    return read(run, samples, thresholds, /* stoppedEarly= */ true);
  }

  private static Outcome read(
      Parameters run, List<Sample> samples, Thresholds thresholds, boolean stoppedEarly) {
    PathTracer tracer = new PathTracer(run, samples, thresholds, stoppedEarly);
    List<Episode> path = tracer.trace();
    Episode first = path.get(0);
    Episode last = path.get(path.size() - 1);
    boolean flocked = last.state().equals(State.FLOCK);
    double plannedEnd = stoppedEarly && flocked ? run.timeOf(run.steps()) : last.end();
    Censoring censoring = new Censoring(run, samples, plannedEnd, thresholds.dwell(run));
    double left = path.size() > 1 ? first.end() : Double.POSITIVE_INFINITY;
    double changed =
        first.state().equals(State.UNCLASSIFIED) ? Math.min(left, tracer.openingLostAt()) : left;
    Plateau plateau = Plateau.of(run, samples, thresholds, changed);
    double persisted = Math.min(changed, plateau.leftAt());
    double relaxation = thresholds.relaxation(run);
    List<Sample> window =
        samples.stream()
            .filter(each -> PathTracer.spans(0, each.time(), relaxation) && each.time() < persisted)
            .toList();
    Sample leastOrdered =
        samples.stream().min(Comparator.comparingDouble(Sample::gop)).orElseThrow();
    return new Outcome(
        path,
        censoring.lifetime(persisted),
        censoring.lifetime(left),
        censoring.lifetime(nextEpisode(path).map(Episode::start).orElse(Double.POSITIVE_INFINITY)),
        censoring.lifetime(flocked ? last.start() : Double.POSITIVE_INFINITY),
        censoring.limit(),
        Math.max(plateau.lapsed(), tracer.lapsed()),
        leastOrdered.time(),
        leastOrdered.gop(),
        plateau.level(),
        flocked ? settledLevel(samples, last, 2 * thresholds.dwell(run)) : Double.NaN,
        Rate.ofYaw(run, first.state(), window),
        Rate.ofWave(run, first.state(), window));
  }

  public State firstState() {
    return episodes.get(0).state();
  }

  /** The state that followed the first; empty unless one began in time to be confirmed. */
  public Optional<State> nextState() {
    return nextEpisode(episodes).filter(next -> !arrival.censored()).map(Episode::state);
  }

  public Episode lastEpisode() {
    return episodes.get(episodes.size() - 1);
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
   * The path's second entry; empty if there is none or it is unclassified, since the next state is
   * then unknown.
   */
  private static Optional<Episode> nextEpisode(List<Episode> path) {
    return path.stream()
        .skip(1)
        .findFirst()
        .filter(next -> !next.state().equals(State.UNCLASSIFIED));
  }

  private static double settledLevel(List<Sample> samples, Episode flock, double span) {
    SimpleRegression line = new SimpleRegression();
    samples.stream()
        .filter(each -> each.time() >= flock.end() - span)
        .forEach(each -> line.addData(each.time(), each.gop()));
    double level = line.predict(flock.end() - span / 2);
    double allowed =
        SETTLED_DRIFT * (level - Theory.DISORDER_GOP) + 3 * line.getSlopeStdErr() * span;
    boolean settled =
        PathTracer.spans(flock.start(), flock.end(), span)
            && Math.abs(line.getSlope()) * span <= allowed;
    return settled ? level : Double.NaN;
  }
}
