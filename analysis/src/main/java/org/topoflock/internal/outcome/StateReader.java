package org.topoflock.internal.outcome;

import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ToDoubleFunction;
import org.topoflock.internal.outcome.State.Kind;
import org.topoflock.model.Axis;
import org.topoflock.model.Box;
import org.topoflock.model.Parameter;
import org.topoflock.model.Parameters;
import org.topoflock.model.RollCurve;
import org.topoflock.model.Sample;
import org.topoflock.model.TwistMode;

/**
 * Names the state of one sample. Amplitudes are judged against the sample's own polarization and
 * against each other, since with few neighbours all of them lie far below theory.
 */
final class StateReader {
  /** Independent directions exceed this many times 1/√N about once in ten billion samples. */
  private static final double NOISE_POLARIZATION = 4;

  /**
   * An exact solution's roll-curve radius divided by its polarization. It ranges from 1 to 1.18,
   * depending on κ.
   */
  private static final double RADIUS_PER_ORDER = 1.1;

  /**
   * A roll curve's winding is trusted only if its radius is at least this fraction of the
   * polarization.
   */
  private static final double CLEAR_RADIUS = 0.95;

  /**
   * A winding is not trusted if the curve's centre is further from the origin than this fraction of
   * its radius.
   */
  private static final double LOPSIDED = 0.8;

  /** The factor by which the limits on angle and order are eased once a state has begun. */
  static final double HYSTERESIS = 4.0 / 3;

  /**
   * Few particles deviate from the mean direction by more than this multiple of the typical angle,
   * arccos(polarization).
   */
  private static final double POLE_MARGIN = 1.5;

  /** Further from the pole than this, a roll curve is trusted however noisy the headings are. */
  private static final double WIDEST_POLAR_CAP = Math.toRadians(60);

  /**
   * A tolerance on a state's angle, kept as cosine and sine to avoid a slow arc cosine for each
   * sample.
   */
  private record Lean(double cos, double sin) {
    static Lean of(double degrees) {
      double angle = Math.toRadians(Math.min(90, degrees));
      return new Lean(Math.cos(angle), Math.sin(angle));
    }
  }

  private final Lean lean;
  private final Lean widerLean;
  private final Lean narrowerLean;
  private final Thresholds thresholds;
  private final Box box;
  private final List<Axis> walls;
  private final DoubleUnaryOperator fullOrder;
  private final double noiseOrder;
  private final double rollNoiseSquared;

  StateReader(Parameters run, Thresholds thresholds) {
    this.thresholds = thresholds;
    box = run.box();
    walls = run.walls();
    lean = Lean.of(thresholds.angle());
    widerLean = Lean.of(thresholds.heldAngle());
    narrowerLean = Lean.of(thresholds.angle() / HYSTERESIS);
    fullOrder = FullOrder.of(run);
    noiseOrder = NOISE_POLARIZATION / Math.sqrt(Thresholds.noiseSize(run));
    rollNoiseSquared = Math.min(1, run.get(Parameter.SLICES) / Thresholds.noiseSize(run));
  }

  /** Classifies one sample by the strict thresholds, which a state must meet to begin. */
  State read(Sample sample) {
    State nearest = nearest(sample);
    return nearest.equals(State.DISORDERED)
            || !strays(sample, nearest.wave()::turns, thresholds.slack())
        ? nearest
        : State.UNCLASSIFIED;
  }

  /**
   * The state in which a child begins. If its line's twist still holds, the parent is taken never
   * to have left it, since a twist is too bent to begin for some time before it is lost.
   */
  State inherited(Parameters child, Sample first) {
    State reading = read(first);
    return State.twistsAtOriginOf(child).stream()
        .filter(twist -> reading.equals(State.UNCLASSIFIED) || reading.wave().equals(twist.wave()))
        .filter(twist -> holds(twist, first))
        .findFirst()
        .orElse(reading);
  }

  private double leastOrder(Sample sample) {
    return Math.max(thresholds.order() * fullOrder.applyAsDouble(sample.time()), noiseOrder);
  }

  /** The state if the turns between walls are taken as their nearest whole numbers. */
  private State nearest(Sample sample) {
    double leastOrder = leastOrder(sample);
    if (sample.polarization() < leastOrder) {
      return orderInLayers(sample) < 2 * leastOrder ? State.DISORDERED : State.UNCLASSIFIED;
    }
    double localOrder = Math.max(sample.polarization(), orderInLayers(sample));
    if (sample.polarization() < thresholds.coherence() * localOrder) {
      return State.UNCLASSIFIED;
    }
    Optional<Wave> wound = clearWinding(sample);
    if (wound.isPresent() && wound.get().winding() > 0) {
      return twisted(wound.get(), sample);
    }
    TwistMode leading = sample.modes().get(0);
    double coherence = leading.amplitude() / localOrder;
    boolean dominant =
        coherence >= thresholds.coherence()
            && leading.amplitude() >= thresholds.dominance() * sample.modes().get(1).amplitude();
    Wave wave = Wave.of(leading);
    if (wave.winding() == 0) {
      // Bands and clusters in a flock add other modes without weakening k = 0, so a strong k = 0
      // need not be dominant.
      boolean whole = coherence >= (1 + thresholds.coherence()) / 2;
      return dominant || whole ? State.FLOCK : State.UNCLASSIFIED;
    }
    return dominant && wound.isEmpty() ? twisted(wave, sample) : State.UNCLASSIFIED;
  }

