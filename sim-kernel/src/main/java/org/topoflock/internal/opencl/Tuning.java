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
  /** With fewer neighbours than this for each lane, most lanes would find nothing in a row. */
  private static final int NEIGHBOURS_A_LANE = 4;

  private static final int MOST_LANES = 32;

  public static Tuning of(Parameters run, boolean gpu) {
    int wanted = gpu ? (int) Math.min(MOST_LANES, run.meanNeighbours() / NEIGHBOURS_A_LANE) : 1;
    int lanes = Integer.highestOneBit(Math.max(1, wanted));
    // Every lane works out each row's stretch, but tests only its share of the candidates.
    // A CPU tests a vector of candidates at a time, which makes a row dear there too.
    double row = gpu ? 40.0 * lanes : 200;
    CellGrid.Costs costs = new CellGrid.Costs(5, row, 5.0 * lanes, 30, 2, run.particles() / 2);
    return new Tuning(CellGrid.cheapest(run, costs), lanes, gpu);
  }

  /** How many particles a work item takes in a pass over them all. */
  int particlesEach() {
    return coalesced ? 4 : 32;
  }
}
