package org.topoflock.internal.outcome;

import java.io.Serializable;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.regression.SimpleRegression;
import org.topoflock.internal.initial.KappaSchedule;
import org.topoflock.model.Box;
import org.topoflock.model.Parameters;
import org.topoflock.model.Sample;
import org.topoflock.model.Theory;
import org.topoflock.model.TwistMode;

/**
 * The slope of an unwrapped angle, beside what theory predicts for the measured state.
 *
 * @param measured NaN if refused, or if the state has no such rate
 * @param predicted NaN if theory predicts none
 * @param refusal why a rate that the state has could not be measured, or empty
 */
public record Rate(double measured, double predicted, String refusal) implements Serializable {
  static final Rate NONE = new Rate(Double.NaN, Double.NaN, "");

  private static final int FEWEST_SAMPLES = 3;

  /** A larger change of angle between samples is too close to π to tell which way it turned. */
  private static final double LARGEST_STEP = 0.8 * Math.PI;

  /**
   * If the sine of the pitch is below this, the motion is nearly along z and the yaw is mostly
   * noise.
   */
  private static final double LEAST_SINE_OF_PITCH = 0.1;

  /**
   * The sample that ends the window in which rates are fitted. It is the same however long a run
   * is, since a twist turns faster as it ages, and a slope scatters less over a longer time.
   */
  static int windowEnd(Parameters run, Timeline timeline, Thresholds thresholds) {
    return Math.max(
        timeline.after(0, thresholds.relaxation(run) + thresholds.window(run)),
        timeline.relaxed() + FEWEST_SAMPLES - 1);
  }

  /**
   * The samples of the window, up to where the state first lapses, and up to the end of the
   * persistence if the window itself confirms that.
   */
  static List<Sample> window(
      Parameters run, Timeline timeline, Thresholds thresholds, int persisted, IntPredicate holds) {
    int last = Math.min(timeline.size() - 1, windowEnd(run, timeline, thresholds));
    boolean ended = persisted <= last && timeline.after(persisted, thresholds.dwell(run)) <= last;
    return IntStream.range(timeline.relaxed(), ended ? persisted : last + 1)
        .takeWhile(holds)
        .mapToObj(timeline::sample)
        .toList();
  }

  /** This rate if the run holds its whole window, and else a refusal. */
  Rate unlessCutShort(boolean whole) {
    return whole || Double.isNaN(measured)
        ? this
        : refused(
            predicted, "it ended inside the window (raise duration, or lower analysis.window)");
  }

  /**
   * The yaw without its jumps between 0 and 2π. It is NaN from the first sample that is too far
   * from the one before to tell how it turned.
   */
  public static double[] unwrappedYaw(Parameters run, List<Sample> samples) {
    StateReader reader = new StateReader(run, Thresholds.DEFAULT);
    double[] yaw = new double[samples.size()];
    yaw[0] = Math.IEEEremainder(samples.get(0).yaw(), 2 * Math.PI);
    double before = 0;
    for (int i = 0; i < yaw.length; i++) {
      Sample sample = samples.get(i);
      State state = reader.read(sample);
      Wave twist = state.equals(State.UNCLASSIFIED) ? Wave.of(sample.modes().get(0)) : state.wave();
      double fastest = fastestYaw(run, twist);
      if (i > 0) {
        yaw[i] =
            yaw[i - 1] + turn(samples.get(i - 1), sample, Sample::yaw, Math.max(before, fastest));
      }
      before = fastest;
    }
    return yaw;
  }

  /** The signed rate at which the mean direction turns about z. */
  static Rate ofYaw(Parameters run, State state, List<Sample> window) {
    if (!state.isTwisted() && !state.equals(State.FLOCK)) {
      return NONE;
    }
    double waveNumber = state.wave().vector(run.box()).getZ();
    boolean turns = state.wave().isVertical() && state.kind() != State.Kind.HELIX;
    double predicted =
        turns ? Theory.of(KappaSchedule.steadied(run)).yawRate(waveNumber) : Double.NaN;
    if (window.stream().anyMatch(each -> Math.sin(each.pitch()) < LEAST_SINE_OF_PITCH)) {
      return turns ? refused(predicted, "the motion is along z") : NONE;
    }
    return fit(window, Sample::yaw, fastestYaw(run, state.wave()), 1, predicted);
  }

  /** A mill with few neighbours turns faster than theory, but c₄ never exceeds c₀/4. */
  private static double fastestYaw(Parameters run, Wave twist) {
    return Math.abs(twist.vector(run.box()).getZ()) * run.speed() / 4;
  }

  /** The speed of the wave fronts, positive when they advance with the particles. */
  static Rate ofWave(Parameters run, State state, List<Sample> window) {
    if (!state.isTwisted() || state.kind() == State.Kind.MILL) {
      return NONE;
    }
    Box box = run.box();
    Wave wave = state.wave();
    double alignment =
        window.stream().mapToDouble(each -> wave.alignment(box, each)).average().orElse(Double.NaN);
    double predicted =
        Theory.of(KappaSchedule.steadied(run)).waveSpeed()
            * (state.kind() == State.Kind.HELIX ? 1 : Math.abs(alignment));
    if (run.walls().stream().anyMatch(axis -> wave.turns(axis) != 0)) {
      return refused(predicted, "a wave between walls keeps no wave number");
    }
    double waveNumber = wave.vector(box).getNorm();

    double scale = -Math.signum(alignment) / waveNumber;
    return fit(window, sample -> phaseOf(wave, sample), waveNumber * run.speed(), scale, predicted);
  }

  /** The phase of a wave in a sample; NaN if the wave is not among the sample's modes. */
  private static double phaseOf(Wave wave, Sample sample) {
    for (TwistMode mode : sample.modes()) {
      if (Wave.of(mode).equals(wave)) {
        return mode.phase();
      }
    }
    return Double.NaN;
  }

  /**
   * The change of an angle between two samples, or NaN if they are too sparse. Aliasing cannot be
   * detected from the samples, so {@code fastest} must be a known bound on the rate.
   */
  private static double turn(
      Sample from, Sample to, ToDoubleFunction<Sample> angle, double fastest) {
    double step =
        Math.IEEEremainder(angle.applyAsDouble(to) - angle.applyAsDouble(from), 2 * Math.PI);
    return fastest * (to.time() - from.time()) >= Math.PI || Math.abs(step) > LARGEST_STEP
        ? Double.NaN
        : step;
  }

  /** Fits the slope of an unwrapped angle. */
  private static Rate fit(
      List<Sample> window,
      ToDoubleFunction<Sample> angle,
      double fastest,
      double scale,
      double predicted) {
    if (window.size() < FEWEST_SAMPLES) {
      return refused(predicted, "under " + FEWEST_SAMPLES + " samples lie on the plateau");
    }
    SimpleRegression line = new SimpleRegression();
    Sample previous = window.get(0);
    double unwrapped = 0;
    for (Sample sample : window) {
      if (Double.isNaN(angle.applyAsDouble(sample))) {
        return refused(predicted, "the wave is not always among the stored modes");
      }
      unwrapped += turn(previous, sample, angle, fastest);
      if (Double.isNaN(unwrapped)) {
        return refused(predicted, "samples are too sparse to unwrap (lower sample-every)");
      }
      line.addData(sample.time(), unwrapped);
      previous = sample;
    }
    return new Rate(scale * line.getSlope(), predicted, "");
  }

  private static Rate refused(double predicted, String why) {
    return new Rate(Double.NaN, predicted, why);
  }
}
