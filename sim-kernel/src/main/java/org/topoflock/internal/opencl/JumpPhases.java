package org.topoflock.internal.opencl;

import static org.topoflock.internal.arithmetic.Portable.MIXED_BASE;
import static org.topoflock.internal.arithmetic.Portable.SQUARE_BASE;

import org.topoflock.internal.arithmetic.Portable;
import org.topoflock.internal.engine.CellGrid;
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

  /** Draws a jumper's words, books its next jump, and holds its new attitude back. */
  void prepareJump(int jumper, int step, int stepInEpoch) {
    int slot = agenda[stepInEpoch * mostJumpers + jumper];
    long key = (long) keyHigh * 0x100000000L + (keyLow & 0xFFFFFFFFL);
    // Aparapi makes a buffer read-only unless it sees a store to the field itself.
    words[Draws.WORDS * jumper] = 0;
    heldParts[PARTS * jumper] = 0f;
    Philox.philox(key, wholes[WHOLES * slot + ID], step, Draws.JUMP, words, Draws.WORDS * jumper);
    int wait = JumpClock.stepsToNextJump(clockTable, words[Draws.WORDS * jumper + Draws.WAIT]);
    wholes[WHOLES * slot + NEXT_JUMP] = step + wait;
    book(slot, stepInEpoch + wait);
    sumNeighbours(
        jumper, slot, step % anchorSteps, reachAtSort + (float) (stepInEpoch + 1) * reachAStep);
  }

  /** Gives a jumper its new attitude, and anchors it anew so that it stays where it is. */
  void commitJump(int jumper, int step, int stepInEpoch) {
    int slot = agenda[stepInEpoch * mostJumpers + jumper];
    moveAnchor(slot, step % anchorSteps);
    for (int part = 0; part < PARTS; part++) {
      parts[PARTS * slot + part] = heldParts[PARTS * jumper + part];
    }
    moveAnchor(slot, -(step % anchorSteps));
  }

  /** Σ q qᵀ over the ball. */
  private void sumNeighbours(int jumper, int slot, int age, float reach) {
    float ow = parts[PARTS * slot];
    float ox = parts[PARTS * slot + 1];
    float oy = parts[PARTS * slot + 2];
    float oz = parts[PARTS * slot + 3];
    int atX = flownX(wholes[WHOLES * slot], age, oy, oz);
    int atY = flownY(wholes[WHOLES * slot + 1], age, ow, ox, oy, oz);
    int atZ = flownZ(wholes[WHOLES * slot + 2], age, ow, ox, oy, oz);
    float travel = (float) age * stride;
    float placeX = inCells(atX, cellsX);
    float placeY = inCells(atY, cellsY);
    float placeZ = inCells(atZ, cellsZ);
    float widthY = sideY / (float) cellsY;
    float widthZ = sideZ / (float) cellsZ;
    int firstY = lowestCell(placeY, reach / widthY, cellsY);
    int firstZ = lowestCell(placeZ, reach / widthZ, cellsZ);
    int rowsY = cellsCovered(firstY, placeY, reach / widthY, cellsY);
    int rowsZ = cellsCovered(firstZ, placeZ, reach / widthZ, cellsZ);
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

    for (int stepZ = 0; stepZ < rowsZ; stepZ++) {
      int layer = intoRing(firstZ + stepZ, cellsZ);
      float leftAfterZ = reach * reach - squaredGap(placeZ, layer, cellsZ, widthZ);
      for (int stepY = 0; stepY < rowsY; stepY++) {
        int rowY = intoRing(firstY + stepY, cellsY);
        float left = leftAfterZ - squaredGap(placeY, rowY, cellsY, widthY);
        if (left > 0f) {
          float chord = sqrt(left) * ((float) cellsX / sideX);
          int row = (layer * cellsY + rowY) * cellsX;
          int lowest = lowestCell(placeX, chord, cellsX);
          int from = intoRing(lowest, cellsX);
          int to = from + cellsCovered(lowest, placeX, chord, cellsX);
          // A stretch that crosses the face of the box goes on at the start of its row.
          for (int lap = 0; lap < to; lap += cellsX) {
            int end = cellStart[row + min(to - lap, cellsX)];
            for (int other = cellStart[row + max(0, from - lap)]; other < end; other++) {
              float w = parts[PARTS * other];
              float x = parts[PARTS * other + 1];
              float y = parts[PARTS * other + 2];
              float z = parts[PARTS * other + 3];
              int at = WHOLES * other;
              float beyond =
                  Portable.beyondBall(
                      Portable.apart(wholes[at], atX),
                      Portable.apart(atY, wholes[at + 1]),
                      Portable.apart(atZ, wholes[at + 2]),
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
        }
      }
    }
    int angleWord = words[Draws.WORDS * jumper + Draws.ANGLE];
    Portable.jump(
        Portable.entry(ww, ow, ow, SQUARE_BASE),
        Portable.entry(wx, ow, ox, MIXED_BASE),
        Portable.entry(wy, ow, oy, MIXED_BASE),
        Portable.entry(wz, ow, oz, MIXED_BASE),
        Portable.entry(xx, ox, ox, SQUARE_BASE),
        Portable.entry(xy, ox, oy, MIXED_BASE),
        Portable.entry(xz, ox, oz, MIXED_BASE),
        Portable.entry(yy, oy, oy, SQUARE_BASE),
        Portable.entry(yz, oy, oz, MIXED_BASE),
        Portable.entry(zz, oz, oz, SQUARE_BASE),
        Portable.noiseTangent(angleTable, angleWord, clz(RotationNoise.tailLevel(angleWord))),
        words[Draws.WORDS * jumper + Draws.HEIGHT],
        words[Draws.WORDS * jumper + Draws.AZIMUTH],
        heldParts,
        PARTS * jumper);
  }

  /**
   * The first cell within a distance of a place, both in cells. It may lie a lap before the first.
   */
  private int lowestCell(float place, float distance, int cells) {
    return (int) floor(place - min(distance, (float) cells));
  }

  private int cellsCovered(int lowest, float place, float distance, int cells) {
    return min(cells, (int) floor(place + min(distance, (float) cells)) - lowest + 1);
  }

  private static int intoRing(int cell, int cells) {
    int raised = cell < 0 ? cell + cells : cell;
    return raised >= cells ? raised - cells : raised;
  }

  /** From a place to a row, the shorter way round. */
  private float squaredGap(float place, int row, int rows, float width) {
    float direct = abs(place - ((float) row + 0.5f));
    float gap = max(0f, min(direct, (float) rows - direct) - 0.5f) * width;
    return gap * gap;
  }
}
