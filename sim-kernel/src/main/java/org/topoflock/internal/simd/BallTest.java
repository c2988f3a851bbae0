package org.topoflock.internal.simd;

import static jdk.incubator.vector.FloatVector.broadcast;
import static jdk.incubator.vector.FloatVector.fromArray;
import static jdk.incubator.vector.IntVector.broadcast;
import static jdk.incubator.vector.IntVector.fromArray;
import static jdk.incubator.vector.VectorOperators.I2F;
import static jdk.incubator.vector.VectorOperators.LSHR;
import static jdk.incubator.vector.VectorOperators.MIN;
import static jdk.incubator.vector.VectorOperators.OR;
import static org.topoflock.internal.simd.Lanes.BLOCK;
import static org.topoflock.internal.simd.Lanes.FLOAT;
import static org.topoflock.internal.simd.Lanes.FLOATS;
import static org.topoflock.internal.simd.Lanes.INT;
import static org.topoflock.internal.simd.Lanes.INTS;
import static org.topoflock.internal.simd.Lanes.ORIGIN;
import static org.topoflock.internal.simd.Lanes.QW;
import static org.topoflock.internal.simd.Lanes.QX;
import static org.topoflock.internal.simd.Lanes.QY;
import static org.topoflock.internal.simd.Lanes.QZ;
import static org.topoflock.internal.simd.Lanes.SHIFT;
import static org.topoflock.internal.simd.Lanes.WIDTH;
import static org.topoflock.internal.simd.Lanes.X;
import static org.topoflock.internal.simd.Lanes.Y;
import static org.topoflock.internal.simd.Lanes.Z;
import static org.topoflock.internal.simd.ReadAhead.STRIDE;
import static org.topoflock.internal.simd.Workspace.BALL_OF;
import static org.topoflock.internal.simd.Workspace.BLOCK_OF;
import static org.topoflock.internal.simd.Workspace.RESULTS;

import java.math.BigInteger;
import java.util.Arrays;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.IntVector;
import org.topoflock.internal.arithmetic.Flight;
import org.topoflock.internal.arithmetic.Portable;
import org.topoflock.internal.engine.Batch;

/**
 * Finds which particles of the candidate blocks are inside their balls. A candidate's result is a
 * vector that is negative in those lanes.
 *
 * <p>The exact test works out each particle's flight again for every ball. So a row with many
 * candidates gets a sketch, which holds its positions in the present step, and a rough test of
 * that. If a particle is too near a ball's surface for the rough test to tell, the exact one is run
 * after all, so a sketch changes no bit.
 */
final class BallTest {
  /** The candidates whose signs fit in the bits of a lane. */
  private static final int WORD = Integer.SIZE;

  private static final int SIGN = Integer.MIN_VALUE;

  /** In radii. A coarser sketch would too often need the exact test as well. */
  private static final float MOST_ERROR = 1e-3f;

  /**
   * Three sevenths, modulo 2³². It turns a distance between blocks of the swarm, which is a
   * multiple of seven, into that in the sketch, at the cost of one multiplication.
   */
  private static final int TO_SKETCH =
      3 * BigInteger.valueOf(Batch.FIELDS).modInverse(BigInteger.ONE.shiftLeft(32)).intValue();

  private final Flight flight;
  private final Workspace workspace;
  private final ReadAhead readAhead;

  // The rough test's lengths are in the units of x, which spares one multiplication.
  private final float unitY;
  private final float unitZ;

  private int age;
  private float travel;
  private float error;

  /** The rough test's result for a ball's own centre. */
  private float atCentre;

  /** The bits of the rough result from which on, up to zero, a particle is in doubt. */
  private int inDoubt;

  /** What to add to a block's index times {@link #TO_SKETCH}, to get that in the sketch. */
  private int shift;

  /** The least of the last results as ints, which is the negative float that is nearest to zero. */
  private int outermost;

  BallTest(Flight flight, Workspace workspace, ReadAhead readAhead) {
    this.flight = flight;
    this.readAhead = readAhead;
    this.workspace = workspace;
    unitY = flight.y().unit() / flight.x().unit();
    unitZ = flight.z().unit() / flight.x().unit();
  }

  /**
   * The most by which the two tests' distances can differ, in radii. The sketch rounds a flight by
   * half a grain, and the last term is a generous bound on what single precision loses in either.
   */
  private static float error(Flight flight, float travel) {
    double x = flight.x().grain() * flight.x().unit();
    double y = flight.y().grain() * flight.y().unit();
    double z = flight.z().grain() * flight.z().unit();
    return (float) (Math.sqrt(x * x + y * y + z * z) / 2 + 0x1p-18 * (1 + travel));
  }

  void beginStep(int step) {
    age = flight.age(step);
    travel = (float) age * flight.stride();
    error = error(flight, travel);
    float radius = 1 / flight.x().unit();
    float farthest = (1 + error) * radius;
    atCentre = -farthest * farthest;
    inDoubt = Float.floatToRawIntBits(-4 * error * radius * radius);
  }

