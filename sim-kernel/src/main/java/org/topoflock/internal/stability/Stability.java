package org.topoflock.internal.stability;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.apache.commons.math3.analysis.UnivariateFunction;
import org.apache.commons.math3.analysis.solvers.BrentSolver;
import org.apache.commons.math3.geometry.euclidean.threed.Vector3D;
import org.jspecify.annotations.Nullable;
import org.topoflock.model.Parameter;
import org.topoflock.model.Parameters;
import org.topoflock.model.SolverKind;

/**
 * The growth rates of the disturbances of one twist in one box. Each is worked out when asked for.
 */
public final class Stability {
  /** Every disturbance of up to so many turns along each side is listed, however short. */
  private static final int LISTED_TURNS = 2;

  /** The viscous terms hold while the wave number times the radius or the flight is below this. */
  private static final double RANGE = 1;

  /** Oblique waves grow up to a slightly larger wave number than those across the twist. */
  private static final double MARGIN = 1.25;

  /** The evaluations of L that a whole box may take, and the limits on its distinct waves. */
  private static final double WORK_OF_A_BOX = 800_000;

  private static final int FEWEST_WAVES = 100;
  private static final int MOST_WAVES = 300;

  private static final int MOST_STEPS = 40;

  /** Points that differ in N or duration share their rates. */
  private static final Map<Key, Stability> KNOWN = new ConcurrentHashMap<>();

  private static final int MOST_KNOWN = 200;

  private record Key(Parameters run, Twist twist) {}

  /** All that a rate depends on. Floats make waves equal that differ by rounding alone. */
  private record WaveNumbers(float across, float along) {}

  /** The disturbances that may grow, fastest first. */
  private record Survey(List<Disturbance> ranked, Lattice lattice, double reach) {}

  private final Parameters run;
  private final Twist twist;
  private final LinearSystem ideal;
  private final LinearSystem damped;
  private final Map<WaveNumbers, Double> idealRates = new ConcurrentHashMap<>();
  private final Map<WaveNumbers, Double> dampedRates = new ConcurrentHashMap<>();
  private @Nullable Survey survey;
  private @Nullable Forecast forecast;

  private Stability(Key key) {
    run = key.run;
    twist = key.twist;
    ideal = LinearSystem.ideal(run, twist);
    damped = isViscous() ? LinearSystem.damped(run, twist) : ideal;
  }

  /** For the start of a run; empty if that is no exact solution. */
  public static Optional<Stability> ofStart(Parameters run) {
    return Twist.startOf(run).map(twist -> of(run, twist));
  }

  /** For any twist in the box of a run, whose κ must be positive. */
  public static Stability of(Parameters run, Twist twist) {
    if (KNOWN.size() > MOST_KNOWN) {
      KNOWN.clear();
    }
    return KNOWN.computeIfAbsent(new Key(setting(run), twist), Stability::new);
  }

  /** A run without its N and its duration, on which no rate depends. */
  public static Parameters setting(Parameters run) {
    return run.toBuilder().set(Parameter.PARTICLES, 2).set(Parameter.DURATION, 0).build();
  }

  public Twist twist() {
    return twist;
  }

  /** Why the damped rates, and all that follows from them, do not hold; empty if they do. */
  public Optional<String> objection() {
    return twist.waveVector().getNorm() > largestValid()
        ? Optional.of("the twist is too tight for the viscous terms")
        : Optional.empty();
  }

  /** False where nothing damps short waves, so that on a twist that turns none is the fastest. */
  public boolean hasAFastestWave() {
    return isViscous() || !twist.turns();
  }

  private boolean isViscous() {
    return run.solver() != SolverKind.MACROSCOPIC;
  }

  /** By the paper's equations; NaN if a turn of the heading holds too many oscillations. */
  public double idealRate(Disturbance k) {
    return idealRates.computeIfAbsent(
        numbersOf(k), key -> Floquet.exponent(ideal.wave(twist.wave(key.across, key.along))));
  }

  /** With the viscous terms. */
  public double dampedRate(Disturbance k) {
    WaveNumbers numbers = numbersOf(k);
    return dampedRate(numbers.across, numbers.along);
  }

  /** The same for any wave, by its wave numbers across and along the twist. */
  public double dampedRate(double across, double along) {
    return dampedRates.computeIfAbsent(
        new WaveNumbers((float) across, (float) along),
        key -> {
          Vector3D k = twist.wave(key.across, key.along);
          LinearSystem.Wave wave = damped.wave(k);
          double rate = k.getNorm() > largestValid() ? Double.NaN : Floquet.exponent(wave);
          return Double.isNaN(rate) ? Floquet.meanFrozenRate(wave) : rate;
        });
  }

  /** A disturbance's wave number across the twist. */
  public double across(Disturbance k) {
    return numbersOf(k).across;
  }

  /** Its wave number along the twist, or along a flock's heading. */
  public double along(Disturbance k) {
    return numbersOf(k).along;
  }

