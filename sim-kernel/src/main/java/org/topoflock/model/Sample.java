package org.topoflock.model;

import java.io.Serializable;
import java.util.List;

/**
 * The indicators at one time.
 *
 * @param gop the global order parameter
 * @param yaw the azimuth of the mean direction, in [0, 2π)
 * @param pitch the polar angle of the mean direction, in [0, π]
 * @param polarization |ΣΩ| / N
 * @param modes the {@link #MODES} strongest modes of the twist spectrum, strongest first
 * @param turns the twist between walls
 */
public record Sample(
    double time,
    double gop,
    double yaw,
    double pitch,
    double polarization,
    RollCurve rollX,
    RollCurve rollY,
    RollCurve rollZ,
    List<TwistMode> modes,
    Turns turns)
    implements Serializable {

  /** How many twist modes a sample keeps. */
  public static final int MODES = 4;

  public Sample {
    modes = List.copyOf(modes);
  }

  /** A sample of a periodic box. */
  public Sample(
      double time,
      double gop,
      double yaw,
      double pitch,
      double polarization,
      RollCurve rollX,
      RollCurve rollY,
      RollCurve rollZ,
      List<TwistMode> modes) {
    this(time, gop, yaw, pitch, polarization, rollX, rollY, rollZ, modes, Turns.NONE);
  }

  public Sample with(Turns twist) {
    return new Sample(time, gop, yaw, pitch, polarization, rollX, rollY, rollZ, modes, twist);
  }

  public RollCurve roll(Axis axis) {
    return switch (axis) {
      case X -> rollX;
      case Y -> rollY;
      case Z -> rollZ;
    };
  }
}
