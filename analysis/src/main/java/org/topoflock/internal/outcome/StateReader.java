package org.topoflock.internal.outcome;

import java.util.Optional;
import org.topoflock.internal.outcome.State.Kind;
import org.topoflock.model.Axis;
import org.topoflock.model.Box;
import org.topoflock.model.Parameter;
import org.topoflock.model.Parameters;
import org.topoflock.model.RollCurve;
import org.topoflock.model.Sample;
import org.topoflock.model.Theory;
import org.topoflock.model.TwistMode;

/**
 * Names the state of one sample. Amplitudes are judged against the sample's own polarization and
 * against each other, since with few neighbours all of them lie far below theory.
 */
final class StateReader {
  /** Independent directions exceed this many times 1/√N about once in ten billion samples. */
  private static final double NOISE_POLARIZATION = 4;

  /** The radius of an exact solution's roll curve over its polarization is 1 to 1.18, by κ. */
  private static final double RADIUS_PER_ORDER = 1.1;

  /** A roll curve this far from the origin, over the polarization, has a winding worth trusting. */
  private static final double CLEAR_RADIUS = 0.95;

  /** A curve whose centre lies further out than this share of its radius winds only by accident. */
  private static final double LOPSIDED = 0.8;

  /** A state that has begun may lean this much further before it changes its name. */
  private static final double HYSTERESIS = 4.0 / 3;

  private final Thresholds thresholds;
  private final Box box;
  private final double leastOrder;
  private final double rollNoiseSquared;

  StateReader(Parameters run, Thresholds thresholds) {
    this.thresholds = thresholds;
    box = run.box();
    double fullOrder = Theory.of(run).order();
    leastOrder =
        Math.max(thresholds.order() * fullOrder, NOISE_POLARIZATION / Math.sqrt(run.particles()));
    rollNoiseSquared = Math.min(1, run.get(Parameter.SLICES) / run.particles());
  }

  /** The state that the sample shows beyond doubt. */
  State read(Sample sample) {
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
      // A flock's bands and clusters show as further modes, but leave its own amplitude whole.
      boolean whole = coherence >= (1 + thresholds.coherence()) / 2;
      return dominant || whole ? State.FLOCK : State.UNCLASSIFIED;
    }
    return dominant && wound.isEmpty() ? twisted(wave, sample) : State.UNCLASSIFIED;
  }

  /** Whether a state that has begun is still there, which takes less than to begin. */
  boolean holds(State state, Sample sample) {
    if (state.kind() == Kind.DISORDERED) {
      return read(sample).equals(state);
    }
    boolean sameWave =
        Wave.of(sample.modes().get(0)).equals(state.wave())
            || (state.isTwisted() && clearWinding(sample).equals(Optional.of(state.wave())));
    return sameWave
        && sample.polarization() >= leastOrder / HYSTERESIS
        && (!state.isTwisted() || leansAs(state, sample));
  }

  /**
   * Whether the start's clearest roll curve has clearly changed its winding, or collapsed beyond
   * what the polarization lost. That is how a twist ends that was too rough ever to have a name.
   */
  boolean hasLostRollOf(Sample start, Sample sample) {
    Axis axis = clearestAxis(start);
    RollCurve first = start.roll(axis);
    if (first.winding().isEmpty()) {
      return false;
    }
    Wave twist = Wave.along(axis, first.winding().getAsInt());
    double kept = Math.min(1, sample.polarization() / start.polarization());
    return clearWinding(sample).filter(wave -> !wave.equals(twist)).isPresent()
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
    if (curve.winding().isEmpty()
        || radiusAboveNoise(curve) < CLEAR_RADIUS * sample.polarization()
        || curve.centreDistance() > LOPSIDED * curve.meanRadius()) {
      return Optional.empty();
    }
    return Optional.of(Wave.along(axis, curve.winding().getAsInt()));
  }

  /** The order within slices. Layers that move against each other cancel in the polarization. */
  private double orderInLayers(Sample sample) {
    return radiusAboveNoise(sample.roll(clearestAxis(sample))) / RADIUS_PER_ORDER;
  }

  private static Axis clearestAxis(Sample sample) {
    Axis clearest = Axis.X;
    for (Axis axis : Axis.values()) {
      if (sample.roll(axis).meanRadius() > sample.roll(clearest).meanRadius()) {
        clearest = axis;
      }
    }
    return clearest;
  }

  private double radiusAboveNoise(RollCurve curve) {
    return Math.sqrt(Math.max(0, curve.meanRadius() * curve.meanRadius() - rollNoiseSquared));
  }

  private State twisted(Wave wave, Sample sample) {
    double tilt = tilt(wave, sample);
    if (tilt <= thresholds.angle()) {
      return new State(Kind.HELIX, wave);
    }
    return new State(tilt >= 90 - thresholds.angle() ? Kind.MILL : Kind.GENERALIZED, wave);
  }

  private boolean leansAs(State state, Sample sample) {
    double tilt = tilt(state.wave(), sample);
    return switch (state.kind()) {
      case HELIX -> tilt <= thresholds.angle() * HYSTERESIS;
      case MILL -> 90 - tilt <= thresholds.angle() * HYSTERESIS;
      default -> Math.min(tilt, 90 - tilt) >= thresholds.angle() / HYSTERESIS;
    };
  }

  /** Degrees between the wave vector and the line of motion: 0 in a helix and 90 in a mill. */
  private double tilt(Wave wave, Sample sample) {
    return Math.toDegrees(Math.acos(Math.abs(wave.alignment(box, sample))));
  }
}
