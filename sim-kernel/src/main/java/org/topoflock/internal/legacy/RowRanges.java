package org.topoflock.internal.legacy;

import static jdk.incubator.vector.FloatVector.broadcast;
import static jdk.incubator.vector.FloatVector.fromArray;
import static jdk.incubator.vector.IntVector.fromArray;
import static org.topoflock.internal.legacy.Lanes.BLOCK;
import static org.topoflock.internal.legacy.Lanes.FLOAT;
import static org.topoflock.internal.legacy.Lanes.FLOATS;
import static org.topoflock.internal.legacy.Lanes.INT;
import static org.topoflock.internal.legacy.Lanes.INTS;
import static org.topoflock.internal.legacy.Lanes.ROUNDER;
import static org.topoflock.internal.legacy.Lanes.ROUNDER_BITS;
import static org.topoflock.internal.legacy.Lanes.SHIFT;
import static org.topoflock.internal.legacy.Lanes.WIDTH;

import java.util.Arrays;
import java.util.stream.IntStream;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.VectorOperators;

/** For many probes at once, the stretch of each nearby row that lies within reach. */
final class RowRanges {
  static final int MOST_PROBES = 112;

  private static final int[] BLOCK_STEPS = IntStream.range(0, WIDTH).map(i -> i * BLOCK).toArray();

  final float[] centreX = new float[MOST_PROBES];
  final float[] centreY = new float[MOST_PROBES];
  final float[] centreZ = new float[MOST_PROBES];

  private final CellGrid grid;
  private final int[] cellStart;
  private final Side alongY = new Side();
  private final Side alongZ = new Side();
  private int stencil;

  /**
   * By stencil row, then by probe. The two hold a range of cells, then of slots, and in the end the
   * offset of its first block and the number of its blocks.
   */
  private int[] from = new int[0];

  private int[] to = new int[0];
  private final int[] unlisted = new int[MOST_PROBES];
  private int[] blocks = new int[16 * WIDTH];

  RowRanges(CellGrid grid, int[] cellStart) {
    this.grid = grid;
    this.cellStart = cellStart;
  }

  void find(int probes, float reach) {
    alongY.measure(centreY, probes, reach, grid.cellsY(), grid.sideY(), grid.cellsX());
    alongZ.measure(
        centreZ, probes, reach, grid.cellsZ(), grid.sideZ(), grid.cellsX() * grid.cellsY());
    stencil = alongY.rows * alongZ.rows;
    if (from.length < stencil * MOST_PROBES) {
      from = new int[stencil * MOST_PROBES];
      to = new int[from.length];
    }
    Arrays.fill(unlisted, 0);
    for (int row = 0; row < stencil; row++) {
      int at = row * MOST_PROBES;
      clip(row % alongY.rows * MOST_PROBES, row / alongY.rows * MOST_PROBES, at, probes, reach);
      // A loop of its own lets many of these cache misses overlap.
      for (int i = at; i < at + probes; i++) {
        from[i] = cellStart[from[i]];
        to[i] = cellStart[to[i]];
      }
      toBlocks(at, probes);
    }
  }

  /** Lists each block that a probe must read, once, and returns their number. */
  int listBlocks(int probe) {
    int count = 0;
    for (int at = probe; at < stencil * MOST_PROBES; at += MOST_PROBES) {
      int first = from[at];
      int length = to[at];
      if (count + length + WIDTH > blocks.length) {
        blocks = Arrays.copyOf(blocks, 2 * (count + length + WIDTH));
      }
      INT.cast(fromArray(INTS, BLOCK_STEPS, 0)).add(first).intoArray(blocks, count);
      for (int extra = WIDTH; extra < length; extra++) {
        blocks[count + extra] = first + extra * BLOCK;
      }
      count += length;
    }
    return count;
  }

