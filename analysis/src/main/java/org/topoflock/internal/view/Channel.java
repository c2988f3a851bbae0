package org.topoflock.internal.view;

import java.util.List;
import org.topoflock.model.Axis;
import org.topoflock.model.Quaternion;

/** One number of the field, on a scale that is the same for all times and runs. */
public enum Channel {
  ROLL("roll ζ", "−π", "−π/2", "0", "π/2", "π"),
  YAW("yaw", "0", "π/2", "π", "3π/2", "2π"),
  PITCH("pitch", "0", "π/2", "π"),
  /** Logarithmic, so that voids and clusters both show. */
  DENSITY("density / mean", "1/8", "1", "8");

  /** The level of a scale's upper end. The lower is 0. */
  public static final int TOP = 254;

  /** The level of a roll or a yaw where the attitude is lost in noise. */
  public static final int UNKNOWN = 255;

  private static final double DENSEST = 8;

  private final String label;

  @SuppressWarnings("ImmutableEnumChecker") // List.of is immutable.
  private final List<String> ticks;

  Channel(String label, String... ticks) {
    this.label = label;
    this.ticks = List.of(ticks);
  }

  public String label() {
    return label;
  }

  /** Evenly spaced from one end of the scale to the other. */
  public List<String> ticks() {
    return ticks;
  }

  public int level(Quaternion attitude, double density) {
    double share =
        switch (this) {
          case ROLL -> 0.5 + attitude.roll() / (2 * Math.PI);
          case YAW ->
              (1 + Math.atan2(attitude.heading(Axis.Y), attitude.heading(Axis.X)) / (2 * Math.PI))
                  % 1;
          case PITCH -> Math.acos(Math.max(-1, Math.min(1, attitude.heading(Axis.Z)))) / Math.PI;
          case DENSITY -> 0.5 + 0.5 * Math.log(density) / Math.log(DENSEST);
        };
    return (int) Math.round(TOP * Math.max(0, Math.min(1, share)));
  }

  int levelWithoutOrder(double density) {
    return switch (this) {
      case ROLL, YAW -> UNKNOWN;
      case PITCH -> TOP / 2;
      case DENSITY -> level(Quaternion.IDENTITY, density);
    };
  }
}
