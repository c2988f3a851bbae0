package org.topoflock.internal.opencl;

import static org.topoflock.internal.arithmetic.Portable.MIXED_BASE;
import static org.topoflock.internal.arithmetic.Portable.SQUARE_BASE;
import static org.topoflock.internal.engine.Batch.QW;
import static org.topoflock.internal.engine.Batch.QX;
import static org.topoflock.internal.engine.Batch.QY;
import static org.topoflock.internal.engine.Batch.QZ;
import static org.topoflock.internal.engine.Batch.X;
import static org.topoflock.internal.engine.Batch.Y;
import static org.topoflock.internal.engine.Batch.Z;
import static org.topoflock.internal.opencl.RunLayout.AGENDA;
import static org.topoflock.internal.opencl.RunLayout.AGENDA_COUNT;
import static org.topoflock.internal.opencl.RunLayout.ANGLE_TABLE;
import static org.topoflock.internal.opencl.RunLayout.CANDIDATES;
import static org.topoflock.internal.opencl.RunLayout.CLOCK_TABLE;
import static org.topoflock.internal.opencl.RunLayout.COUNTED_JUMPERS;
import static org.topoflock.internal.opencl.RunLayout.FIELD_PITCH;
import static org.topoflock.internal.opencl.RunLayout.HELD;
import static org.topoflock.internal.opencl.RunLayout.ID;
import static org.topoflock.internal.opencl.RunLayout.KEY_HIGH;
import static org.topoflock.internal.opencl.RunLayout.KEY_LOW;
import static org.topoflock.internal.opencl.RunLayout.LANES;
import static org.topoflock.internal.opencl.RunLayout.LAST_JUMP;
import static org.topoflock.internal.opencl.RunLayout.MOST_JUMPERS;
import static org.topoflock.internal.opencl.RunLayout.NEXT_JUMPS;
import static org.topoflock.internal.opencl.RunLayout.SLOT_FIELDS;
import static org.topoflock.internal.opencl.RunLayout.SLOT_PITCH;
import static org.topoflock.internal.opencl.RunLayout.STRIDE;
import static org.topoflock.internal.opencl.RunLayout.UNIT;
import static org.topoflock.internal.opencl.RunLayout.WALLED;
import static org.topoflock.internal.opencl.RunLayout.WORDS;

import org.topoflock.internal.arithmetic.Portable;
import org.topoflock.internal.noise.Draws;
import org.topoflock.internal.noise.JumpClock;
import org.topoflock.internal.noise.NoiseBlend;
import org.topoflock.internal.noise.Philox;
import org.topoflock.internal.noise.RotationNoise;

/**
 * The phases of a step. A jumper's lanes list its stretches and each sum a share of its neighbours,
 * one work item then adds up the shares and jumps, and a second pass commits the new attitudes.
 * Aparapi has no structs, so values travel as lists of scalars.
 */
abstract class JumpPhases extends Stretches {
  /** The entries of the upper triangle of Σ q qᵀ. */
  static final int SUMS = 10;

  /** One while a profile wants the candidates counted. */
  int counting;

  int jumpers(int run, int stepInEpoch) {
    return min(ints[run + MOST_JUMPERS], ints[array(run, AGENDA_COUNT) + stepInEpoch]);
  }

  int slotOf(int run, int stepInEpoch, int jumper) {
    return ints[array(run, AGENDA) + stepInEpoch * ints[run + MOST_JUMPERS] + jumper];
  }

  void listCandidates(int run, int copy, int slot, int age, int stepInEpoch) {
    int own = particle(run, copy, slot);
    listStretches(
        run,
        coordinate(run, own, X, age),
        coordinate(run, own, Y, age),
        coordinate(run, own, Z, age),
        reach(run, stepInEpoch));
  }

  /**
   * One lane's share of Σ q qᵀ over the ball that it has listed. Adjacent lanes read adjacent
   * slots.
   */
  void sumNeighbours(int run, int copy, int age) {
    int slotPitch = ints[run + SLOT_PITCH];
    int lanes = ints[run + LANES];
    if (slotPitch == SLOT_FIELDS && lanes == 1) {
      // A CPU's compiler vectorises the loop only if these are constants.
      sumBall(run, copy, age, SLOT_FIELDS, 1, 1);
    } else {
      sumBall(run, copy, age, slotPitch, ints[run + FIELD_PITCH], lanes);
    }
  }

