package org.topoflock.internal.simd;

import static jdk.incubator.vector.FloatVector.broadcast;
import static jdk.incubator.vector.IntVector.fromArray;
import static jdk.incubator.vector.VectorOperators.LSHL;
import static jdk.incubator.vector.VectorOperators.LSHR;
import static org.topoflock.internal.arithmetic.Portable.ROUNDER;
import static org.topoflock.internal.simd.Lanes.FLOAT;
import static org.topoflock.internal.simd.Lanes.FLOATS;
import static org.topoflock.internal.simd.Lanes.GROUP;
import static org.topoflock.internal.simd.Lanes.INT;
import static org.topoflock.internal.simd.Lanes.INTS;
import static org.topoflock.internal.simd.Lanes.ORIGIN;
import static org.topoflock.internal.simd.Lanes.QW;
import static org.topoflock.internal.simd.Lanes.QX;
import static org.topoflock.internal.simd.Lanes.QY;
import static org.topoflock.internal.simd.Lanes.QZ;
import static org.topoflock.internal.simd.Lanes.ROUNDER_BITS;
import static org.topoflock.internal.simd.Lanes.SLOT_BITS;
import static org.topoflock.internal.simd.Lanes.WIDTH;
import static org.topoflock.internal.simd.Lanes.X;
import static org.topoflock.internal.simd.Lanes.Y;
import static org.topoflock.internal.simd.Lanes.Z;

import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.IntVector;
import org.topoflock.internal.arithmetic.Flight;
import org.topoflock.internal.engine.CellGrid;

/**
 * Where the particles are in the present step, roughly and in 8 bytes each. Reading memory is what
 * limits a run with many neighbours, and this settles nearly every test against a ball with 2 of
 * the 7 cache lines. What it cannot settle is left to the exact test, so it changes no bit.
 *
 * <p>A row is sketched when a step first needs it. That reads the row from end to end, which is
 * several times faster than the jumpers' scattered reads, and leaves it in the cache for them.
 *
 * <p>Threads share the sketch's array, but each sketches every row that it needs. Two may thus
 * write one row at once, which is harmless because they write the same values.
 */
final class Sketch {
  /** A block holds a vector of x, and one with y in the high 16 bits and z in the low. */
  static final int PITCH = 2 * WIDTH;

  static final int YZ = WIDTH;

  private static final int HALF_DIGIT = 1 << 15;

  /**
   * How often a step must test each block, on average, before sketching it costs less than it
   * saves.
   */
  private static final double TESTS_TO_PAY = 2.5;

  /** In radii. A coarser sketch would leave too many blocks to the exact test. */
  private static final float MOST_ERROR = 0.01f;

  private final Flight flight;
  private final CellSorter sorter;

  /** For each row, the pass in which this thread last sketched it. */
  private final long[] sketchedIn;

  private long pass;
  private int passStep = -1;
  private int passStrip;

  Sketch(Flight flight, CellGrid grid, CellSorter sorter) {
    this.flight = flight;
    this.sorter = sorter;
    sketchedIn = new long[grid.rows()];
  }

  /**
   * Whether a step is faster with a sketch.
   *
   * @param candidates the blocks that the jumpers of a step test, counted once for each jumper
   */
  static boolean pays(Flight flight, long candidates, int slots) {
    return candidates * WIDTH > TESTS_TO_PAY * slots
        && error(flight, flight.anchorSteps() * flight.stride()) < MOST_ERROR;
  }

  /**
   * The most by which a distance from the sketch can differ from that of the exact test, in radii.
   * The second term is a generous bound on what single precision loses in either.
   */
  static float error(Flight flight, float travel) {
    return (float)
        ((HALF_DIGIT + 2) * Math.hypot(flight.y().unit(), flight.z().unit())
            + 2 * flight.x().unit()
            + 0x1p-18 * (1 + travel));
  }

