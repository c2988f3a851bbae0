package org.topoflock.internal.outcome;

import java.io.Serializable;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.apache.commons.math3.stat.regression.SimpleRegression;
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

  /** The signed rate at which the mean direction turns about z. */
  static Rate ofYaw(Parameters run, State state, List<Sample> window) {
    if (!state.isTwisted() && !state.equals(State.FLOCK)) {
      return NONE;
    }
    double waveNumber = state.wave().vector(run.box()).getZ();
    boolean turns = state.wave().isVertical() && state.kind() != State.Kind.HELIX;
    double predicted = turns ? Theory.of(run).yawRate(waveNumber) : Double.NaN;
    if (window.stream().anyMatch(each -> Math.sin(each.pitch()) < LEAST_SINE_OF_PITCH)) {
      return turns ? refused(predicted, "the motion is along z") : NONE;
    }
    // A bound on the yaw rate. A mill with few neighbours turns faster than theory, but c₄ never
    // exceeds c₀/4.
    double fastest = Math.abs(waveNumber) * run.speed() / 4;
    return fit(window, Sample::yaw, fastest, 1, predicted);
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
        Theory.of(run).waveSpeed() * (state.kind() == State.Kind.HELIX ? 1 : Math.abs(alignment));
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
   * Fits the slope of an unwrapped angle. Aliasing cannot be detected from the samples, so {@code
   * fastest} must be a known bound on the rate.
   */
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
      double turn = angle.applyAsDouble(sample) - angle.applyAsDouble(previous);
      double step = Math.IEEEremainder(turn, 2 * Math.PI);
      if (Double.isNaN(step)) {
        return refused(predicted, "the wave is not always among the stored modes");
      }
      if (fastest * (sample.time() - previous.time()) >= Math.PI || Math.abs(step) > LARGEST_STEP) {
        return refused(predicted, "samples are too sparse to unwrap (lower sample-every)");
      }
      unwrapped += step;
      line.addData(sample.time(), unwrapped);
      previous = sample;
    }
    return new Rate(scale * line.getSlope(), predicted, "");
  }

  private static Rate refused(double predicted, String why) {
    return new Rate(Double.NaN, predicted, why);
  }
}