  private void sumBall(int run, int copy, int age, int slotPitch, int pitch, int lanes) {
    int lane = getLocalId() % lanes;
    int atX = ownShare(X);
    int atY = ownShare(Y);
    int atZ = ownShare(Z);
    float unitX = floats[run + UNIT + X];
    float unitY = floats[run + UNIT + Y];
    float unitZ = floats[run + UNIT + Z];
    float travel = (float) age * floats[run + STRIDE];
    int count = ownShare(STRETCH_COUNT);
    int jumpersAGroup = GROUP_SIZE / lanes;
    int jumperInGroup = getLocalId() / lanes;
    long ww = 0L;
    long wx = 0L;
    long wy = 0L;
    long wz = 0L;
    long xx = 0L;
    long xy = 0L;
    long xz = 0L;
    long yy = 0L;
    long yz = 0L;
    long zz = 0L;

    // The lanes take the stretches as one sequence, so that a short one leaves none of them idle.
    int next = 0;
    int other = lane;
    int end = 0;
    int tested = 0;
    while (next < count || other < end) {
      while (next < count && other >= end) {
        long slots = listed[next * jumpersAGroup + jumperInGroup];
        other = other - end + (int) (slots >> 32);
        end = (int) slots;
        next++;
      }
      // Several lanes stay in step by testing one candidate in each turn.
      int pause = lanes == 1 ? end : min(end, other + 1);
      for (; other < pause; other += lanes) {
        tested++;
        int at = copy + other * slotPitch;
        float w = floats[at + QW * pitch];
        float x = floats[at + QX * pitch];
        float y = floats[at + QY * pitch];
        float z = floats[at + QZ * pitch];
        float beyond =
            Portable.beyondBall(
                Portable.apart(ints[at], atX),
                Portable.apart(atY, ints[at + Y * pitch]),
                Portable.apart(atZ, ints[at + Z * pitch]),
                unitX,
                unitY,
                unitZ,
                travel,
                w,
                x,
                y,
                z);
        if (0f > beyond) {
          ww = ww + (long) Portable.units(w, w, SQUARE_BASE);
          wx = wx + (long) Portable.units(w, x, MIXED_BASE);
          wy = wy + (long) Portable.units(w, y, MIXED_BASE);
          wz = wz + (long) Portable.units(w, z, MIXED_BASE);
          xx = xx + (long) Portable.units(x, x, SQUARE_BASE);
          xy = xy + (long) Portable.units(x, y, MIXED_BASE);
          xz = xz + (long) Portable.units(x, z, MIXED_BASE);
          yy = yy + (long) Portable.units(y, y, SQUARE_BASE);
          yz = yz + (long) Portable.units(y, z, MIXED_BASE);
          zz = zz + (long) Portable.units(z, z, SQUARE_BASE);
        }
      }
    }
    // Few groups count, or their atomics would slow the phase that is being timed.
    if (counting == 1 && getGroupId() % 61 == 0) {
      atomicAdd(ints, run + COUNTED_JUMPERS, lane == 0 ? 1 : 0);
      atomicAdd(ints, run + CANDIDATES, tested);
    }
    leaveShare(0, ww);
    leaveShare(1, wx);
    leaveShare(2, wy);
    leaveShare(3, wz);
    leaveShare(4, xx);
    leaveShare(5, xy);
    leaveShare(6, xz);
    leaveShare(7, yy);
    leaveShare(8, yz);
    leaveShare(9, zz);
  }

  /**
   * Draws a jumper's words, books its next jump, and holds its new attitude back.
   *
   * @param first the work item that was the jumper's first lane
   */
  void prepareJump(
      int run,
      int copy,
      int jumper,
      int first,
      int step,
      int stepInEpoch,
      int lowerTable,
      int upperTable,
      int upperShare) {
    int slot = slotOf(run, stepInEpoch, jumper);
    int at = particle(run, copy, slot);
    int words = array(run, WORDS) + Draws.WORDS * jumper;
    long key = (long) ints[run + KEY_HIGH] * 0x100000000L + (ints[run + KEY_LOW] & 0xFFFFFFFFL);
    Philox.philox(key, ints[field(run, at, ID)], step, Draws.JUMP, ints, words);
    int wait = JumpClock.lookUpWait(ints, array(run, CLOCK_TABLE), ints[words + Draws.WAIT]);
    ints[copy + ints[run + NEXT_JUMPS] + slot] = step + wait;
    book(run, slot, stepInEpoch + wait);
    if (ints[run + WALLED] == 1) {
      ints[array(run, LAST_JUMP) + slot] = step;
    }
    int lanes = ints[run + LANES];
    float tangent =
        noiseTangent(run, ints[words + Draws.ANGLE], lowerTable, upperTable, upperShare);
    float w = floats[field(run, at, QW)];
    float x = floats[field(run, at, QX)];
    float y = floats[field(run, at, QY)];
    float z = floats[field(run, at, QZ)];
    Portable.jump(
        Portable.entry(addShares(0, first, lanes), w, w, SQUARE_BASE),
        Portable.entry(addShares(1, first, lanes), w, x, MIXED_BASE),
        Portable.entry(addShares(2, first, lanes), w, y, MIXED_BASE),
        Portable.entry(addShares(3, first, lanes), w, z, MIXED_BASE),
        Portable.entry(addShares(4, first, lanes), x, x, SQUARE_BASE),
        Portable.entry(addShares(5, first, lanes), x, y, MIXED_BASE),
        Portable.entry(addShares(6, first, lanes), x, z, MIXED_BASE),
        Portable.entry(addShares(7, first, lanes), y, y, SQUARE_BASE),
        Portable.entry(addShares(8, first, lanes), y, z, MIXED_BASE),
        Portable.entry(addShares(9, first, lanes), z, z, SQUARE_BASE),
        tangent,
        ints[words + Draws.HEIGHT],
        ints[words + Draws.AZIMUTH],
        floats,
        array(run, HELD) + 4 * jumper);
  }

  /** The twin of {@link Portable#noiseTangent}. */
  private float noiseTangent(int run, int word, int lowerTable, int upperTable, int upperShare) {
    int tables = array(run, ANGLE_TABLE);
    int zeros = clz(RotationNoise.tailLevel(word));
    float tangent = Portable.lookUpTangent(floats, tables + lowerTable, word, zeros);
    if (upperShare != 0) {
      tangent =
          Portable.blend(
              tangent,
              Portable.lookUpTangent(floats, tables + upperTable, word, zeros),
              (float) upperShare * (1 / NoiseBlend.SHARE_LEVELS));
    }
    return tangent;
  }

  /** Gives a jumper its new attitude, and anchors it anew so that it stays where it is. */
  void commitJump(int run, int copy, int jumper, int age, int stepInEpoch) {
    int at = particle(run, copy, slotOf(run, stepInEpoch, jumper));
    int held = array(run, HELD) + 4 * jumper;
    moveAnchor(run, at, age);
    for (int part = 0; part < 4; part++) {
      ints[field(run, at, QW + part)] = ints[held + part];
    }
    moveAnchor(run, at, -age);
  }
}
