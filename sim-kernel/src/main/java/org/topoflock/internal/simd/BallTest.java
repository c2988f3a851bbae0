package org.topoflock.internal.simd;

import static jdk.incubator.vector.FloatVector.broadcast;
import static jdk.incubator.vector.IntVector.broadcast;
import static jdk.incubator.vector.IntVector.fromArray;
import static jdk.incubator.vector.VectorOperators.I2F;
import static jdk.incubator.vector.VectorOperators.LSHL;
import static jdk.incubator.vector.VectorOperators.LSHR;
import static jdk.incubator.vector.VectorOperators.OR;
import static jdk.incubator.vector.VectorOperators.XOR;
import static org.topoflock.internal.simd.Lanes.FLOAT;
import static org.topoflock.internal.simd.Lanes.FLOATS;
import static org.topoflock.internal.simd.Lanes.INT;
import static org.topoflock.internal.simd.Lanes.INTS;
import static org.topoflock.internal.simd.Lanes.ORIGIN;
import static org.topoflock.internal.simd.Lanes.QW;
import static org.topoflock.internal.simd.Lanes.QX;
import static org.topoflock.internal.simd.Lanes.QY;
import static org.topoflock.internal.simd.Lanes.QZ;
import static org.topoflock.internal.simd.Lanes.SLOT_BITS;
import static org.topoflock.internal.simd.Lanes.WIDTH;
import static org.topoflock.internal.simd.Lanes.X;
import static org.topoflock.internal.simd.Lanes.Y;
import static org.topoflock.internal.simd.Lanes.Z;

import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.IntVector;
import org.jspecify.annotations.Nullable;
import org.topoflock.internal.arithmetic.Flight;

/**
 * Finds which particles of the candidate blocks are inside their jumpers' balls.
 *
 * <p>Candidates are taken in words of 32, with no notice of where one jumper's end, so the CPU has
 * no branch to guess and can overlap its cache misses. A word's result is one vector: bit k of a
 * lane is set if that lane of the word's k-th block is inside.
 */
final class BallTest {
  private static final int WORD = Integer.SIZE;

  private static final int CENTRE = 4 * WIDTH;

  private final Flight flight;
  private final Candidates candidates;

  /** For each jumper, its x, y and z in every lane. */
  private final int[] centres = new int[ORIGIN + WIDTH * CENTRE];

  /** The same with the sketch's bias. */
  private final int[] roughCentres = new int[centres.length];

  /** For each word, its vector of results. */
  int[] inside = new int[0];

  /** For each word, a bit for each block that has anybody inside. */
  private int[] occupied = new int[0];

  /** For each word, a bit for each block that needs the exact test. */
  private int[] doubtful = new int[0];

  private final int[] lastFound = new int[WIDTH];
  private float travel;
  private int settledWords;

  BallTest(Flight flight, Candidates candidates) {
    this.flight = flight;
    this.candidates = candidates;
  }

  /** Where the vector of results for a candidate starts in {@link #inside}. */
  static int offsetOf(int candidate) {
    return ORIGIN + ((candidate >>> 5) & (SLOT_BITS >> 2)) * WIDTH;
  }

  /**
   * Starts on the candidates of the jumpers in the block at {@code own[at]}.
   *
   * @param sketch the one with which the candidates were found, if there is one
   */
  void begin(int[] own, int at, int jumpers, float travel, @Nullable Sketch sketch) {
    this.travel = travel;
    settledWords = 0;
    for (int axis = X; axis <= Z; axis += WIDTH) {
      spread(own, at + axis, jumpers, 0, centres, ORIGIN + axis);
      if (sketch != null) {
        spread(own, at + axis, jumpers, sketch.bias(axis), roughCentres, ORIGIN + axis);
      }
    }
    int total = candidates.count();
    int words = (total + WORD - 1) / WORD;
    // occupiedAmong reads up to two words too many.
    if (occupied.length < words + 2) {
      occupied = new int[2 * words + 2];
      doubtful = new int[occupied.length];
      inside = new int[ORIGIN + occupied.length * WIDTH];
    }
    float error = sketch == null ? 0 : Sketch.error(flight, travel);
    for (int word = 0; word < words; word++) {
      int end = Math.min(total, (word + 1) * WORD);
      if (sketch == null) {
        INT.cast(broadcast(INTS, 0)).intoArray(inside, offsetOf(word * WORD));
        doubtful[word] = -1 >>> ((word + 1) * WORD - end);
      } else {
        doubtful[word] = testRoughly(sketch.memory, word * WORD, end, error);
      }
    }
  }

