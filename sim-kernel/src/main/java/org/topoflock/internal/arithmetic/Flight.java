package org.topoflock.internal.arithmetic;

import org.topoflock.internal.engine.Batch;
import org.topoflock.internal.engine.Ruler;
import org.topoflock.model.Axis;
import org.topoflock.model.Parameters;

/**
 * The constants of straight flight in one run. A coordinate is an int on a {@link Ruler}. An engine
 * stores an anchor in place of a position, and so never writes a particle that neither jumps nor
 * bounces: the particle is at its anchor plus its heading times the travel since the anchors last
 * moved. They move on a schedule that follows from the parameters alone.
 *
 * @param anchorSteps the steps between two moves of the anchors
 * @param stride the flight in a step, in radii
 */
public record Flight(int anchorSteps, float stride, Scale x, Scale y, Scale z) {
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
  public record Scale(Ruler ruler, float unit, int grain, float stride) {
    private static Scale of(Axis axis, Parameters run, int anchorSteps) {
      Ruler ruler = Ruler.of(run, axis);
      double units = run.stride() / ruler.side() * ruler.units();
      int grain = 1;
      while (SLACK * anchorSteps * units / grain >= 0x1p22) {
        grain *= 2;
      }
      return new Scale(
          ruler, (float) (ruler.unit() / run.radius()), grain, (float) (units / grain));
    }

    /** A coordinate after so many steps along a heading, or before them if they are negative. */
    public int flown(int coordinate, float heading, int steps) {
      return Portable.flown(coordinate, heading, (float) steps * stride, grain);
    }

    public int coordinate(double position) {
      return ruler.coordinate(position);
    }

    public double position(int coordinate) {
      return ruler.position(coordinate);
    }
  }

  public static Flight of(Parameters run) {
    // An anchor must stay within half a period of every ball that holds its particle.
    double room = (Ruler.periods(run).shortestSide() / 2 - run.radius()) / SLACK;
    int steps =
        run.stride() == 0
            ? MOST_ANCHOR_STEPS
            : (int) Math.min(MOST_ANCHOR_STEPS, 1 + room / run.stride());
    return new Flight(
        steps,
        (float) (run.stride() / run.radius()),
        Scale.of(Axis.X, run, steps),
        Scale.of(Axis.Y, run, steps),
        Scale.of(Axis.Z, run, steps));
  }

  /** The constants as {@link Anchored} reads them, for an engine that sorts every so many steps. */
  public int[] table(int epochSteps) {
    int[] table = new int[Anchored.TABLE_LENGTH];
    Scale[] scales = {x, y, z};
    for (int axis = 0; axis < scales.length; axis++) {
      Scale scale = scales[axis];
      double farthest = epochSteps * (SLACK * scale.stride + Bounce.ROUNDING) * scale.grain;
      long margin = scale.ruler.last() == -1 ? 0 : (long) farthest;
      long span = scale.ruler.units() - 1 - 2 * margin;
      table[Anchored.LAST + axis] = scale.ruler.last();
      table[Anchored.GRAIN + axis] = scale.grain;
      table[Anchored.STRIDE + axis] = Float.floatToRawIntBits(scale.stride);
      table[Anchored.UNIT + axis] = Float.floatToRawIntBits(scale.unit);
      // If no coordinate is clear, one in the gap stands in.
      table[Anchored.CLEAR_FROM + axis] = span < 0 ? -1 : (int) margin;
      table[Anchored.CLEAR_SPAN + axis] = (int) Math.max(0, span);
    }
    return table;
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