  /** Turns ranges of slots into runs of blocks, without the block that an earlier row ended in. */
  private void toBlocks(int at, int probes) {
    for (int probe = 0; probe < probes; probe += WIDTH) {
      IntVector firstSlot = INT.cast(fromArray(INTS, from, at + probe));
      IntVector endSlot = INT.cast(fromArray(INTS, to, at + probe));
      IntVector earliest = INT.cast(fromArray(INTS, unlisted, probe));
      IntVector occupied = firstSlot.sub(endSlot).lanewise(VectorOperators.ASHR, 31);
      IntVector first = firstSlot.lanewise(VectorOperators.ASHR, SHIFT).max(earliest);
      IntVector end = endSlot.add(WIDTH - 1).lanewise(VectorOperators.ASHR, SHIFT);
      first.mul(BLOCK).intoArray(from, at + probe);
      end.sub(first).and(occupied).intoArray(to, at + probe);
      end.and(occupied).max(earliest).intoArray(unlisted, probe);
    }
  }

  int[] blocks() {
    return blocks;
  }

  private void clip(int atY, int atZ, int at, int probes, float reach) {
    float perLength = grid.cellsX() / grid.sideX();
    int cells = grid.cellsX();
    for (int probe = 0; probe < probes; probe += WIDTH) {
      FloatVector left =
          FLOAT
              .cast(broadcast(FLOATS, reach * reach))
              .sub(FLOAT.cast(fromArray(FLOATS, alongY.squaredGap, atY + probe)))
              .sub(FLOAT.cast(fromArray(FLOATS, alongZ.squaredGap, atZ + probe)));
      FloatVector chord = left.abs().sqrt().mul(perLength);
      FloatVector centre = FLOAT.cast(fromArray(FLOATS, centreX, probe)).mul(perLength);
      IntVector touched =
          INT.cast(left.neg().reinterpretAsInts()).lanewise(VectorOperators.ASHR, 31);
      IntVector row =
          INT.cast(fromArray(INTS, alongY.firstCell, atY + probe))
              .add(INT.cast(fromArray(INTS, alongZ.firstCell, atZ + probe)));
      IntVector low =
          INT.cast(centre.sub(chord).sub(0.5f).add(ROUNDER).reinterpretAsInts()).sub(ROUNDER_BITS);
      IntVector high =
          INT.cast(centre.add(chord).add(0.5f).add(ROUNDER).reinterpretAsInts()).sub(ROUNDER_BITS);
      low.max(0).min(cells).add(row).and(touched).intoArray(from, at + probe);
      high.max(0).min(cells).add(row).and(touched).intoArray(to, at + probe);
    }
  }

  /** The stencil along y or z: for each of its rows and each probe, where the row is. */
  private static final class Side {
    int rows;
    float[] squaredGap = new float[0];
    int[] firstCell = new int[0];

    void measure(float[] centres, int probes, float reach, int count, float side, int cellsApart) {
      rows = CellGrid.rowsSpanned(reach, count, side);
      if (firstCell.length < rows * MOST_PROBES) {
        squaredGap = new float[rows * MOST_PROBES];
        firstCell = new int[rows * MOST_PROBES];
      }
      for (int row = 0; row < rows; row++) {
        measureRow(centres, probes, reach, count, side / count, cellsApart, row);
      }
    }

    private void measureRow(
        float[] centres, int probes, float reach, int count, float width, int cellsApart, int row) {
      for (int probe = 0; probe < probes; probe += WIDTH) {
        FloatVector centre = FLOAT.cast(fromArray(FLOATS, centres, probe));
        // Near a face the stencil slides back into the box; its extra rows are out of reach.
        IntVector index =
            INT.cast(centre.sub(reach).mul(1 / width).sub(0.5f).add(ROUNDER).reinterpretAsInts())
                .sub(ROUNDER_BITS)
                .max(0)
                .min(count - rows)
                .add(row);
        FloatVector middle =
            FLOAT
                .cast(index.add(ROUNDER_BITS).reinterpretAsFloats())
                .sub(ROUNDER)
                .add(0.5f)
                .mul(width);
        FloatVector beyond = centre.sub(middle).abs().sub(width / 2);
        FloatVector gap = beyond.add(beyond.abs()).mul(0.5f);
        gap.mul(gap).intoArray(squaredGap, row * MOST_PROBES + probe);
        index.mul(cellsApart).intoArray(firstCell, row * MOST_PROBES + probe);
      }
    }
  }
}