  /** Makes the results final for the candidates before the given one. */
  void settle(int[] state, int end) {
    for (; settledWords * WORD < Math.min(end, candidates.count()); settledWords++) {
      int first = settledWords * WORD;
      for (long left = Integer.toUnsignedLong(doubtful[settledWords]); left != 0; ) {
        // Adding the lowest bit carries it to just after the first run of set bits.
        long carried = left + Long.lowestOneBit(left);
        testExactly(
            state,
            first + Long.numberOfTrailingZeros(left),
            first + Long.numberOfTrailingZeros(carried));
        left &= carried;
      }
      occupied[settledWords] = INT.cast(fromArray(INTS, inside, offsetOf(first))).reduceLanes(OR);
    }
  }

  /** For 1 to 64 settled candidates, a bit for each that has anybody inside, lowest first. */
  long occupiedAmong(int from, int to) {
    int word = from / WORD;
    int skipped = from % WORD;
    long low = Integer.toUnsignedLong(occupied[word]);
    long high = Integer.toUnsignedLong(occupied[word + 1]) | (long) occupied[word + 2] << WORD;
    return (low >>> skipped | high << (WORD - skipped)) & -1L >>> (Long.SIZE - to + from);
  }

  private static void spread(int[] own, int at, int jumpers, int bias, int[] centres, int to) {
    for (int jumper = 0; jumper < jumpers; jumper++) {
      INT.cast(broadcast(INTS, own[at + jumper] + bias)).intoArray(centres, to + jumper * CENTRE);
    }
  }

  /**
   * Marks the particles of a word that are surely inside, and returns a bit for each block in which
   * one is too near the ball's surface to tell.
   */
  private int testRoughly(int[] sketch, int from, int to, float error) {
    // Lengths are in the units of x, which spares one multiplication.
    float radius = 1 / flight.x().unit();
    FloatVector perY = FLOAT.cast(broadcast(FLOATS, flight.y().unit() * radius));
    FloatVector perZ = FLOAT.cast(broadcast(FLOATS, flight.z().unit() * radius));
    float farthest = (1 + error) * radius;
    FloatVector outer = FLOAT.cast(broadcast(FLOATS, -farthest * farthest));
    FloatVector shell = FLOAT.cast(broadcast(FLOATS, 4 * error * radius * radius));
    IntVector sign = INT.cast(broadcast(INTS, Integer.MIN_VALUE));
    IntVector perhaps = INT.cast(broadcast(INTS, 0));
    IntVector surely = perhaps;
    int[] list = candidates.listInSketch();
    int[] centre = roughCentres;
    for (int i = from; i < to; i++) {
      int at = Sketch.offsetOf(list[i]);
      int own = ORIGIN + Candidates.laneOf(list[i]) * CENTRE;
      IntVector yz = INT.cast(fromArray(INTS, sketch, at + Sketch.YZ));
      IntVector outX =
          INT.cast(fromArray(INTS, sketch, at)).sub(INT.cast(fromArray(INTS, centre, own + X)));
      IntVector outY = yz.sub(INT.cast(fromArray(INTS, centre, own + Y)));
      IntVector outZ = yz.lanewise(LSHL, 16).sub(INT.cast(fromArray(INTS, centre, own + Z)));
      FloatVector dx = FLOAT.cast(outX.convertShape(I2F, FLOATS, 0));
      FloatVector dy = FLOAT.cast(outY.convertShape(I2F, FLOATS, 0)).mul(perY);
      FloatVector dz = FLOAT.cast(outZ.convertShape(I2F, FLOATS, 0)).mul(perZ);
      FloatVector beyond = dz.fma(dz, dy.fma(dy, dx.fma(dx, outer)));
      perhaps =
          INT.cast(beyond.reinterpretAsInts()).and(sign).or(INT.cast(perhaps).lanewise(LSHR, 1));
      surely =
          INT.cast(beyond.add(shell).reinterpretAsInts())
              .and(sign)
              .or(INT.cast(surely).lanewise(LSHR, 1));
    }
    int unused = WORD - to + from;
    INT.cast(INT.cast(surely).lanewise(LSHR, unused)).intoArray(inside, offsetOf(from));
    return INT.cast(perhaps).lanewise(XOR, INT.cast(surely)).reduceLanes(OR) >>> unused;
  }

