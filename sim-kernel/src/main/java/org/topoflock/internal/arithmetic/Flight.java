package org.topoflock.internal.arithmetic;

import org.topoflock.internal.engine.Batch;
import org.topoflock.model.Box;
import org.topoflock.model.Parameters;

/**
 * The constants of straight flight in one run. A coordinate is an int, 2³² of whose units make the
 * box's side, so it wraps by itself. An engine stores an anchor in place of a position, and so
 * never writes a particle that does not jump: the particle is at its anchor plus its heading times
 * the travel since the anchors last moved. They move on a schedule that follows from the parameters
 * alone.
 *
 * @param anchorSteps the steps between two moves of the anchors
 * @param stride the flight in a step, in radii
 */
public record Flight(int anchorSteps, float stride, Scale x, Scale y, Scale z) {
  private static final double UNITS_A_SIDE = 0x1p32;
  private static final int MOST_ANCHOR_STEPS = 400;

  /** Room for a heading that rounding has made longer than one. */
  private static final double SLACK = 1.001;

  /**
   * One axis.
   *
   * @param unit the length of a coordinate's unit, in radii
   * @param grain the power of two to which a flight is rounded, so that it stays under 2²² grains
   * @param stride the flight in a step, in grains
   */
  public record Scale(double side, float unit, int grain, float stride) {
    private static Scale of(double side, Parameters run, int anchorSteps) {
      double units = run.stride() / side * UNITS_A_SIDE;
      int grain = 1;
      while (SLACK * anchorSteps * units / grain >= 0x1p22) {
        grain *= 2;
      }
      return new Scale(
          side, (float) (side / UNITS_A_SIDE / run.radius()), grain, (float) (units / grain));
    }

    /** A coordinate after so many steps along a heading, or before them if they are negative. */
    public int flown(int coordinate, float heading, int steps) {
      return Portable.flown(coordinate, heading, (float) steps * stride, grain);
    }

    public int coordinate(double position) {
      return Flight.coordinate(position, side);
    }

    public double position(int coordinate) {
      return Flight.position(coordinate, side);
    }
  }

  public static Flight of(Parameters run) {
    Box box = run.box();
    // An anchor must stay within half a side of every ball that holds its particle.
    double room = (box.shortestSide() / 2 - run.radius()) / SLACK;
    int steps =
        run.stride() == 0
            ? MOST_ANCHOR_STEPS
            : (int) Math.min(MOST_ANCHOR_STEPS, 1 + room / run.stride());
    return new Flight(
        steps,
        (float) (run.stride() / run.radius()),
        Scale.of(box.x(), run, steps),
        Scale.of(box.y(), run, steps),
        Scale.of(box.z(), run, steps));
  }

  /** The nearest coordinate. It undoes {@link #position} exactly. */
  public static int coordinate(double position, double side) {
    return (int) Math.round(position / side * UNITS_A_SIDE);
  }

  public static double position(int coordinate, double side) {
    return Integer.toUnsignedLong(coordinate) / UNITS_A_SIDE * side;
  }

  /**
   * The steps since the anchors last moved. They move in each step where this is zero, before its
   * jumps.
   */
  public int age(int step) {
    return step % anchorSteps;
  }

  /**
   * Writes a row of a batch as three anchors and the bits of four parts, which lie {@code pitch}
   * apart.
   */
  public void load(Batch batch, int row, int step, int[] state, int at, int pitch) {
    int first = Batch.FIELDS * row;
    float w = Portable.snap((float) batch.values[first + Batch.QW], 1);
    float qx = Portable.snap((float) batch.values[first + Batch.QX], 1);
    float qy = Portable.snap((float) batch.values[first + Batch.QY], 1);
    float qz = Portable.snap((float) batch.values[first + Batch.QZ], 1);
    int back = -age(step);
    state[at + Batch.X * pitch] =
        x.flown(x.coordinate(batch.values[first + Batch.X]), Portable.headingX(qy, qz), back);
    state[at + Batch.Y * pitch] =
        y.flown(
            y.coordinate(batch.values[first + Batch.Y]), Portable.headingY(w, qx, qy, qz), back);
    state[at + Batch.Z * pitch] =
        z.flown(
            z.coordinate(batch.values[first + Batch.Z]), Portable.headingZ(w, qx, qy, qz), back);
    state[at + Batch.QW * pitch] = Float.floatToRawIntBits(w);
    state[at + Batch.QX * pitch] = Float.floatToRawIntBits(qx);
    state[at + Batch.QY * pitch] = Float.floatToRawIntBits(qy);
    state[at + Batch.QZ * pitch] = Float.floatToRawIntBits(qz);
  }

  /**
   * The reverse of {@link #load}, which gives the same state back. So positions are all that a
   * checkpoint needs.
   */
  public void export(int[] state, int at, int pitch, int age, Batch batch, int row) {
    float w = Float.intBitsToFloat(state[at + Batch.QW * pitch]);
    float qx = Float.intBitsToFloat(state[at + Batch.QX * pitch]);
    float qy = Float.intBitsToFloat(state[at + Batch.QY * pitch]);
    float qz = Float.intBitsToFloat(state[at + Batch.QZ * pitch]);
    double[] to = batch.values;
    int first = Batch.FIELDS * row;
    to[first + Batch.X] =
        x.position(x.flown(state[at + Batch.X * pitch], Portable.headingX(qy, qz), age));
    to[first + Batch.Y] =
        y.position(y.flown(state[at + Batch.Y * pitch], Portable.headingY(w, qx, qy, qz), age));
    to[first + Batch.Z] =
        z.position(z.flown(state[at + Batch.Z * pitch], Portable.headingZ(w, qx, qy, qz), age));
    to[first + Batch.QW] = w;
    to[first + Batch.QX] = qx;
    to[first + Batch.QY] = qy;
    to[first + Batch.QZ] = qz;
  }
}
