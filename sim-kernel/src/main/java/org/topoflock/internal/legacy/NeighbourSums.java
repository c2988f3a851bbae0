package org.topoflock.internal.legacy;

import static org.topoflock.internal.legacy.Lanes.QW;
import static org.topoflock.internal.legacy.Lanes.QX;
import static org.topoflock.internal.legacy.Lanes.QY;
import static org.topoflock.internal.legacy.Lanes.QZ;
import static org.topoflock.internal.legacy.Lanes.X;
import static org.topoflock.internal.legacy.Lanes.Y;
import static org.topoflock.internal.legacy.Lanes.Z;

import java.util.Arrays;

/**
 * Σ q qᵀ over the ball of each jumper in a group. A ball that crosses a face of the box is searched
 * once for each of its periodic images, called probes, so nothing further on need wrap.
 */
final class NeighbourSums {
  static final int MOST_JUMPERS = 64;

  private final CellGrid grid;
  private final float radius;
  private final RowRanges rows;
  private final BallScan scan;
  private final ReadAhead ahead;
  private final int[] owner = new int[RowRanges.MOST_PROBES];
  private final float[] homes = new float[3 * MOST_JUMPERS];
  private int probes;

  NeighbourSums(CellGrid grid, float radius, int[] cellStart, ReadAhead ahead) {
    this.grid = grid;
    this.radius = radius;
    rows = new RowRanges(grid, cellStart);
    scan = new BallScan(radius);
    this.ahead = ahead;
  }

  /** Fills the matrices, one for each of the slots from {@code slots[first]} on. */
  void compute(float[] state, float travel, int[] slots, int first, int count, float[] matrices) {
    Arrays.fill(matrices, 0, Lanes.padded(count) * LeadingVectors.ENTRIES, 0f);
    // A particle is at most the travelled distance away from the cell that lists it.
    float reach = radius + travel + grid.margin();
    // A loop without branches lets these cache misses overlap.
    for (int jumper = 0; jumper < count; jumper++) {
      locate(state, Lanes.offsetOf(slots[first + jumper]), travel, 3 * jumper);
    }
    for (int jumper = 0; jumper < count; jumper++) {
      if (probes > RowRanges.MOST_PROBES - 27) {
        search(state, travel, reach, matrices);
      }
      addProbes(homes[3 * jumper], homes[3 * jumper + 1], homes[3 * jumper + 2], reach, jumper);
    }
    search(state, travel, reach, matrices);
  }

  private void locate(float[] state, int at, float travel, int to) {
    float qw = state[at + QW];
    float qx = state[at + QX];
    float qy = state[at + QY];
    float qz = state[at + QZ];
    homes[to] = state[at + X] + travel * Flight.headingX(qy, qz);
    homes[to + 1] = state[at + Y] + travel * Flight.headingY(qw, qx, qy, qz);
    homes[to + 2] = state[at + Z] + travel * Flight.headingZ(qw, qx, qy, qz);
  }

  private void addProbes(float x, float y, float z, float reach, int jumper) {
    if (x < reach
        || y < reach
        || z < reach
        || x + reach > grid.sideX()
        || y + reach > grid.sideY()
        || z + reach > grid.sideZ()) {
      addImages(
          Flight.intoBox(x, grid.sideX()),
          Flight.intoBox(y, grid.sideY()),
          Flight.intoBox(z, grid.sideZ()),
          reach,
          jumper);
    } else {
      addProbe(x, y, z, jumper);
    }
  }

  private void addProbe(float x, float y, float z, int jumper) {
    rows.centreX[probes] = x;
    rows.centreY[probes] = y;
    rows.centreZ[probes] = z;
    owner[probes++] = jumper;
  }

  private void addImages(float x, float y, float z, float reach, int jumper) {
    for (int k = z + reach > grid.sideZ() ? -1 : 0; k <= (z < reach ? 1 : 0); k++) {
      for (int j = y + reach > grid.sideY() ? -1 : 0; j <= (y < reach ? 1 : 0); j++) {
        for (int i = x + reach > grid.sideX() ? -1 : 0; i <= (x < reach ? 1 : 0); i++) {
          addProbe(x + i * grid.sideX(), y + j * grid.sideY(), z + k * grid.sideZ(), jumper);
        }
      }
    }
  }

  private void search(float[] state, float travel, float reach, float[] matrices) {
    rows.find(probes, reach);
    for (int probe = 0; probe < probes; probe++) {
      int count = rows.listBlocks(probe);
      scan.sum(
          state,
          rows.blocks(),
          count,
          rows.centreX[probe],
          rows.centreY[probe],
          rows.centreZ[probe],
          travel);
      scan.addTo(matrices, LeadingVectors.offsetOf(owner[probe]));
      ahead.touch(state);
    }
    probes = 0;
  }
}
