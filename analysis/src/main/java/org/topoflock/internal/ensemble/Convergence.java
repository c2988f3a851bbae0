package org.topoflock.internal.ensemble;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.apache.commons.math3.stat.StatUtils;
import org.topoflock.internal.initial.KappaSchedule;
import org.topoflock.internal.input.Messages;
import org.topoflock.internal.outcome.State;
import org.topoflock.internal.point.Point;
import org.topoflock.internal.statistics.Estimate;
import org.topoflock.internal.statistics.SizeScaling;
import org.topoflock.internal.statistics.SizeScaling.Level;
import org.topoflock.internal.statistics.SizeScaling.OffsetLaw;
import org.topoflock.internal.statistics.SizeScaling.PowerLaw;
import org.topoflock.model.Theory;

/**
 * How the yaw rate's excess over theory (its bias) or its spread between runs falls with N, in a
 * family of points that differ in nothing else.
 *
 * @param family the family's smallest point, with the counts of all its points
 * @param sizes every N at which the quantity was measured
 * @param used the runs in the power law
 */
public record Convergence(
    Point family,
    String quantity,
    List<Size> sizes,
    int used,
    PowerLaw law,
    OffsetLaw offset,
    List<String> notes)
    implements Serializable {

  public static final String BIAS = "bias";
  public static final String SPREAD = "spread";

  /**
   * A mean is fitted only if it is this many standard errors above zero. Below that its logarithm
   * is unstable.
   */
  private static final double CLEAR_OF_NOISE = 3;

  private static final int FEWEST_FOR_A_SPREAD = 3;

  /** The quantity at one N, and whether the power-law fit includes it. */
  public record Size(int particles, Estimate value, boolean fitted) implements Serializable {}

  /** One point's yaw rates and first state, as input to its family's fit. */
  public record Member(Point point, String state, Measurements rates) implements Serializable {
    /**
     * Extracts a point's yaw rates. There are none unless it is a mill or a generalized solution
     * twisted along z.
     */
    public static Member of(Ensemble ensemble) {
      if (ensemble.point().runs() > 0
          && Theory.objection(KappaSchedule.steadied(ensemble.point().parameters())).isEmpty()) {
        State first = ensemble.commonestFirstState();
        Measurements rates = ensemble.tally().measurements(Agreement.YAW_RATE, first);
        if (!Double.isNaN(rates.predicted())) {
          return new Member(ensemble.point(), first.wave().toString(), rates);
        }
      }
      return new Member(ensemble.point(), "", new Measurements());
    }

    private Level excess() {
      double predicted = rates.predicted();
      return new Level(
          point.parameters().particles(),
          Arrays.stream(rates.values())
              .mapToObj(rate -> Math.signum(predicted) * (rate - predicted))
              .toList());
    }
  }

  /** The bias and the spread of one family. */
  public static List<Convergence> of(Iterable<Member> family, AnalysisSettings settings) {
    List<Member> members = new ArrayList<>();
    family.forEach(members::add);
    members.sort(Comparator.comparingInt(member -> member.point().parameters().particles()));
    String state = commonestState(members);
    List<Member> alike = members.stream().filter(each -> each.state().equals(state)).toList();
    List<Level> levels =
        alike.stream().map(Member::excess).filter(level -> !level.values().isEmpty()).toList();
    Measurements rates = new Measurements();
    alike.forEach(member -> rates.addAll(member.rates()));
    Point pooled = Point.pooled(members.stream().map(Member::point).toList());
    List<String> notes = new ArrayList<>(rates.refusals());
    if (state.isEmpty()) {
      notes.add(
          "no regression: "
              + Theory.objection(KappaSchedule.steadied(pooled.parameters()))
                  .orElse("runs that do not begin as a mill have no yaw rate in theory"));
    } else {
      if (rates.runs() < pooled.runs()) {
        notes.add(Messages.count(pooled.runs() - rates.runs(), "run") + " began in another state");
      }
      if (levels.size() < 2) {
        notes.add("no regression: it needs yaw rates at two or more values of N");
      }
    }
    SizeScaling scaling = new SizeScaling(settings.resamples(), settings.bootstrapSeed());
    return List.of(
        bias(pooled, levels, scaling, new ArrayList<>(notes)),
        spread(pooled, levels, scaling, new ArrayList<>(notes)));
  }

  private static String commonestState(List<Member> members) {
    Map<String, Integer> runs = new TreeMap<>();
    members.forEach(member -> runs.merge(member.state(), member.rates().runs(), Integer::sum));
    return Collections.max(runs.entrySet(), Map.Entry.comparingByValue()).getKey();
  }

  private static Convergence bias(
      Point family, List<Level> levels, SizeScaling scaling, List<String> notes) {
    // Stop at the first N whose excess is within noise, since a larger N could only clear it by
    // luck.
    List<Level> clear = levels.stream().takeWhile(Convergence::isClearOfNoise).toList();
    if (levels.size() >= 2 && clear.size() < levels.size()) {
      notes.add(
          (clear.size() < 2 ? "no regression: " : "fitted on smaller N only: ")
              + "the excess is negative or within noise at N = "
              + (long) levels.get(clear.size()).size());
    }
    if (clear.size() >= 2 && clear.stream().anyMatch(level -> level.values().size() < 2)) {
      notes.add("no interval: it needs two or more runs at each N");
    }
    List<Level> fitted = clear.size() < 2 ? List.of() : clear;
    return new Convergence(
        family,
        BIAS,
        levels.stream()
            .map(l -> new Size((int) l.size(), Estimate.mean(l.array()), fitted.contains(l)))
            .toList(),
        count(fitted),
        fitted.isEmpty() ? PowerLaw.UNDEFINED : scaling.ofMean(fitted),
        levels.size() < 2 ? OffsetLaw.UNDEFINED : scaling.withOffset(levels),
        List.copyOf(notes));
  }

  private static Convergence spread(
      Point family, List<Level> levels, SizeScaling scaling, List<String> notes) {
    Predicate<Level> enough =
        level ->
            level.values().size() >= FEWEST_FOR_A_SPREAD && StatUtils.variance(level.array()) > 0;
    List<Level> measured = levels.stream().filter(enough).toList();
    if (levels.size() >= 2 && measured.size() < levels.size()) {
      notes.add(
          (measured.size() < 2 ? "no regression: " : "some N left out: ")
              + "a spread needs three runs that differ, unlike N = "
              + levels.stream()
                  .filter(enough.negate())
                  .map(level -> Long.toString((long) level.size()))
                  .collect(Collectors.joining(", ")));
    }
    boolean fits = measured.size() >= 2;
    return new Convergence(
        family,
        SPREAD,
        measured.stream()
            .map(level -> new Size((int) level.size(), Estimate.deviation(level.array()), fits))
            .toList(),
        fits ? count(measured) : 0,
        fits ? scaling.ofSpread(measured) : PowerLaw.UNDEFINED,
        OffsetLaw.UNDEFINED,
        List.copyOf(notes));
  }

  private static boolean isClearOfNoise(Level level) {
    double[] values = level.array();
    double error = Math.sqrt(StatUtils.variance(values) / values.length);
    return StatUtils.mean(values) > CLEAR_OF_NOISE * error;
  }

  private static int count(List<Level> levels) {
    return levels.stream().mapToInt(level -> level.values().size()).sum();
  }
}
