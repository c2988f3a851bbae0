package org.topoflock.internal.ensemble;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;
import org.topoflock.internal.initial.KappaSchedule;
import org.topoflock.internal.input.Messages;
import org.topoflock.internal.outcome.SideModes.Stretch;
import org.topoflock.internal.point.Point;
import org.topoflock.internal.stability.Disturbance;
import org.topoflock.internal.stability.Stability;
import org.topoflock.internal.stability.Twist;
import org.topoflock.internal.statistics.Estimate;
import org.topoflock.model.Parameters;
import org.topoflock.model.Theory;

/**
 * The disturbance that grows on a point's twist, and its rate beside the linear theory's.
 *
 * @param wave the one that led in most runs or, if none grew, the theory's fastest; null if neither
 *     exists
 * @param used the runs in the measurement
 * @param predicted its damped rate over whole turns of the heading
 * @param predictedLocal the same over the stretches of time in which it was measured
 */
public record Instability(
    Point point,
    @Nullable Disturbance wave,
    int used,
    Estimate measured,
    double predicted,
    double predictedLocal,
    List<String> notes)
    implements Serializable {

  /** Picking the strongest of modes that are only noise gives a gain of up to about 0.3. */
  private static final double LEAST_GAIN = 0.5;

  /** Noise builds up for a long time in a weakly damped wave, which then gains about 1. */
  private static final double LEAST_GAIN_IF_DAMPED = 2;

  static final String NONE_GROWS = "by the linear theory, no wave that fits the box grows";

  private static final String NONE_GREW = "no growth rate: no side mode grew clear of the noise";

  public Estimate relativeError() {
    return measured.relativeTo(predicted);
  }

  /** Whether the side modes were followed, and none grew. */
  public boolean isQuiet() {
    return notes.contains(NONE_GREW);
  }

  /** Whether no growth was measured, and the theory expects none. */
  public boolean isStableInTheory() {
    return notes.contains(NONE_GROWS);
  }

  static Instability of(Ensemble ensemble) {
    Point point = ensemble.point();
    List<String> notes = new ArrayList<>();
    SideModeTally growths =
        point.runs() == 0 ? null : ensemble.tally().growths.get(ensemble.commonestFirstState());
    if (growths == null) {
      List<String> why =
          point.runs() == 0 ? List.of() : List.of("no growth rate: the runs began in no twist");
      return new Instability(point, null, 0, Estimate.UNDEFINED, Double.NaN, Double.NaN, why);
    }
    int others = point.runs() - growths.leaders.total() - growths.refusals.total();
    if (others > 0) {
      notes.add(Messages.count(others, "run") + " began in another state");
    }
    notes.addAll(Measurements.explain(growths.refusals));
    Optional<Stability> theory =
        theory(KappaSchedule.steadied(point.parameters()), growths.twist, notes);

    Optional<Disturbance> leader = growths.leader();
    List<Stretch> stretches = leader.map(growths::of).orElse(List.of());
    double[] gains = stretches.stream().mapToDouble(Stretch::gain).toArray();
    boolean damped =
        leader.flatMap(k -> theory.map(found -> found.dampedRate(k) <= 0)).orElse(false);
    if (Arrays.stream(gains).average().orElse(0) < (damped ? LEAST_GAIN_IF_DAMPED : LEAST_GAIN)) {
      leader.ifPresent(k -> notes.add(NONE_GREW));
      return unmeasured(point, theory, notes);
    }
    Disturbance wave = leader.orElseThrow();
    int without = growths.leaders.total() - stretches.size();
    if (without > 0) {
      notes.add(Messages.count(without, "run") + " not measured: other side modes were stronger");
    }
    if (stretches.size() == 1 && !point.isExact()) {
      notes.add("no interval: it needs two or more runs");
    }
    double[] spans = stretches.stream().mapToDouble(each -> each.to() - each.from()).toArray();
    boolean fromNoise =
        point.parameters().hasParticles() && Twist.objection(point.parameters()).isEmpty();
    return new Instability(
        point,
        wave,
        stretches.size(),
        Estimate.ratio(gains, spans),
        theory.map(found -> found.dampedRate(wave)).orElse(Double.NaN),
        theory
            .filter(found -> fromNoise)
            .map(found -> local(found, wave, stretches))
            .orElse(Double.NaN),
        List.copyOf(notes));
  }

  private static Instability unmeasured(
      Point point, Optional<Stability> theory, List<String> notes) {
    Optional<Stability> bounded = theory.filter(Stability::hasAFastestWave);
    Optional<Disturbance> fastest = bounded.flatMap(Stability::fastest);
    if (bounded.isPresent() && fastest.isEmpty()) {
      notes.add(NONE_GROWS);
    }
    return new Instability(
        point,
        fastest.orElse(null),
        0,
        Estimate.UNDEFINED,
        fastest.map(k -> theory.orElseThrow().dampedRate(k)).orElse(Double.NaN),
        Double.NaN,
        List.copyOf(notes));
  }

  /** That of the start if this is the exact solution that was seen, and else of what was seen. */
  private static Optional<Stability> theory(Parameters run, Twist seen, List<String> notes) {
    Optional<String> objection =
        Theory.objection(run)
            .or(
                () ->
                    Optional.of("at kappa = 0 there is no order").filter(why -> run.kappa() == 0));
    if (objection.isPresent()) {
      notes.add("no prediction: " + objection.get());
      return Optional.empty();
    }
    Optional<Twist> start =
        Twist.startOf(run)
            .filter(
                twist ->
                    twist.waveVector().distance(seen.waveVector())
                        < 1e-9 * seen.waveVector().getNorm());
    Stability stability = Stability.of(run, start.orElse(seen));
    if (stability.objection().isPresent()) {
      notes.add("no prediction: " + stability.objection().get());
      return Optional.empty();
    }
    if (start.isEmpty()) {
      notes.add("predicted for the exact " + seen.name() + " that is nearest to the start");
    }
    return Optional.of(stability);
  }

  private static double local(Stability theory, Disturbance wave, List<Stretch> stretches) {
    double[] times =
        stretches.stream()
            .flatMapToDouble(each -> DoubleStream.of(each.from(), each.to()))
            .distinct()
            .sorted()
            .toArray();
    double[] amplitudes = theory.logAmplitudes(wave, times);
    double gain = 0;
    double span = 0;
    for (Stretch each : stretches) {
      gain +=
          amplitudes[Arrays.binarySearch(times, each.to())]
              - amplitudes[Arrays.binarySearch(times, each.from())];
      span += each.to() - each.from();
    }
    return gain / span;
  }
}
