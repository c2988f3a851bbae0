package org.topoflock.internal.outcome;

import java.util.ArrayList;
import java.util.List;
import java.util.OptionalInt;
import java.util.function.DoubleFunction;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ToDoubleFunction;
import org.topoflock.internal.design.Run;
import org.topoflock.internal.ensemble.AnalysisSettings;
import org.topoflock.internal.ensemble.Ensemble;
import org.topoflock.internal.ensemble.Tally;
import org.topoflock.internal.ensemble.WatchedRun;
import org.topoflock.internal.statistics.Lifetime;
import org.topoflock.model.Parameter;
import org.topoflock.model.Parameters;
import org.topoflock.model.RollCurve;
import org.topoflock.model.Sample;
import org.topoflock.model.TwistMode;
import org.topoflock.simulation.Arithmetic;

/** Constructs a series scene by scene, sampled every 0.1, at the levels of κ = 10. */
public final class Story {
  public static final Parameters RUN =
      Parameters.builder().set(Parameter.PARTICLES, 1e6).set(Parameter.DURATION, 30).build();

  /** c₁ at κ = 10. */
  public static final double ORDER = 0.897;

  private static final float[] OUTLINE = {0.9f, 0, -0.9f, 0};
  static final RollCurve NOISE = curve(0.01, 0.03, OptionalInt.empty());

  private final List<Sample> samples = new ArrayList<>();

  /**
   * A point whose seeds 1, 2, … told these stories. One that ends before its duration was stopped.
   */
  public static Ensemble ensemble(
      ToDoubleFunction<List<Sample>> duration, List<List<Sample>> runs) {
    Tally tally = new Tally();
    for (int i = 0; i < runs.size(); i++) {
      List<Sample> samples = runs.get(i);
      Parameters run =
          RUN.toBuilder().set(Parameter.DURATION, duration.applyAsDouble(samples)).build();
      tally.add(
          new WatchedRun(
              new Run(run, i + 1),
              "simd",
              Arithmetic.PORTABLE,
              end(samples) < run.duration(),
              samples),
          AnalysisSettings.DEFAULT);
    }
    return Ensemble.of(RUN, tally, null);
  }

  public static double end(List<Sample> samples) {
    return samples.get(samples.size() - 1).time();
  }

  /** Appends the samples before a time. */
  public Story until(double end, DoubleFunction<Sample> scene) {
    while (samples.size() / 10.0 < end - 1e-9) {
      samples.add(scene.apply(samples.size() / 10.0));
    }
    return this;
  }

  /** The whole series, whose last sample is at the given time. */
  public List<Sample> through(double end, DoubleFunction<Sample> scene) {
    return List.copyOf(until(end + 0.05, scene).samples);
  }

  /** The lifetime of an event that the sample at this time is the first to show. */
  public static Lifetime endedAt(double time) {
    return Lifetime.endedBetween((Math.round(10 * time) - 1) / 10.0, time);
  }

  public static DoubleFunction<Sample> mill(int turns) {
    return mill(turns, -0.305 * turns);
  }

  public static DoubleFunction<Sample> mill(int turns, double yawRate) {
    return t -> pure(t, 0.451, yawRate * t, Math.PI / 2, new Wave(0, 0, turns), 0);
  }

  /** A wave that moves at speed 0.9 in the unit box, with the particles along the given angles. */
  public static DoubleFunction<Sample> helix(Wave wave, double yaw, double pitch) {
    double cosine =
        Math.sin(pitch) * (wave.x() * Math.cos(yaw) + wave.y() * Math.sin(yaw))
            + wave.z() * Math.cos(pitch);
    return t -> pure(t, 0.451, yaw, pitch, wave, -2 * Math.PI * cosine * 0.9 * t);
  }

  public static DoubleFunction<Sample> helix(int turns) {
    return helix(new Wave(turns, 0, 0), 0, Math.PI / 2);
  }

  public static DoubleFunction<Sample> flock() {
    return t -> pure(t, 0.853, 1, 2, Wave.UNTWISTED, 0);
  }

  /** Ordered, but with two modes alike, as in opposite twists and in a transition. */
  public static DoubleFunction<Sample> mixture(Wave first, Wave second, double gop) {
    return t ->
        new Sample(
            t, gop, 0, Math.PI / 2, 0.6, NOISE, NOISE, NOISE, modes(first, 0.35, 0, second, 0.33));
  }

  public static DoubleFunction<Sample> turmoil() {
    return mixture(new Wave(1, 0, 1), new Wave(0, 1, 0), 0.36);
  }

  static DoubleFunction<Sample> disorder() {
    return t ->
        new Sample(
            t,
            0.25,
            t,
            1,
            0.001,
            NOISE,
            NOISE,
            NOISE,
            modes(new Wave(3, 1, 0), 0.002, 0, new Wave(1, 1, 1), 0.001));
  }

  public static DoubleFunction<Sample> withGop(
      DoubleFunction<Sample> scene, DoubleFunction<Double> gop) {
    return t -> {
      Sample s = scene.apply(t);
      return new Sample(
          t,
          gop.apply(t),
          s.yaw(),
          s.pitch(),
          s.polarization(),
          s.rollX(),
          s.rollY(),
          s.rollZ(),
          s.modes());
    };
  }

  /** A twisted scene whose own mode and runner-up have the given amplitudes. */
  public static DoubleFunction<Sample> withSideMode(
      DoubleFunction<Sample> scene,
      Wave side,
      DoubleUnaryOperator own,
      DoubleUnaryOperator amplitude) {
    return t -> {
      Sample s = scene.apply(t);
      TwistMode twist = s.modes().get(0);
      List<TwistMode> modes =
          modes(
              Wave.of(twist),
              own.applyAsDouble(t),
              twist.phase(),
              side,
              amplitude.applyAsDouble(t));
      return new Sample(
          t, s.gop(), s.yaw(), s.pitch(), s.polarization(), s.rollX(), s.rollY(), s.rollZ(), modes);
    };
  }

  /** A mill of one turn, on which a wave of one turn along x grows at a steady rate. */
  public static DoubleFunction<Sample> growing(DoubleFunction<Sample> mill, double rate) {
    return withSideMode(mill, new Wave(1, 0, 1), t -> ORDER, t -> 0.002 * Math.exp(rate * t));
  }

  static DoubleFunction<Sample> withRollZ(DoubleFunction<Sample> scene, double order, RollCurve z) {
    return t -> {
      Sample s = scene.apply(t);
      return new Sample(t, s.gop(), s.yaw(), s.pitch(), order, s.rollX(), s.rollY(), z, s.modes());
    };
  }

  static RollCurve curve(double centre, double radius, OptionalInt winding) {
    return new RollCurve(centre, radius, winding, OUTLINE, OUTLINE);
  }

  private static Sample pure(
      double t, double gop, double yaw, double pitch, Wave wave, double phase) {
    double wrapped = yaw - 2 * Math.PI * Math.floor(yaw / (2 * Math.PI));
    List<TwistMode> modes =
        modes(wave, ORDER, Math.IEEEremainder(phase, 2 * Math.PI), new Wave(4, 3, 4), 0.02);
    return new Sample(t, gop, wrapped, pitch, ORDER, NOISE, NOISE, NOISE, modes);
  }

  private static List<TwistMode> modes(
      Wave one, double first, double phase, Wave two, double second) {
    return List.of(
        new TwistMode(one.x(), one.y(), one.z(), first, phase),
        new TwistMode(two.x(), two.y(), two.z(), second, 0),
        new TwistMode(4, 4, 4, 0.001, 0),
        new TwistMode(-4, 4, 4, 0.001, 0));
  }
}