  /** Centres consecutive balls on the positions in some blocks, which start at {@code from}. */
  void place(int[] positions, int from, int firstBall, int balls) {
    int[] work = workspace.memory;
    for (int ball = 0; ball < balls; ball++) {
      int at = Lanes.blockBefore(from - ORIGIN + BLOCK + Lanes.offsetOf(ball));
      int to = Lanes.bounded(Workspace.ballAt(firstBall + ball));
      INT.cast(broadcast(INTS, positions[at + X])).intoArray(work, to + X);
      INT.cast(broadcast(INTS, positions[at + Y])).intoArray(work, to + Y);
      INT.cast(broadcast(INTS, positions[at + Z])).intoArray(work, to + Z);
    }
  }

  /** Sketches a row, and tells whether it did. */
  boolean sketch(int[] state, int firstSlot, int endSlot) {
    if (anchorsArePositions()
        || error > MOST_ERROR
        || endSlot - firstSlot > Workspace.SKETCH_SLOTS) {
      return false;
    }
    int from = Lanes.offsetOf(firstSlot);
    shift = Workspace.SKETCH + BLOCK - TO_SKETCH * (from + BLOCK);
    Anchors.fly(
        state,
        from,
        (endSlot - firstSlot) >> SHIFT,
        flight,
        age,
        workspace.memory,
        Workspace.SKETCH,
        Anchors.PLACES);
    return true;
  }

  /**
   * Tests the workspace's batch of candidates, and returns a bit for each that has anybody inside,
   * lowest first.
   *
   * @param sketched whether they all lie in the row that was last sketched
   */
  long test(int[] state, int count, boolean sketched) {
    if (sketched || anchorsArePositions()) {
      testRoughly(
          sketched ? workspace.memory : state,
          sketched ? TO_SKETCH : 1,
          sketched ? shift : 0,
          count,
          state);
      long occupied = occupied(count);
      if (outermost > inDoubt) {
        return occupied;
      }
    }
    testExactly(state, count);
    return occupied(count);
  }

  /** In a thin slab the anchors move in every step, so the swarm is its own sketch. */
  private boolean anchorsArePositions() {
    return flight.anchorSteps() == 1;
  }

  /**
   * Within the tests' loops, this would lengthen the chain of operations that each turn waits for.
   */
  private long occupied(int count) {
    int[] work = workspace.memory;
    Arrays.fill(work, RESULTS + count * WIDTH, RESULTS + Workspace.BATCH * WIDTH, 0);
    long occupied = 0;
    outermost = 0;
    for (int first = 0; first < Workspace.BATCH; first += WORD) {
      IntVector found = INT.cast(broadcast(INTS, 0));
      IntVector least = found;
      for (int i = 0; i < WORD; i += 4) {
        int at = Lanes.bounded(RESULTS + (first + i) * WIDTH);
        IntVector a = INT.cast(fromArray(INTS, work, at));
        IntVector b = INT.cast(fromArray(INTS, work, at + WIDTH));
        IntVector c = INT.cast(fromArray(INTS, work, at + 2 * WIDTH));
        IntVector d = INT.cast(fromArray(INTS, work, at + 3 * WIDTH));
        IntVector early = a.and(SIGN).lanewise(LSHR, 3).or(b.and(SIGN).lanewise(LSHR, 2));
        IntVector late = c.and(SIGN).lanewise(LSHR, 1).or(d.and(SIGN));
        found = INT.cast(early.or(late).or(INT.cast(found).lanewise(LSHR, 4)));
        least = INT.cast(a.min(b).min(c.min(d)).min(INT.cast(least)));
      }
      occupied |= Integer.toUnsignedLong(INT.cast(found).reduceLanes(OR)) << first;
      outermost = Math.min(outermost, INT.cast(least).reduceLanes(MIN));
    }
    return occupied;
  }