  /**
   * Starts on a tile. A pass goes up one strip of tiles in one step. The rows at a strip's edge are
   * sketched again for the next strip, because they have left the cache by then.
   */
  void beginTile(int step, int strip) {
    if (step != passStep || strip != passStrip) {
      pass++;
      passStep = step;
      passStrip = strip;
    }
  }

  /** Sketches those rows around a group of jumpers that this pass has not needed yet. */
  void cover(RowRanges rows, int jumpers, int[] state, int age, int[] sketch) {
    for (int first = 0; first < rows.stencil * GROUP; first += GROUP) {
      for (int at = first; at < first + jumpers; at++) {
        int row = rows.row[at];
        if (sketchedIn[row] != pass) {
          sketchedIn[row] = pass;
          write(state, sorter.firstSlot(row), sorter.firstSlot(row + 1), age, sketch);
        }
      }
    }
  }

  private void write(int[] state, int firstSlot, int endSlot, int age, int[] sketch) {
    FloatVector reachX = FLOAT.cast(broadcast(FLOATS, (float) age * flight.x().stride()));
    FloatVector reachY = FLOAT.cast(broadcast(FLOATS, 2f * age * flight.y().stride()));
    FloatVector reachZ = FLOAT.cast(broadcast(FLOATS, 2f * age * flight.z().stride()));
    int shiftX = Integer.numberOfTrailingZeros(flight.x().grain());
    int shiftY = Integer.numberOfTrailingZeros(flight.y().grain());
    int shiftZ = Integer.numberOfTrailingZeros(flight.z().grain());
    FloatVector rounder = FLOAT.cast(broadcast(FLOATS, ROUNDER));
    for (int slot = firstSlot; slot < endSlot; slot += WIDTH) {
      int at = Lanes.blockOf(slot);
      FloatVector w = FLOAT.cast(INT.cast(fromArray(INTS, state, at + QW)).reinterpretAsFloats());
      FloatVector x = FLOAT.cast(INT.cast(fromArray(INTS, state, at + QX)).reinterpretAsFloats());
      FloatVector y = FLOAT.cast(INT.cast(fromArray(INTS, state, at + QY)).reinterpretAsFloats());
      FloatVector z = FLOAT.cast(INT.cast(fromArray(INTS, state, at + QZ)).reinterpretAsFloats());
      FloatVector flownX = y.fma(y, z.mul(z)).mul(-2f).add(1f).fma(reachX, rounder);
      FloatVector flownY = x.fma(y, w.mul(z)).fma(reachY, rounder);
      FloatVector flownZ = x.mul(z).sub(w.mul(y)).fma(reachZ, rounder);
      IntVector roughZ =
          INT.cast(flownZ.reinterpretAsInts())
              .sub(ROUNDER_BITS)
              .lanewise(LSHL, shiftZ)
              .add(INT.cast(fromArray(INTS, state, at + Z)))
              .add(HALF_DIGIT)
              .lanewise(LSHR, 16);
      // The test reads the whole word as y, so y is rounded with z's bits counted in.
      IntVector roughY =
          INT.cast(flownY.reinterpretAsInts())
              .sub(ROUNDER_BITS)
              .lanewise(LSHL, shiftY)
              .add(INT.cast(fromArray(INTS, state, at + Y)))
              .add(HALF_DIGIT)
              .sub(roughZ)
              .and(0xFFFF0000);
      int out = offsetOf(slot);
      INT.cast(
              INT.cast(flownX.reinterpretAsInts())
                  .sub(ROUNDER_BITS)
                  .lanewise(LSHL, shiftX)
                  .add(INT.cast(fromArray(INTS, state, at + X))))
          .intoArray(sketch, out);
      INT.cast(roughY.or(roughZ)).intoArray(sketch, out + YZ);
    }
  }

  /** Where the block of a slot starts in the sketch. */
  static int offsetOf(int slot) {
    return ORIGIN + (slot & (SLOT_BITS & -WIDTH)) * (PITCH / WIDTH);
  }
}