  /** Why a disturbance's rates are lacking or rough; empty if they are neither. */
  public List<String> cautions(Disturbance k) {
    Vector3D vector = k.vector(run.box());
    List<String> cautions = new ArrayList<>();
    if (Double.isNaN(idealRate(k))) {
      cautions.add("no growth rate: one turn of the heading holds too many oscillations");
    }
    if (objection().isPresent()) {
      cautions.add("the damped rate is unreliable: " + objection().get());
    } else if (vector.getNorm() > largestValid()) {
      cautions.add("the damped rate is rough: the wave is too short for the viscous terms");
    } else if (!Floquet.isFeasible(damped.wave(twist.wave(across(k), along(k))))) {
      cautions.add("the damped rate is a mean over fixed headings");
    }
    return cautions;
  }

  /** All disturbances that may grow, and all of a few turns, by falling damped rate. */
  public List<Disturbance> disturbances() {
    return ranked(Stream.concat(survey().ranked.stream(), Lattice.upTo(LISTED_TURNS).stream()));
  }

  /** Those whose damped rate is positive, fastest first. */
  public List<Disturbance> growing() {
    return survey().ranked.stream().takeWhile(k -> dampedRate(k) > 0).toList();
  }

  /** Empty if no disturbance grows. */
  public Optional<Disturbance> fastest() {
    return growing().stream().findFirst();
  }

  /** Whether the box holds so many disturbances that only some are looked at. */
  public boolean isThinned() {
    return survey().lattice.isThinned();
  }

  /**
   * The shortest wavelength across the twist that grows; NaN for a helix or a flock, or if none
   * does.
   */
  public double criticalWidth() {
    return twist.turns()
        ? 2 * Math.PI / firstRoot(k -> dampedRate(k, 0), reach(), 0.9)
        : Double.NaN;
  }

  /** The wave number beyond which no disturbance grows. */
  public double reach() {
    return survey().reach;
  }

  public synchronized Forecast forecast() {
    if (forecast == null) {
      forecast = new Forecast(run, this);
    }
    return forecast;
  }

  /**
   * The logarithm of the amplitude that noise gives to a disturbance's side modes, up to a
   * constant, at some ascending times. NaN if these are too late to reach.
   */
  public double[] logAmplitudes(Disturbance k, double[] times) {
    LinearSystem.Wave wave = dampedWave(k);
    if (times[times.length - 1] > Fluctuations.limit(wave, dampedRate(k))) {
      return Arrays.stream(times).map(time -> Double.NaN).toArray();
    }
    return Arrays.stream(new Fluctuations(run, twist).ofSideModes(wave, times))
        .map(power -> StrictMath.log(power) / 2)
        .toArray();
  }

  /** How many of the box's disturbances one of {@link #growing} stands for. */
  double weight(Disturbance k) {
    return survey().lattice.weight(k);
  }

  LinearSystem.Wave dampedWave(Disturbance k) {
    return damped.wave(k.vector(run.box()));
  }

  private synchronized Survey survey() {
    if (survey == null) {
      double end = twist.turns() && isViscous() ? endOfFrozenGrowth() : 0;
      double reach = MARGIN * Math.max(end, twist.waveVector().getNorm());
      double affordable = WORK_OF_A_BOX / Floquet.work(damped.wave(twist.wave(reach, 0)));
      Lattice lattice =
          new Lattice(
              run.box(), reach, (int) Math.max(FEWEST_WAVES, Math.min(MOST_WAVES, affordable)));
      List<Disturbance> found = ranked(lattice.disturbances().stream());
      survey = new Survey(found, lattice, reach);
    }
    return survey;
  }

  private List<Disturbance> ranked(Stream<Disturbance> disturbances) {
    return disturbances
        .distinct()
        .sorted(
            Comparator.<Disturbance>comparingDouble(k -> -dampedRate(k))
                .thenComparing(Disturbance.ORDER))
        .toList();
  }

  /**
   * The wave number across the twist at which growth ends even at fixed headings; 0 if there is
   * none. Longer waves may grow in separate bands, between which the turning undoes their growth.
   */
  private double endOfFrozenGrowth() {
    UnivariateFunction rate = k -> Floquet.meanFrozenRate(damped.wave(twist.wave(k, 0)));
    double own = twist.waveVector().getNorm();
    double end = firstRoot(rate, own, rate.value(own) > 0 ? 2 : 0.5);
    return Double.isNaN(end) ? 0 : end;
  }

  /** The first root that steps by a factor pass over; NaN if they find none. */
  private static double firstRoot(UnivariateFunction function, double start, double factor) {
    boolean positive = function.value(start) > 0;
    double last = start;
    for (int step = 0; step < MOST_STEPS; step++) {
      double next = last * factor;
      if ((function.value(next) > 0) != positive) {
        return new BrentSolver(1e-3, 0)
            .solve(100, function, Math.min(last, next), Math.max(last, next));
      }
      last = next;
    }
    return Double.NaN;
  }

  private double largestValid() {
    return isViscous()
        ? RANGE / Math.max(run.radius(), run.speed() * run.meanFlight())
        : Double.POSITIVE_INFINITY;
  }

  private WaveNumbers numbersOf(Disturbance k) {
    Vector3D vector = k.vector(run.box());
    return new WaveNumbers(
        (float) vector.crossProduct(twist.axis()).getNorm(),
        (float) Math.abs(vector.dotProduct(twist.axis())));
  }
}