  /** The vector twin of {@link Portable#beyondBall}, for consecutive candidates of one word. */
  private void testExactly(int[] state, int from, int to) {
    FloatVector perX = FLOAT.cast(broadcast(FLOATS, flight.x().unit()));
    FloatVector perY = FLOAT.cast(broadcast(FLOATS, flight.y().unit()));
    FloatVector perZ = FLOAT.cast(broadcast(FLOATS, flight.z().unit()));
    FloatVector twice = FLOAT.cast(broadcast(FLOATS, 2f * travel));
    FloatVector back = FLOAT.cast(broadcast(FLOATS, -travel));
    FloatVector limit = FLOAT.cast(broadcast(FLOATS, -1f));
    IntVector sign = INT.cast(broadcast(INTS, Integer.MIN_VALUE));
    IntVector found = INT.cast(broadcast(INTS, 0));
    int[] list = candidates.list();
    int[] centre = centres;
    for (int i = from; i < to; i++) {
      int at = Lanes.blockOf(list[i]);
      int own = ORIGIN + Candidates.laneOf(list[i]) * CENTRE;
      FloatVector w = FLOAT.cast(INT.cast(fromArray(INTS, state, at + QW)).reinterpretAsFloats());
      FloatVector x = FLOAT.cast(INT.cast(fromArray(INTS, state, at + QX)).reinterpretAsFloats());
      FloatVector y = FLOAT.cast(INT.cast(fromArray(INTS, state, at + QY)).reinterpretAsFloats());
      FloatVector z = FLOAT.cast(INT.cast(fromArray(INTS, state, at + QZ)).reinterpretAsFloats());
      IntVector backX =
          INT.cast(fromArray(INTS, centre, own + X)).sub(INT.cast(fromArray(INTS, state, at + X)));
      IntVector outY =
          INT.cast(fromArray(INTS, state, at + Y)).sub(INT.cast(fromArray(INTS, centre, own + Y)));
      IntVector outZ =
          INT.cast(fromArray(INTS, state, at + Z)).sub(INT.cast(fromArray(INTS, centre, own + Z)));
      FloatVector ty = y.mul(twice);
      FloatVector tz = z.mul(twice);
      FloatVector dx =
          ty.fma(y, tz.fma(z, FLOAT.cast(backX.convertShape(I2F, FLOATS, 0)).fma(perX, back)));
      FloatVector dy =
          ty.fma(x, tz.fma(w, FLOAT.cast(outY.convertShape(I2F, FLOATS, 0)).mul(perY)));
      FloatVector dz =
          ty.neg().fma(w, tz.fma(x, FLOAT.cast(outZ.convertShape(I2F, FLOATS, 0)).mul(perZ)));
      found =
          INT.cast(dx.fma(dx, dy.fma(dy, dz.fma(dz, limit))).reinterpretAsInts())
              .and(sign)
              .or(INT.cast(found).lanewise(LSHR, 1));
    }
    INT.cast(found).intoArray(lastFound, 0);
    keep(from, to);
  }

  /** Moves the bits of the last exact test from the top to their place in the word. */
  private void keep(int from, int to) {
    INT.cast(
            INT.cast(fromArray(INTS, lastFound, 0))
                .lanewise(LSHR, -to)
                .or(INT.cast(fromArray(INTS, inside, offsetOf(from)))))
        .intoArray(inside, offsetOf(from));
  }
}
