package org.topoflock.internal.legacy;

import org.topoflock.model.Box;
import org.topoflock.model.Parameters;

/**
 * How a fast engine sorts its particles: into rows along x that are cut into short cells, once in
 * each epoch of several steps. The grid follows from the parameters alone, never from a timing, and
 * it changes a result only through the order of additions.
 *
 * @param margin what a search adds to its reach to cover rounding in single precision
 */
record CellGrid(
    int cellsX,
    int cellsY,
    int cellsZ,
    float sideX,
    float sideY,
    float sideZ,
    int epochSteps,
    float margin) {

  /** Divisors of the default sampling interval, so that samples tend to fall between epochs. */
  private static final int[] EPOCH_STEPS = {
    1, 2, 4, 5, 8, 10, 16, 20, 25, 40, 50, 80, 100, 200, 400
  };

  /** Keeps a cell's number along an axis exact in single precision, with room to spare. */
  private static final int MOST_CELLS_ON_AXIS = 1 << 16;

  private static final double PARTICLES_PER_CELL = 2;

  /**
   * An engine's costs, in any one unit.
   *
   * @param candidate testing one particle against the ball
   * @param row reading a row that the ball touches
   * @param stencilRow finding out whether the ball touches a row
   * @param sort sorting one particle
   */
  public record Costs(double candidate, double row, double stencilRow, double sort) {}

  /** The grid with the least cost for a jump at uniform density. */
  public static CellGrid cheapest(Parameters run, Costs costs) {
    Box box = run.box();
    CellGrid best = of(run, 1, box.longestSide());
    for (int steps : EPOCH_STEPS) {
      boolean crossesBox = steps * run.stride() > box.shortestSide() / 2;
      if (steps > 1 && (crossesBox || steps * run.jumpProbability() > 1)) {
        break;
      }
      for (double width = box.longestSide(); width > run.radius() / 4; width /= 1.02) {
        CellGrid grid = of(run, steps, width);
        boolean fits = (long) grid.cellsY * grid.cellsZ <= mostCells(run);
        if (fits && grid.cost(run, costs) < best.cost(run, costs)) {
          best = grid;
        }
      }
    }
    return best;
  }

  public int cells() {
    return cellsX * cellsY * cellsZ;
  }

  /** The most rows along an axis that an interval of twice the reach can touch. */
  public static int rowsSpanned(double reach, int rows, double side) {
    return (int) Math.min(rows, Math.ceil(2 * reach * rows / side) + 1);
  }

  private static CellGrid of(Parameters run, int steps, double rowWidth) {
    Box box = run.box();
    int cellsY = cellsOnAxis(box.y() / rowWidth);
    int cellsZ = cellsOnAxis(box.z() / rowWidth);
    int cellsX =
        cellsOnAxis(Math.min(mostCells(run) / cellsY / cellsZ, 8 * box.x() / run.radius()));
    float margin = (float) (2e-6 * box.longestSide());
    return new CellGrid(
        cellsX, cellsY, cellsZ, (float) box.x(), (float) box.y(), (float) box.z(), steps, margin);
  }

  private static double mostCells(Parameters run) {
    return run.particles() / PARTICLES_PER_CELL;
  }

  private static int cellsOnAxis(double wanted) {
    return (int) Math.max(1, Math.min(MOST_CELLS_ON_AXIS, wanted));
  }

  private double cost(Parameters run, Costs costs) {
    double reach = run.radius() + run.stride() * (epochSteps + 1) / 2;
    double farthest = run.radius() + run.stride() * epochSteps + margin;
    double height = (double) sideY / cellsY;
    double depth = (double) sideZ / cellsZ;
    // The searched region is the ball widened by a cell.
    double disc = Math.PI * reach * reach;
    double area = disc + 2 * reach * (height + depth) + height * depth;
    double volume =
        disc * (4 * reach / 3 + height + depth)
            + 2 * reach * height * depth
            + area * sideX / cellsX;
    double stencil = rowsSpanned(farthest, cellsY, sideY) * rowsSpanned(farthest, cellsZ, sideZ);
    return costs.candidate * volume * run.particles() / run.box().volume()
        + costs.row * area / (height * depth)
        + costs.stencilRow * stencil
        + costs.sort / (epochSteps * run.jumpProbability());
  }
}
