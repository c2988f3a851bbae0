package org.topoflock.internal.legacy;

import static org.topoflock.internal.engine.Batch.FIELDS;
import static org.topoflock.internal.engine.Batch.QW;
import static org.topoflock.internal.engine.Batch.QX;
import static org.topoflock.internal.engine.Batch.QY;
import static org.topoflock.internal.engine.Batch.QZ;
import static org.topoflock.internal.engine.Batch.X;
import static org.topoflock.internal.engine.Batch.Y;
import static org.topoflock.internal.engine.Batch.Z;

import org.topoflock.internal.noise.Draws;
import org.topoflock.internal.noise.JumpClock;
import org.topoflock.internal.noise.Philox;
import org.topoflock.internal.noise.RotationNoise;
import org.topoflock.model.Parameters;

/**
 * The two passes of a step, with one work item for each jumper. Aparapi has no structs, so values
 * travel as lists of scalars.
 */
abstract class JumpPhases extends SortPhases {
  JumpPhases(Parameters run, long key, CellGrid grid, boolean onCpu) {
    super(run, key, grid, onCpu);
  }

  /** Draws a jumper's words, books its next jump, and holds its new orientation back. */
  void prepareJump(int jumper, int stepInEpoch, int firstStep) {
    int slot = agenda[stepInEpoch * mostJumpers + jumper];
    int step = firstStep + stepInEpoch;
    long key = (long) keyHigh * 0x100000000L + (keyLow & 0xFFFFFFFFL);
    // Aparapi makes a buffer read-only unless it sees a store to the field itself.
    words[Draws.WORDS * jumper] = 0;
    Philox.philox(key, sortedTags[TAGS * slot + ID], step, Draws.JUMP, words, Draws.WORDS * jumper);
    int next =
        step + JumpClock.stepsToNextJump(clockTable, words[Draws.WORDS * jumper + Draws.WAIT]);
    sortedTags[TAGS * slot + NEXT_JUMP] = next;
    book(slot, next - firstStep);

    int at = FIELDS * slot;
    float travel = (float) (stepInEpoch + 1) * stride;
    float w = sorted[at + QW];
    float x = sorted[at + QX];
    float y = sorted[at + QY];
    float z = sorted[at + QZ];
    sumNeighbours(
        jumper,
        Flight.intoBox(sorted[at + X] + travel * Flight.headingX(y, z), sideX),
        Flight.intoBox(sorted[at + Y] + travel * Flight.headingY(w, x, y, z), sideY),
        Flight.intoBox(sorted[at + Z] + travel * Flight.headingZ(w, x, y, z), sideZ),
        travel);
  }

  void commitJump(int jumper, int stepInEpoch) {
    Flight.reorient(
        sorted,
        FIELDS * agenda[stepInEpoch * mostJumpers + jumper],
        1,
        (float) (stepInEpoch + 1) * stride,
        heldOrientations[4 * jumper],
        heldOrientations[4 * jumper + 1],
        heldOrientations[4 * jumper + 2],
        heldOrientations[4 * jumper + 3]);
  }

  /** Σ q qᵀ over the ball, searched once for each of its periodic images that meets the box. */
  private void sumNeighbours(int jumper, float homeX, float homeY, float homeZ, float travel) {
    // A particle is at most the travelled distance away from the cell that lists it.
    float reach = radius + travel + margin;
    float ww = 0f;
    float wx = 0f;
    float wy = 0f;
    float wz = 0f;
    float xx = 0f;
    float xy = 0f;
    float xz = 0f;
    float yy = 0f;
    float yz = 0f;
    float zz = 0f;
    int imagesX = imageCount(homeX, reach, sideX);
    int imagesY = imageCount(homeY, reach, sideY);
    int images = imagesX * imagesY * imageCount(homeZ, reach, sideZ);
    for (int image = 0; image < images; image++) {
      float atX = imageOf(homeX, reach, sideX, image % imagesX);
      float atY = imageOf(homeY, reach, sideY, image / imagesX % imagesY);
      float atZ = imageOf(homeZ, reach, sideZ, image / (imagesX * imagesY));
      int lastY = cellAt(atY + reach, sideY, cellsY);
      int lastZ = cellAt(atZ + reach, sideZ, cellsZ);
      for (int rowZ = cellAt(atZ - reach, sideZ, cellsZ); rowZ <= lastZ; rowZ++) {
        float leftAfterZ = reach * reach - squaredGap(atZ, rowZ, sideZ / (float) cellsZ);
        for (int rowY = cellAt(atY - reach, sideY, cellsY); rowY <= lastY; rowY++) {
          float left = leftAfterZ - squaredGap(atY, rowY, sideY / (float) cellsY);
          if (left > 0f) {
            float chord = sqrt(left);
            int row = (rowZ * cellsY + rowY) * cellsX;
            int end = FIELDS * cellStart[row + cellAt(atX + chord, sideX, cellsX) + 1];
            int first = FIELDS * cellStart[row + cellAt(atX - chord, sideX, cellsX)];
            for (int at = first; at < end; at += FIELDS) {
              float w = sorted[at + QW];
              float x = sorted[at + QX];
              float y = sorted[at + QY];
              float z = sorted[at + QZ];
              float dx = sorted[at + X] - (atX - travel) - 2f * travel * (y * y + z * z);
              float dy = sorted[at + Y] - atY + 2f * travel * (x * y + w * z);
              float dz = sorted[at + Z] - atZ + 2f * travel * (x * z - w * y);
              if (radius * radius > dx * dx + dy * dy + dz * dz) {
                ww += w * w;
                wx += w * x;
                wy += w * y;
                wz += w * z;
                xx += x * x;
                xy += x * y;
                xz += x * z;
                yy += y * y;
                yz += y * z;
                zz += z * z;
              }
            }
          }
        }
      }
    }
    findMean(jumper, ww, wx, wy, wz, xx, xy, xz, yy, yz, zz);
  }

