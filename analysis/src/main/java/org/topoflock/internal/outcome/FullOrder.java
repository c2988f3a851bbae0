package org.topoflock.internal.outcome;

import java.util.HashMap;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.topoflock.internal.initial.KappaSchedule;
import org.topoflock.model.Parameter;
import org.topoflock.model.Parameters;
import org.topoflock.model.Theory;

/** c₁/c₀ at the κ of each time of a run, by which its samples are judged. */
final class FullOrder {
  /** A quench is followed to within half of one of this many parts of its height. */
  private static final int DELAYS = 16;

  private FullOrder() {}

  /** A function of the time, which is not thread-safe. */
  static DoubleUnaryOperator of(Parameters run) {
    return of(run, new double[] {0});
  }

  /**
   * The order that a swarm has reached. It lags behind c₁/c₀, since each particle keeps the κ of
   * its last jump, an exponential time ago.
   */
  static DoubleUnaryOperator reached(Parameters run) {
    if (!run.uses(Parameter.JUMP_RATE)) {
      return of(run);
    }
    double rate = run.get(Parameter.JUMP_RATE);
    return of(
        run,
        IntStream.range(0, DELAYS)
            .mapToDouble(i -> -StrictMath.log((i + 0.5) / DELAYS) / rate)
            .toArray());
  }

  private static DoubleUnaryOperator of(Parameters run, double[] delays) {
    KappaSchedule kappa = KappaSchedule.of(run);
    DoubleUnaryOperator order = time -> Theory.of(kappa.at(time), run.speed()).order();
    if (kappa.isConstant()) {
      double always = order.applyAsDouble(0);
      return time -> always;
    }
    Function<Double, Double> mean =
        time ->
            DoubleStream.of(delays)
                .map(delay -> order.applyAsDouble(Math.max(0, time - delay)))
                .average()
                .orElseThrow();
    Map<Double, Double> known = new HashMap<>();
    return time -> known.computeIfAbsent(time, mean);
  }
}
