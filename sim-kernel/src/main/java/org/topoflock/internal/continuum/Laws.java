package org.topoflock.internal.continuum;

import java.util.Arrays;
import java.util.SortedMap;
import java.util.TreeMap;
import org.topoflock.internal.initial.KappaSchedule;
import org.topoflock.model.Parameters;

/** The law of the jumps in a span of time, during which a schedule may change κ. */
final class Laws {
  /** Within a span, a quench is placed to this fraction of it. */
  private static final int SLIVERS = 16;

  /** Up to this relative change, the κ of a span's middle stands for all of it. */
  private static final double SLIGHT = 0.01;

  private final KappaSchedule schedule;
  private double lastKappa;
  private Equilibrium last = new Equilibrium(0);

  Laws(Parameters run) {
    schedule = KappaSchedule.of(run);
  }

  double highestKappa(double from, double to) {
    return weights(from, to, 1, new TreeMap<>()).lastKey();
  }

  Equilibrium over(double from, double to) {
    return of(weights(from, to, 1, new TreeMap<>()));
  }

  /** That of two spans that meet, each with a weight. */
  Equilibrium over(double from, double meeting, double to, double first, double second) {
    return of(weights(meeting, to, second, weights(from, meeting, first, new TreeMap<>())));
  }

  private SortedMap<Double, Double> weights(
      double from, double to, double weight, SortedMap<Double, Double> sums) {
    double[] kappas = new double[SLIVERS];
    Arrays.setAll(kappas, i -> schedule.at(from + (to - from) * (i + 0.5) / SLIVERS));
    double middle = schedule.at((from + to) / 2);
    boolean slight = Arrays.stream(kappas).allMatch(k -> Math.abs(k - middle) <= SLIGHT * middle);
    for (double kappa : kappas) {
      sums.merge(slight ? middle : kappa, weight, Double::sum);
    }
    return sums;
  }

  private Equilibrium of(SortedMap<Double, Double> weights) {
    if (weights.size() > 1) {
      return new Equilibrium(weights);
    }
    if (weights.firstKey() != lastKappa) {
      lastKappa = weights.firstKey();
      last = new Equilibrium(lastKappa);
    }
    return last;
  }
}
