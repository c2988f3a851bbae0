package org.topoflock.internal.simd;

import static jdk.incubator.vector.IntVector.fromArray;
import static jdk.incubator.vector.VectorOperators.ASHR;
import static org.topoflock.internal.simd.Lanes.BLOCK;
import static org.topoflock.internal.simd.Lanes.GROUP;
import static org.topoflock.internal.simd.Lanes.INT;
import static org.topoflock.internal.simd.Lanes.INTS;
import static org.topoflock.internal.simd.Lanes.SHIFT;
import static org.topoflock.internal.simd.Lanes.WIDTH;
import static org.topoflock.internal.simd.RowRanges.HIGH;
import static org.topoflock.internal.simd.RowRanges.LOW;

import java.util.Arrays;
import jdk.incubator.vector.IntVector;
import org.topoflock.internal.engine.CellGrid;

/**
 * Lists a group's candidates jumper by jumper, which is cheaper than the {@link RowQueue} where
 * jumpers seldom share a block. The group must be the only open one, and so have the number 0.
 */
final class GroupListing {
  private final RowRanges ranges;
  private final Candidates candidates;
  private final CellSorter sorter;
  private final int noRow;

  // For one row of the stencil, the entries of cellStart between which each stretch lies.
  private final int[] lowCells = new int[GROUP];
  private final int[] highCells = new int[GROUP];

  // For each stretch, by jumper and stencil row. Until it is measured, the first two hold the slots
  // at which it starts and ends.
  private final int[] starts;
  private final int[] lengths;
  private final int[] balls;

  private int stencil;
  private int count;
  private int next;

  GroupListing(RowRanges ranges, Candidates candidates, CellGrid grid, CellSorter sorter) {
    this.ranges = ranges;
    this.candidates = candidates;
    this.sorter = sorter;
    noRow = grid.rows();
    starts = new int[ranges.rows.length];
    lengths = new int[starts.length];
    balls = new int[starts.length];
  }

  /** Takes up the stretches that were last found. */
  void begin(int jumpers, int stencilRows) {
    if (stencil != stencilRows) {
      stencil = stencilRows;
      Arrays.setAll(balls, stretch -> Workspace.ballAt(stretch / stencilRows));
    }
    for (int stencilRow = 0; stencilRow < stencil; stencilRow++) {
      findCells(stencilRow * GROUP, ranges.firstStretch(0, stencilRow), jumpers);
      findSlots(stencilRow, jumpers);
    }
    count = stencil * jumpers;
    next = 0;
    measure();
  }

  /** Lists as many as find room, and tells whether that was the last of them. */
  boolean listOn() {
    while ((next = candidates.listShort(starts, lengths, balls, next, count)) < count) {
      int jumper = next / stencil;
      int stencilRow = next % stencil;
      if (candidates.isFull()
          || !candidates.listAny(
              ranges.rows[stencilRow * GROUP + jumper],
              ranges.firstStretch(0, stencilRow) + jumper)) {
        return false;
      }
      next++;
    }
    return true;
  }

  /** A stretch out of reach is made empty, and one that wraps is made too long to pass as short. */
  private void findCells(int firstRow, int firstStretch, int jumpers) {
    int[] stretches = ranges.stretches;
    for (int jumper = 0; jumper < jumpers; jumper += WIDTH) {
      IntVector row = INT.cast(fromArray(INTS, ranges.rows, firstRow + jumper));
      IntVector low = INT.cast(fromArray(INTS, stretches, firstStretch + jumper + LOW));
      IntVector high = INT.cast(fromArray(INTS, stretches, firstStretch + jumper + HIGH));
      // All bits are set where these hold.
      IntVector near = INT.cast(row.sub(noRow).lanewise(ASHR, 31));
      IntVector plain =
          INT.cast(low.not().and(high.sub(sorter.pitch)).lanewise(ASHR, 31).and(near));
      IntVector cells = row.mul(sorter.pitch);
      INT.cast(cells.add(low).and(plain)).intoArray(lowCells, jumper);
      INT.cast(cells.add(high).and(plain).or(near.sub(plain).and(sorter.beyond)))
          .intoArray(highCells, jumper);
    }
  }

  /** The loop does nothing else, so that many of its cache misses overlap. */
  private void findSlots(int stencilRow, int jumpers) {
    int[] cellStart = sorter.cellStart;
    for (int jumper = 0; jumper < jumpers; jumper++) {
      starts[jumper * stencil + stencilRow] = cellStart[lowCells[jumper]];
      lengths[jumper * stencil + stencilRow] = cellStart[highCells[jumper]];
    }
  }

  private void measure() {
    for (int at = 0; at < count; at += WIDTH) {
      IntVector first = INT.cast(fromArray(INTS, starts, at)).lanewise(ASHR, SHIFT);
      IntVector end = INT.cast(fromArray(INTS, lengths, at)).add(WIDTH - 1).lanewise(ASHR, SHIFT);
      INT.cast(first.mul(BLOCK)).intoArray(starts, at);
      INT.cast(end.sub(first)).intoArray(lengths, at);
    }
  }
}
