package org.topoflock.internal.opencl;

import org.topoflock.internal.engine.CellGrid;
import org.topoflock.model.Parameters;

/**
 * How a run is spread over a device's work items. None of it changes a bit of the run.
 *
 * @param lanes the work items that share one jumper's neighbours: a power of two up to 64
 * @param coalesced whether adjacent work items read adjacent words, as suits a GPU. Otherwise a
 *     particle's fields lie together and a work item takes a run of particles, as suits a CPU.
 */
public record Tuning(CellGrid grid, int lanes, boolean coalesced) {
  /** With fewer neighbours for each lane, adding up the lanes would cost more than they save. */
  private static final int NEIGHBOURS_A_LANE = 4;

  /** Fewer could list the stretches of only a few wide rows. */
  private static final int LEAST_LANES = 4;

  private static final int MOST_LANES = 32;

  public static Tuning of(Parameters run, boolean gpu) {
    double wanted = Math.max(LEAST_LANES, run.meanNeighbours() / NEIGHBOURS_A_LANE);
    int lanes =
        gpu && run.meanNeighbours() >= 1
            ? Integer.highestOneBit((int) Math.min(MOST_LANES, wanted))
            : 1;
    // One lane works out a row's stretch, and all step over it. Its ends cost a GPU the rest of
    // their sectors of memory, and a CPU, which tests a vector of candidates at a time, far more.
    double row = gpu ? 20 : 200;
    double stencilRow = gpu ? 8 + 0.5 * lanes : 30;
    CellGrid.Costs costs =
        new CellGrid.Costs(
            5, row, stencilRow, 30, 2, run.particles() / 2, mostStencilRows(lanes, gpu));
    return new Tuning(CellGrid.cheapest(run, costs), lanes, gpu);
  }

  /** How many particles a work item takes in a pass over them all. */
  int particlesEach() {
    return coalesced ? 4 : 32;
  }

  /** This keeps a group's {@link Stretches} within 4 KiB of local memory, or 16 KiB on a CPU. */
  private static int mostStencilRows(int lanes, boolean gpu) {
    return lanes * (gpu ? 4 : 16);
  }
}
