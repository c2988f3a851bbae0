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
 * <p>Each thread keeps its latest rows in a ring, which is small enough to stay in its cache. A row
 * that is needed again after it has dropped out is sketched again.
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
  private static final double TESTS_TO_PAY = 3;

  /** In radii. A coarser sketch would leave too many blocks to the exact test. */
  private static final float MOST_ERROR = 0.01f;

  /** The slots in a ring at first. Its 512 kB hold the rows around two tiles. */
  private static final int FIRST_SIZE = 1 << 16;

  private final Flight flight;
  private final CellSorter sorter;
  private final ReadAhead readAhead = new ReadAhead();

  /** For each row, what {@link #head} was when it was last sketched. */
  private final long[] sketchedAt;

  /** For each row, what to add to one of its slots to get the slot in the ring. */
  final int[] shiftOf;

  /** The array that holds the ring. */
  int[] memory = new int[0];

  private int firstSlot;
  private int mostSize;
  private int size;

  /** The slots written so far, over all turns of the ring. */
  private long head = 1;

  /** Rows that were sketched before this head are out of date. */
  private long validFrom;

  /** The next slot to write, counted from the ring's start. */
  private int next;

  Sketch(Flight flight, CellGrid grid, CellSorter sorter) {
    this.flight = flight;
    this.sorter = sorter;
    sketchedAt = new long[grid.rows() + 1];
    shiftOf = new int[sketchedAt.length];
    // The number after the last stands for a row out of reach, which needs no sketch.
    sketchedAt[grid.rows()] = Long.MAX_VALUE;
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
   * Each rounding of a flight costs half a grain, and there are two along x. The last term is a
   * generous bound on what single precision loses in either test.
   */
  static float error(Flight flight, float travel) {
    double x = flight.x().grain() * flight.x().unit();
    double y = (HALF_DIGIT + flight.y().grain() / 2.0) * flight.y().unit();
    double z = (HALF_DIGIT + flight.z().grain() / 2.0) * flight.z().unit();
    return (float) (Math.sqrt(x * x + y * y + z * z) + 0x1p-18 * (1 + travel));
  }

  /**
   * What a coordinate in the sketch exceeds the true one by, on average: the bits of the rounder,
   * and the loss from cutting to 16 bits. Moving a ball's centre by as much is cheaper than taking
   * it from every particle.
   *
   * @param axis a block's field
   */
  int bias(int axis) {
    return axis == X
        ? ROUNDER_BITS * flight.x().grain()
        : ROUNDER_BITS * (axis == Y ? flight.y() : flight.z()).grain() - HALF_DIGIT;
  }

  /** Starts a step, with the ring in one of so many equal shares of an array. */
  void beginStep(int[] memory, int share, int shares) {
    this.memory = memory;
    mostSize = Math.min(SLOT_BITS, (memory.length - ORIGIN) / 2) / shares & -WIDTH;
    firstSlot = share * mostSize;
    restart(Math.min(Math.max(size, FIRST_SIZE), mostSize));
  }

  /** Sketches the rows around a group of jumpers. Returns false if no ring can hold them. */
  boolean cover(RowRanges rows, int jumpers, int[] state, int age) {
    while (!coverWithinRing(rows, jumpers, state, age)) {
      if (size == mostSize) {
        return false;
      }
      restart(Math.min(2 * size, mostSize));
    }
    return true;
  }

  private void restart(int newSize) {
    size = newSize;
    validFrom = head;
    next = 0;
  }

  /**
   * Uses rows from the last half turn and writes at most half a turn, so it overwrites none of
   * them.
   */
  private boolean coverWithinRing(RowRanges rows, int jumpers, int[] state, int age) {
    long oldest = Math.max(validFrom, head - size / 2);
    long mostHead = head + size / 2;
    for (int first = 0; first < rows.stencil * GROUP; first += GROUP) {
      int end = first + jumpers;
      for (int at = firstStale(rows.row, first, end, oldest);
          at < end;
          at = firstStale(rows.row, at + 1, end, oldest)) {
        if (!append(state, rows.row[at], age, mostHead)) {
          return false;
        }
      }
    }
    return true;
  }

  /** Nearly every row is sketched already. A loop without a call passes those much faster. */
  private int firstStale(int[] rows, int from, int to, long oldest) {
    long[] heads = sketchedAt;
    int at = from;
    while (at < to && heads[rows[at]] >= oldest) {
      at++;
    }
    return at;
  }

  /** Sketches a row, unless that would take the head too far. */
  private boolean append(int[] state, int row, int age, long mostHead) {
    int from = sorter.firstSlot(row);
    int to = sorter.firstSlot(row + 1);
    // A row is never split over the ring's end.
    boolean wraps = next + to - from > size;
    // An empty row moves the head too, or it would pass for a row of the next step.
    int advance = (wraps ? size - next : 0) + Math.max(1, to - from);
    if (head + advance > mostHead) {
      return false;
    }
    int place = wraps ? 0 : next;
    sketchedAt[row] = head;
    shiftOf[row] = firstSlot + place - from;
    readAhead.stretch(state, Lanes.blockOf(from), Lanes.blockOf(to));
    writeX(state, from, to, age, shiftOf[row]);
    writeYz(state, from, to, age, shiftOf[row]);
    next = place + to - from;
    head += advance;
    return true;
  }

  /** One method for all three axes would end just at the size where Java 17 may box a vector. */
  private void writeX(int[] state, int from, int to, int age, int shift) {
    int[] sketch = memory;
    float reach = (float) age * flight.x().stride();
    FloatVector ahead = FLOAT.cast(broadcast(FLOATS, ROUNDER + reach));
    FloatVector turned = FLOAT.cast(broadcast(FLOATS, -2f * reach));
    int shiftX = Integer.numberOfTrailingZeros(flight.x().grain());
    for (int slot = from; slot < to; slot += WIDTH) {
      int at = Lanes.blockOf(slot);
      FloatVector y = FLOAT.cast(INT.cast(fromArray(INTS, state, at + QY)).reinterpretAsFloats());
      FloatVector z = FLOAT.cast(INT.cast(fromArray(INTS, state, at + QZ)).reinterpretAsFloats());
      FloatVector flownX = y.fma(y, z.mul(z)).fma(turned, ahead);
      INT.cast(
              INT.cast(flownX.reinterpretAsInts())
                  .lanewise(LSHL, shiftX)
                  .add(INT.cast(fromArray(INTS, state, at + X))))
          .intoArray(sketch, offsetOf(slot + shift));
    }
  }

  private void writeYz(int[] state, int from, int to, int age, int shift) {
    int[] sketch = memory;
    FloatVector reachY = FLOAT.cast(broadcast(FLOATS, 2f * age * flight.y().stride()));
    FloatVector reachZ = FLOAT.cast(broadcast(FLOATS, 2f * age * flight.z().stride()));
    int shiftY = Integer.numberOfTrailingZeros(flight.y().grain());
    int shiftZ = Integer.numberOfTrailingZeros(flight.z().grain());
    FloatVector rounder = FLOAT.cast(broadcast(FLOATS, ROUNDER));
    for (int slot = from; slot < to; slot += WIDTH) {
      int at = Lanes.blockOf(slot);
      FloatVector w = FLOAT.cast(INT.cast(fromArray(INTS, state, at + QW)).reinterpretAsFloats());
      FloatVector x = FLOAT.cast(INT.cast(fromArray(INTS, state, at + QX)).reinterpretAsFloats());
      FloatVector y = FLOAT.cast(INT.cast(fromArray(INTS, state, at + QY)).reinterpretAsFloats());
      FloatVector z = FLOAT.cast(INT.cast(fromArray(INTS, state, at + QZ)).reinterpretAsFloats());
      FloatVector flownY = x.fma(y, w.mul(z)).fma(reachY, rounder);
      FloatVector flownZ = x.mul(z).sub(w.mul(y)).fma(reachZ, rounder);
      IntVector roughZ =
          INT.cast(flownZ.reinterpretAsInts())
              .lanewise(LSHL, shiftZ)
              .add(INT.cast(fromArray(INTS, state, at + Z)))
              .lanewise(LSHR, 16);
      // The test reads the whole word as y, so y is rounded with z's bits counted in.
      IntVector roughY =
          INT.cast(flownY.reinterpretAsInts())
              .lanewise(LSHL, shiftY)
              .add(INT.cast(fromArray(INTS, state, at + Y)))
              .sub(roughZ)
              .and(0xFFFF0000);
      INT.cast(roughY.or(roughZ)).intoArray(sketch, offsetOf(slot + shift) + YZ);
    }
  }

  /** Where the block of a slot in a ring starts in {@link #memory}. */
  static int offsetOf(int slot) {
    return ORIGIN + (slot & (SLOT_BITS & -WIDTH)) * (PITCH / WIDTH);
  }
}