  /** Two candidates in each turn share the loop's own work, which is nearly as long as a test. */
  private void testRoughly(int[] positions, int scale, int shift, int count, int[] state) {
    FloatVector perY = FLOAT.cast(broadcast(FLOATS, unitY));
    FloatVector perZ = FLOAT.cast(broadcast(FLOATS, unitZ));
    FloatVector limit = FLOAT.cast(broadcast(FLOATS, atCentre));
    int[] work = workspace.memory;
    int ahead = Lanes.bounded(readAhead.take((count + 1) / 2));
    IntVector seen = INT.cast(broadcast(INTS, 0));
    for (int i = 0; i < Workspace.atMostBatch(count); i += 2) {
      seen = INT.cast(fromArray(INTS, state, ahead + i * (STRIDE / 2))).or(INT.cast(seen));
      int first = Lanes.blockBefore(work[i + BLOCK_OF] * scale + shift);
      int firstBall = Lanes.bounded(work[i + BALL_OF]);
      int second = Lanes.blockBefore(work[i + 1 + BLOCK_OF] * scale + shift);
      int secondBall = Lanes.bounded(work[i + 1 + BALL_OF]);
      IntVector outX1 =
          INT.cast(fromArray(INTS, positions, first + X))
              .sub(INT.cast(fromArray(INTS, work, firstBall + X)));
      IntVector outY1 =
          INT.cast(fromArray(INTS, positions, first + Y))
              .sub(INT.cast(fromArray(INTS, work, firstBall + Y)));
      IntVector outZ1 =
          INT.cast(fromArray(INTS, positions, first + Z))
              .sub(INT.cast(fromArray(INTS, work, firstBall + Z)));
      IntVector outX2 =
          INT.cast(fromArray(INTS, positions, second + X))
              .sub(INT.cast(fromArray(INTS, work, secondBall + X)));
      IntVector outY2 =
          INT.cast(fromArray(INTS, positions, second + Y))
              .sub(INT.cast(fromArray(INTS, work, secondBall + Y)));
      IntVector outZ2 =
          INT.cast(fromArray(INTS, positions, second + Z))
              .sub(INT.cast(fromArray(INTS, work, secondBall + Z)));
      FloatVector dx1 = FLOAT.cast(outX1.convertShape(I2F, FLOATS, 0));
      FloatVector dy1 = FLOAT.cast(outY1.convertShape(I2F, FLOATS, 0)).mul(perY);
      FloatVector dz1 = FLOAT.cast(outZ1.convertShape(I2F, FLOATS, 0)).mul(perZ);
      FloatVector dx2 = FLOAT.cast(outX2.convertShape(I2F, FLOATS, 0));
      FloatVector dy2 = FLOAT.cast(outY2.convertShape(I2F, FLOATS, 0)).mul(perY);
      FloatVector dz2 = FLOAT.cast(outZ2.convertShape(I2F, FLOATS, 0)).mul(perZ);
      INT.cast(dz1.fma(dz1, dy1.fma(dy1, dx1.fma(dx1, limit))).reinterpretAsInts())
          .intoArray(work, RESULTS + i * WIDTH);
      INT.cast(dz2.fma(dz2, dy2.fma(dy2, dx2.fma(dx2, limit))).reinterpretAsInts())
          .intoArray(work, RESULTS + (i + 1) * WIDTH);
    }
    INT.cast(seen).intoArray(readAhead.seen, 0);
  }

  /** The vector twin of {@link Portable#beyondBall}. */
  private void testExactly(int[] state, int count) {
    FloatVector perX = FLOAT.cast(broadcast(FLOATS, flight.x().unit()));
    FloatVector perY = FLOAT.cast(broadcast(FLOATS, flight.y().unit()));
    FloatVector perZ = FLOAT.cast(broadcast(FLOATS, flight.z().unit()));
    FloatVector twice = FLOAT.cast(broadcast(FLOATS, 2f * travel));
    FloatVector back = FLOAT.cast(broadcast(FLOATS, -travel));
    FloatVector limit = FLOAT.cast(broadcast(FLOATS, -1f));
    int[] work = workspace.memory;
    for (int i = 0; i < Workspace.atMostBatch(count); i++) {
      int at = Lanes.blockBefore(work[i + BLOCK_OF]);
      int own = Lanes.bounded(work[i + BALL_OF]);
      FloatVector w = FLOAT.cast(INT.cast(fromArray(INTS, state, at + QW)).reinterpretAsFloats());
      FloatVector x = FLOAT.cast(INT.cast(fromArray(INTS, state, at + QX)).reinterpretAsFloats());
      FloatVector y = FLOAT.cast(INT.cast(fromArray(INTS, state, at + QY)).reinterpretAsFloats());
      FloatVector z = FLOAT.cast(INT.cast(fromArray(INTS, state, at + QZ)).reinterpretAsFloats());
      IntVector backX =
          INT.cast(fromArray(INTS, work, own + X)).sub(INT.cast(fromArray(INTS, state, at + X)));
      IntVector outY =
          INT.cast(fromArray(INTS, state, at + Y)).sub(INT.cast(fromArray(INTS, work, own + Y)));
      IntVector outZ =
          INT.cast(fromArray(INTS, state, at + Z)).sub(INT.cast(fromArray(INTS, work, own + Z)));
      FloatVector ty = y.mul(twice);
      FloatVector tz = z.mul(twice);
      FloatVector dx =
          ty.fma(y, tz.fma(z, FLOAT.cast(backX.convertShape(I2F, FLOATS, 0)).fma(perX, back)));
      FloatVector dy =
          ty.fma(x, tz.fma(w, FLOAT.cast(outY.convertShape(I2F, FLOATS, 0)).mul(perY)));
      FloatVector dz =
          ty.neg().fma(w, tz.fma(x, FLOAT.cast(outZ.convertShape(I2F, FLOATS, 0)).mul(perZ)));
      IntVector beyond = INT.cast(dx.fma(dx, dy.fma(dy, dz.fma(dz, limit))).reinterpretAsInts());
      beyond.intoArray(work, RESULTS + i * WIDTH);
    }
  }
}
