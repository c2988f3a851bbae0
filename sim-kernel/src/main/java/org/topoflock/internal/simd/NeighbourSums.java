package org.topoflock.internal.simd;

import static org.topoflock.internal.simd.Lanes.QW;
import static org.topoflock.internal.simd.Lanes.QX;
import static org.topoflock.internal.simd.Lanes.QY;
import static org.topoflock.internal.simd.Lanes.QZ;
import static org.topoflock.internal.simd.Lanes.X;
import static org.topoflock.internal.simd.Lanes.Y;
import static org.topoflock.internal.simd.Lanes.Z;

import java.util.Arrays;
import org.topoflock.internal.engine.CellGrid;
import org.topoflock.internal.engine.Flight;

/**
 * Σ q qᵀ over the ball of each jumper in a group. A ball that crosses a face of the box is searched
 * once for each of its periodic images, called probes, so nothing further on need wrap.
 */
final class NeighbourSums {
  private final CellGrid grid;
  private final float radius;
  private final RowRanges rows;
  private final BallScan scan;
  private final int[] owner = new int[RowRanges.MOST_PROBES];
  private int probes;

  NeighbourSums(CellGrid grid, float radius, int[] cellStart) {
    this.grid = grid;
    this.radius = radius;
    rows = new RowRanges(grid, cellStart);
    scan = new BallScan(radius);
  }

  /** Fills the matrices, one for each of the slots from {@code slots[first]} on. */
  void compute(float[] state, float travel, int[] slots, int first, int count, float[] matrices) {
    Arrays.fill(matrices, 0, Lanes.padded(count) * LeadingVectors.ENTRIES, 0f);
    // A particle is at most the travelled distance away from the cell that lists it.
    float reach = radius + travel + grid.margin();
    for (int jumper = 0; jumper < count; jumper++) {
      if (probes > RowRanges.MOST_PROBES - 27) {
        search(state, travel, reach, matrices);
      }
      addProbes(state, Lanes.offsetOf(slots[first + jumper]), travel, reach, jumper);
    }
    search(state, travel, reach, matrices);
  }

  private void addProbes(float[] state, int at, float travel, float reach, int jumper) {
    float qw = state[at + QW];
    float qx = state[at + QX];
    float qy = state[at + QY];
    float qz = state[at + QZ];
    float x = Flight.intoBox(state[at + X] + travel * Flight.headingX(qy, qz), grid.sideX());
    float y =
        Flight.intoBox(state[at + Y] + travel * Flight.headingY(qw, qx, qy, qz), grid.sideY());
    float z =
        Flight.intoBox(state[at + Z] + travel * Flight.headingZ(qw, qx, qy, qz), grid.sideZ());
    for (int k = z + reach > grid.sideZ() ? -1 : 0; k <= (z < reach ? 1 : 0); k++) {
      for (int j = y + reach > grid.sideY() ? -1 : 0; j <= (y < reach ? 1 : 0); j++) {
        for (int i = x + reach > grid.sideX() ? -1 : 0; i <= (x < reach ? 1 : 0); i++) {
          rows.centreX[probes] = x + i * grid.sideX();
          rows.centreY[probes] = y + j * grid.sideY();
          rows.centreZ[probes] = z + k * grid.sideZ();
          owner[probes++] = jumper;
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
    }
    probes = 0;
  }
}