  /**
   * Whether a state that has begun still holds at this sample. The test is looser than {@link
   * #read}.
   */
  boolean holds(State state, Sample sample) {
    if (state.kind() == Kind.DISORDERED) {
      return read(sample).equals(state);
    }
    boolean sameWave =
        Wave.of(sample.modes().get(0)).equals(state.wave())
            || (state.isTwisted() && clearWinding(sample).equals(Optional.of(state.wave())));
    return sameWave
        && !strays(sample, state.wave()::turns, HYSTERESIS * thresholds.slack())
        && sample.polarization() >= leastOrder(sample) / HYSTERESIS
        && (!state.isTwisted() || leansAs(state, sample));
  }

  /**
   * Whether the start's clearest roll curve has since changed its winding, or shrunk by more than
   * the loss of polarization explains. This detects the end of a twist that was too rough to
   * classify.
   */
  boolean hasLostRollOf(Sample start, Sample sample) {
    if (strays(sample, start.turns()::along, HYSTERESIS * thresholds.slack())) {
      return true;
    }
    Axis axis = clearestAxis(start);
    RollCurve first = start.roll(axis);
    OptionalInt winding = winding(start, axis);
    if (winding.isEmpty() || isNearThePole(start) || isNearThePole(sample)) {
      return false;
    }
    Wave twist = Wave.along(axis, winding.getAsInt());
    double kept = Math.min(1, sample.polarization() / start.polarization());
    // Between walls, half a turn may round either way without any change.
    boolean rounded = walls.contains(axis) && clearestAxis(sample) == axis;
    return (!rounded && clearWinding(sample).filter(wave -> !wave.equals(twist)).isPresent())
        || radiusAboveNoise(sample.roll(axis))
            < thresholds.coherence() * kept * radiusAboveNoise(first);
  }

  /**
   * The winding of the roll curve that stays furthest from the origin, if it stays clear of it. An
   * uneven twist spreads over several modes, but keeps this invariant.
   */
  private Optional<Wave> clearWinding(Sample sample) {
    Axis axis = clearestAxis(sample);
    RollCurve curve = sample.roll(axis);
    OptionalInt winding = winding(sample, axis);
    if (winding.isEmpty()
        || radiusAboveNoise(curve) < CLEAR_RADIUS * sample.polarization()
        || curve.centreDistance() > LOPSIDED * curve.meanRadius()
        || isNearThePole(sample)) {
      return Optional.empty();
    }
    return Optional.of(Wave.along(axis, winding.getAsInt()));
  }

  /** That of a roll curve or, between walls, the whole number that is nearest to the turns. */
  private static OptionalInt winding(Sample sample, Axis axis) {
    double turns = sample.turns().along(axis);
    return Double.isNaN(turns)
        ? sample.roll(axis).winding()
        : OptionalInt.of((int) Math.rint(turns));
  }

  /** Whether the turns between some walls are known to be further than this from the expected. */
  private boolean strays(Sample sample, ToDoubleFunction<Axis> expected, double slack) {
    for (Axis axis : walls) {
      if (Math.abs(sample.turns().along(axis) - expected.applyAsDouble(axis)) > slack) {
        return true;
      }
    }
    return false;
  }

  /**
   * Whether many particles head along z. The roll is undefined there, so its curve gains or loses a
   * turn whenever a layer's heading passes the pole.
   */
  private static boolean isNearThePole(Sample sample) {
    double fromThePole = Math.min(sample.pitch(), Math.PI - sample.pitch());
    return fromThePole < WIDEST_POLAR_CAP
        && fromThePole < POLE_MARGIN * Math.acos(Math.min(1, sample.polarization()));
  }

  /**
   * The order within slices. Unlike the polarization, it stays high when layers move in opposite
   * directions.
   */
  private double orderInLayers(Sample sample) {
    return radiusAboveNoise(sample.roll(clearestAxis(sample))) / RADIUS_PER_ORDER;
  }

  private static Axis clearestAxis(Sample sample) {
    Axis clearest = Axis.X;
    if (sample.rollY().meanRadius() > sample.rollX().meanRadius()) {
      clearest = Axis.Y;
    }
    return sample.rollZ().meanRadius() > sample.roll(clearest).meanRadius() ? Axis.Z : clearest;
  }

  private double radiusAboveNoise(RollCurve curve) {
    return Math.sqrt(Math.max(0, curve.meanRadius() * curve.meanRadius() - rollNoiseSquared));
  }

  /**
   * Classifies a twisted state by the cosine between its wave vector and the motion: 1 in a helix,
   * 0 in a mill.
   */
  private State twisted(Wave wave, Sample sample) {
    double cosine = Math.abs(wave.alignment(box, sample));
    if (cosine >= lean.cos) {
      return new State(Kind.HELIX, wave);
    }
    return new State(cosine <= lean.sin ? Kind.MILL : Kind.GENERALIZED, wave);
  }

  private boolean leansAs(State state, Sample sample) {
    double cosine = Math.abs(state.wave().alignment(box, sample));
    return switch (state.kind()) {
      case HELIX -> cosine >= widerLean.cos;
      case MILL -> cosine <= widerLean.sin;
      default -> cosine <= narrowerLean.cos && cosine >= narrowerLean.sin;
    };
  }
}