  private static int imageCount(float home, float reach, float side) {
    int below = home + reach > side ? 1 : 0;
    int above = reach > home ? 1 : 0;
    return 1 + below + above;
  }

  private static float imageOf(float home, float reach, float side, int image) {
    int below = home + reach > side ? 1 : 0;
    return home + (float) (image - below) * side;
  }

  private float squaredGap(float centre, int row, float width) {
    float gap = max(0f, abs(centre - ((float) row + 0.5f) * width) - 0.5f * width);
    return gap * gap;
  }

  /** The leading eigenvector, by squaring the matrix until it is of rank one. */
  private void findMean(
      int jumper,
      float ww,
      float wx,
      float wy,
      float wz,
      float xx,
      float xy,
      float xz,
      float yy,
      float yz,
      float zz) {
    int roundsLeft = Squaring.MOST_ROUNDS;
    while (roundsLeft > 0) {
      float before = ww + xx + yy + zz;
      float ww2 = ww * ww + wx * wx + wy * wy + wz * wz;
      float wx2 = ww * wx + wx * xx + wy * xy + wz * xz;
      float wy2 = ww * wy + wx * xy + wy * yy + wz * yz;
      float wz2 = ww * wz + wx * xz + wy * yz + wz * zz;
      float xx2 = wx * wx + xx * xx + xy * xy + xz * xz;
      float xy2 = wx * wy + xx * xy + xy * yy + xz * yz;
      float xz2 = wx * wz + xx * xz + xy * yz + xz * zz;
      float yy2 = wy * wy + xy * xy + yy * yy + yz * yz;
      float yz2 = wy * wz + xy * xz + yy * yz + yz * zz;
      float zz2 = wz * wz + xz * xz + yz * yz + zz * zz;
      float after = ww2 + xx2 + yy2 + zz2;
      float scale = 1f / after;
      ww = ww2 * scale;
      wx = wx2 * scale;
      wy = wy2 * scale;
      wz = wz2 * scale;
      xx = xx2 * scale;
      xy = xy2 * scale;
      xz = xz2 * scale;
      yy = yy2 * scale;
      yz = yz2 * scale;
      zz = zz2 * scale;
      roundsLeft = Squaring.SETTLED_TRACE * before * before > after ? roundsLeft - 1 : 0;
    }
    // Every column is now a multiple of the eigenvector; the longest is the most accurate.
    float longest = max(max(ww, xx), max(yy, zz));
    if (ww == longest) {
      perturb(jumper, ww, wx, wy, wz);
    } else if (xx == longest) {
      perturb(jumper, wx, xx, xy, xz);
    } else if (yy == longest) {
      perturb(jumper, wy, xy, yy, yz);
    } else {
      perturb(jumper, wz, xz, yz, zz);
    }
  }

  /** Holds mean × noise, with the noise as {@link RotationNoise#rotation} defines it. */
  private void perturb(int jumper, float mw, float mx, float my, float mz) {
    int word = words[Draws.WORDS * jumper + Draws.ANGLE];
    float t = RotationNoise.quarterTangent(angleTable, word, clz(RotationNoise.tailLevel(word)));
    float height = (float) words[Draws.WORDS * jumper + Draws.HEIGHT] * 0x1p-31f;
    float azimuth =
        (float) words[Draws.WORDS * jumper + Draws.AZIMUTH] * (float) (Math.PI * 0x1p-31);
    float ring = 2f * t * sqrt((1f - height) * (1f + height));
    float rw = 1f - t * t;
    float rx = ring * cos(azimuth);
    float ry = ring * sin(azimuth);
    float rz = 2f * t * height;
    float w = mw * rw - mx * rx - my * ry - mz * rz;
    float x = mw * rx + mx * rw + my * rz - mz * ry;
    float y = mw * ry - mx * rz + my * rw + mz * rx;
    float z = mw * rz + mx * ry - my * rx + mz * rw;
    float length = sqrt(w * w + x * x + y * y + z * z);
    heldOrientations[4 * jumper] = w / length;
    heldOrientations[4 * jumper + 1] = x / length;
    heldOrientations[4 * jumper + 2] = y / length;
    heldOrientations[4 * jumper + 3] = z / length;
  }
}
