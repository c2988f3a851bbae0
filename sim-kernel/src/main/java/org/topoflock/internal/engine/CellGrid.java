package org.topoflock.internal.engine;

import org.topoflock.model.Box;
import org.topoflock.model.Parameters;

/**
 * How a fast engine sorts its particles: into rows along x that are cut into short cells, once in
 * each epoch of several steps. The cells fill the {@link Ruler#periods}. It is a matter of speed
 * alone, and changes no bit of a run.
 */
public record CellGrid(int cellsX, int cellsY, int cellsZ, int epochSteps) {
  private static final int[] EPOCH_STEPS = {
    1, 2, 4, 5, 8, 10, 16, 20, 25, 40, 50, 80, 100, 200, 400
  };

  /** Keeps a cell's number along an axis exact in single precision, with room to spare. */
  private static final int MOST_CELLS_ON_AXIS = 1 << 16;

  /**
   * An engine's costs, in any one unit.
   *
   * @param candidate testing one particle against the ball
   * @param row reading a row that the ball touches
   * @param stencilRow finding out whether the ball touches a row
   * @param sort sorting one particle
   * @param particlesACell the least that is worth a cell
   * @param mostRows what the engine can afford in all
   * @param mostStencilRows and near one ball
   */
  public record Costs(
      double candidate,
      double row,
      double stencilRow,
      double sort,
      double particlesACell,
      int mostRows,
      int mostStencilRows) {}

  /** The grid with the least cost for a jump at uniform density. */
  public static CellGrid cheapest(Parameters run, Costs costs) {
    Box box = run.box();
    CellGrid best = of(run, costs, 1, box.longestSide());
    double least = best.cost(run, costs);
    for (int steps : EPOCH_STEPS) {
      if (steps > 1 && steps * run.jumpProbability() > 2) {
        break;
      }
      for (double width = box.longestSide(); width > run.radius() / 4; width /= 1.02) {
        CellGrid grid = of(run, costs, steps, width);
        if ((long) grid.cellsY * grid.cellsZ <= costs.mostRows
            && grid.mostStencilRows(run) <= costs.mostStencilRows
            && grid.cost(run, costs) < least) {
          best = grid;
          least = grid.cost(run, costs);
        }
      }
    }
    return best;
  }

  public int rows() {
    return cellsY * cellsZ;
  }

  public int cells() {
    return cellsX * rows();
  }

  /** The most rows in the square about a ball, with a margin for an engine's rounding. */
  public long mostStencilRows(Parameters run) {
    double reach = 1.00001 * reach(run, epochSteps);
    Box box = Ruler.periods(run);
    return (long) rowsSpanned(reach, cellsY, box.y()) * rowsSpanned(reach, cellsZ, box.z());
  }

  /**
   * How far from a ball's centre its particles may be listed, so many steps after a sort. Each is
   * at most its flight since then away from its cell, and a margin covers rounding.
   */
  public static double reach(Parameters run, int steps) {
    return run.radius() + 1.001 * steps * run.stride() + 2e-6 * run.box().longestSide();
  }

  /** The most rows along an axis that an interval of twice the reach can touch. */
  public static int rowsSpanned(double reach, int rows, double side) {
    return (int) Math.min(rows, Math.ceil(2 * reach * rows / side) + 1);
  }

  private static CellGrid of(Parameters run, Costs costs, int steps, double rowWidth) {
    Box box = run.box();
    int cellsY = cellsOnAxis(box.y() / rowWidth);
    int cellsZ = cellsOnAxis(box.z() / rowWidth);
    return new CellGrid(
        cellsOnAxis(
            Math.min(
                run.particles() / costs.particlesACell / cellsY / cellsZ,
                8 * Ruler.periods(run).x() / run.radius())),
        cellsY,
        cellsZ,
        steps);
  }

  private static int cellsOnAxis(double wanted) {
    return (int) Math.max(1, Math.min(MOST_CELLS_ON_AXIS, wanted));
  }

  private double cost(Parameters run, Costs costs) {
    Box box = Ruler.periods(run);
    double reach = reach(run, (epochSteps + 1) / 2);
    double height = Math.min(run.box().y(), box.y() / cellsY);
    double depth = Math.min(run.box().z(), box.z() / cellsZ);
    // The searched region is the ball widened by a cell, or as much of that as the box holds.
    double disc = Math.PI * reach * reach;
    double area = disc + 2 * reach * (height + depth) + height * depth;
    double volume =
        disc * (4 * reach / 3 + height + depth)
            + 2 * reach * height * depth
            + area * box.x() / cellsX;
    double rows =
        Math.min(
            area / (height * depth),
            Math.min(cellsY, 1 + 2 * reach / height) * Math.min(cellsZ, 1 + 2 * reach / depth));
    double candidates =
        rows
            * height
            * depth
            * Math.min(run.box().x(), volume / area)
            * run.particles()
            / run.box().volume();
    double farthest = reach(run, epochSteps * 3 / 4);
    return costs.candidate * candidates
        + costs.row * rows
        + costs.stencilRow
            * rowsSpanned(farthest, cellsY, box.y())
            * rowsSpanned(farthest, cellsZ, box.z())
        + costs.sort / (epochSteps * run.jumpProbability());
  }
}
