package org.topoflock.internal.outcome;

import java.util.HashMap;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;
import org.topoflock.internal.initial.KappaSchedule;
import org.topoflock.model.Parameters;
import org.topoflock.model.Theory;

/** c₁/c₀ at the κ of each time of a run, by which its samples are judged. */
final class FullOrder {
  private FullOrder() {}

  /** A function of the time, which is not thread-safe. */
  static DoubleUnaryOperator of(Parameters run) {
    KappaSchedule kappa = KappaSchedule.of(run);
    DoubleUnaryOperator order = time -> Theory.of(kappa.at(time), run.speed()).order();
    if (kappa.isConstant()) {
      double always = order.applyAsDouble(0);
      return time -> always;
    }
    Map<Double, Double> known = new HashMap<>();
    return time -> known.computeIfAbsent(time, order::applyAsDouble);
  }
}
