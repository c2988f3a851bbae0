package org.topoflock.model;

import java.io.Serializable;

/**
 * How far the attitude is twisted from wall to wall along each axis, in signed turns, which need
 * not be whole. NaN along a periodic axis, and where there is too little order to follow.
 */
public record Turns(double x, double y, double z) implements Serializable {
  public static final Turns NONE = new Turns(Double.NaN, Double.NaN, Double.NaN);

  public double along(Axis axis) {
    return switch (axis) {
      case X -> x;
      case Y -> y;
      case Z -> z;
    };
  }

  /** The name of the turns along an axis in tables and stores. */
  public static String column(Axis axis) {
    return "turns_" + axis.key();
  }
}
