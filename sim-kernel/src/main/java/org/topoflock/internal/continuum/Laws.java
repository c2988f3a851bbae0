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
    return mixture(weights(from, to, 1, new TreeMap<>()));
  }

  /** That of two spans that meet, each with a weight. */
  Equilibrium over(double from, double meeting, double to, double first, double second) {
    return mixture(weights(meeting, to, second, weights(from, meeting, first, new TreeMap<>())));
  }

  Equilibrium of(double kappa) {
    if (kappa != lastKappa) {
      lastKappa = kappa;
      last = new Equilibrium(kappa);
    }
    return last;
  }

  /** In the middles of a span's slivers. */
  double[] kappas(double from, double to) {
    double[] kappas = new double[SLIVERS];
    Arrays.setAll(kappas, i -> schedule.at(from + (to - from) * (i + 0.5) / SLIVERS));
    return kappas;
  }

  /** Whether κ stays close to that of a span's middle, at its ends too. */
  boolean changesSlightly(double from, double to) {
    return areNear(kappas(from, to), from, to)
        && areNear(new double[] {schedule.at(from), schedule.at(to)}, from, to);
  }

  private boolean areNear(double[] kappas, double from, double to) {
    double middle = schedule.at((from + to) / 2);
    return Arrays.stream(kappas).allMatch(k -> Math.abs(k - middle) <= SLIGHT * middle);
  }

  private SortedMap<Double, Double> weights(
      double from, double to, double weight, SortedMap<Double, Double> sums) {
    double[] kappas = kappas(from, to);
    if (areNear(kappas, from, to)) {
      Arrays.fill(kappas, schedule.at((from + to) / 2));
    }
    for (double kappa : kappas) {
      sums.merge(kappa, weight, Double::sum);
    }
    return sums;
  }

  private Equilibrium mixture(SortedMap<Double, Double> weights) {
    return weights.size() > 1 ? new Equilibrium(weights) : of(weights.firstKey());
  }
}
