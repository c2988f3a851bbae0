package org.topoflock.internal.initial;

import static org.topoflock.model.Parameter.SCHEDULE_KAPPA;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.topoflock.internal.noise.NoiseBlend;
import org.topoflock.model.Parameter;
import org.topoflock.model.Parameters;

/**
 * κ as time goes on: the formula {@code schedule.kappa}, or else {@code kappa}. Its values are the
 * same on every machine, and do not depend on the duration. Thread-safe.
 */
public final class KappaSchedule {
  /** A ramp that ends at zero may pass it by a rounding error. */
  private static final double ROUNDING = 1e-9;

  /** How many spans of time {@link #check} tries to bound, before it tries each step instead. */
  private static final int MOST_SPANS = 20_000;

  private final Parameters run;
  private final Formula formula;
  private final boolean constant;

  /** The formula sees the time as the first coordinate of a place. */
  private final Places moment = Places.of(0, 0, 0);

  private volatile @Nullable NoiseBlend steadyNoise;

  private KappaSchedule(Parameters run, Formula formula) {
    this.run = run;
    this.formula = formula;
    constant = isConstantFrom(0);
  }

  /** Throws an IllegalArgumentException if the formula cannot be read. */
  public static KappaSchedule of(Parameters run) {
    if (run.isDefault(SCHEDULE_KAPPA)) {
      return new KappaSchedule(run, new Formula.Constant(run.kappa()));
    }
    Map<String, Double> constants = new HashMap<>(UserField.constants(run));
    constants.put(Parameter.KAPPA.key(), run.kappa());
    try {
      return new KappaSchedule(run, FormulaParser.parseInTime(run.text(SCHEDULE_KAPPA), constants));
    } catch (IllegalArgumentException e) {
      throw new IllegalArgumentException(source(run) + " " + e.getMessage(), e);
    }
  }

  /** The run as a theory for one κ sees it: with a constant schedule's value as its kappa. */
  public static Parameters steadied(Parameters run) {
    if (run.isDefault(SCHEDULE_KAPPA) || !of(run).isConstant()) {
      return run;
    }
    return run.toBuilder().set(Parameter.KAPPA, of(run).at(0)).set(SCHEDULE_KAPPA, "").build();
  }

  /** Whether κ is the same at all times. It may still differ from the κ that drew the start. */
  public boolean isConstant() {
    return constant;
  }

  /** Whether κ is sure to keep its value from a time on, however long the run is made. */
  public boolean isConstantFrom(double time) {
    Interval range = formula.over(axis -> new Interval(time, Double.MAX_VALUE));
    return range.low() == range.high();
  }

  public double at(double time) {
    double value = valueAt(time);
    // The last step may end up to half a step after the duration, where nothing was checked.
    return Math.max(0, time > run.duration() && !admits(value) ? valueAt(run.duration()) : value);
  }

  /**
   * The noise of the jumps in the step that ends at this count. It has the κ of the step's middle,
   * so a quench at a time of the grid begins with the next step, whatever the rounding.
   */
  public NoiseBlend noiseIn(int step) {
    if (!isConstant()) {
      return NoiseBlend.onLadder(at(middleOf(step)));
    }
    NoiseBlend known = steadyNoise;
    if (known == null) {
      known = NoiseBlend.exactly(at(0));
      steadyNoise = known;
    }
    return known;
  }

  /** Throws an IllegalArgumentException if κ leaves its range at any time of the run. */
  public void check() {
    if (run.isDefault(SCHEDULE_KAPPA)) {
      return;
    }
    checkAt(0);
    Deque<Interval> doubtful = new ArrayDeque<>(List.of(new Interval(0, run.duration())));
    // Halving a span narrows its bounds, and closes in on a pole or on a brief dip.
    for (int tried = 0; tried < MOST_SPANS && !doubtful.isEmpty(); tried++) {
      Interval span = doubtful.remove();
      Interval bounds = formula.over(axis -> span);
      if (!admits(bounds.low()) || !admits(bounds.high()) || !formula.isDefinedOver(axis -> span)) {
        checkAt(span.high());
        double middle = (span.low() + span.high()) / 2;
        if (span.low() < middle && middle < span.high()) {
          doubtful.add(new Interval(span.low(), middle));
          doubtful.add(new Interval(middle, span.high()));
        }
      }
    }
    for (Interval span : doubtful) {
      long last = Math.min(run.steps(), run.stepAt(span.high()));
      for (long step = Math.max(1, run.stepAt(span.low())); step <= last; step++) {
        checkAt(middleOf(step));
      }
    }
  }

  private double middleOf(long step) {
    return (step - 0.5) * run.timeStep();
  }

  private synchronized double valueAt(double time) {
    double[] value = new double[1];
    moment.x[0] = time;
    formula.evaluate(moment, value);
    return value[0];
  }

  private static boolean admits(double kappa) {
    return Parameter.KAPPA.objection(kappa < 0 && kappa > -ROUNDING ? 0.0 : kappa).isEmpty();
  }

  private void checkAt(double time) {
    double value = valueAt(time);
    if (!admits(value)) {
      throw new IllegalArgumentException(
          String.format(
              Locale.ROOT,
              "%s leaves the range of kappa at t = %.6g, within the duration: it %s",
              source(run),
              time,
              Parameter.KAPPA.objection(value).orElseThrow()));
    }
  }

  private static String source(Parameters run) {
    return SCHEDULE_KAPPA.key() + " = \"" + run.text(SCHEDULE_KAPPA) + "\"";
  }
}
