package org.topoflock.internal.bench;

import java.time.Duration;
import org.apache.commons.math3.stat.descriptive.DescriptiveStatistics;
import org.topoflock.model.Axis;
import org.topoflock.model.InitialState;
import org.topoflock.model.Parameter;
import org.topoflock.model.Parameters;
import org.topoflock.simulation.Device;

/**
 * What a walled run costs for each unit that a periodic one does, at equal numbers of neighbours.
 * Both are gases with κ = 0: a swarm that aligns would pile up at the walls and gain neighbours.
 */
public record WallCost(double ratio, double lowerQuartile, double upperQuartile) {
  /** The two take turns, so that a change in the machine's load falls on both. */
  private static final int TURNS = 21;

  public static WallCost of(
      Parameters run, Device device, int count, int threads, Duration budget) {
    Parameters walled =
        run.toBuilder()
            .initial(InitialState.DISORDER)
            .set(Parameter.KAPPA, 0)
            .set(Parameter.SCHEDULE_KAPPA, "")
            .build();
    Parameters periodic = periodicTwin(walled);
    try (Runs between = new Runs(count, walled, device, threads, Parameters.MAX_STEPS);
        Runs around = new Runs(count, periodic, device, threads, Parameters.MAX_STEPS)) {
      Benchmark.timeSteps(between, walled, device, budget.dividedBy(2));
      double nanosPerStep =
          Benchmark.timeSteps(around, periodic, device, budget.dividedBy(2)).nanosPerStep();
      double steps = budget.toNanos() / nanosPerStep / (2.0 * TURNS * count);
      DescriptiveStatistics ratios = new DescriptiveStatistics();
      for (int turn = 0; turn < TURNS; turn++) {
        ratios.addValue(
            Benchmark.timeEpochs(between, walled, device, steps).nanosPerStep()
                / Benchmark.timeEpochs(around, periodic, device, steps).nanosPerStep());
      }
      return new WallCost(
          ratios.getPercentile(50), ratios.getPercentile(25), ratios.getPercentile(75));
    }
  }

  /** Its balls are as much smaller as the walls cut off the other's, on average. */
  static Parameters periodicTwin(Parameters walled) {
    double x = shareOfSide(walled, Axis.X);
    double y = shareOfSide(walled, Axis.Y);
    double z = shareOfSide(walled, Axis.Z);
    // The mean over the ball of Π (1 − |offset| / side), the chance that both ends are in the box.
    double inside =
        1
            - 3.0 / 8 * (x + y + z)
            + 2 / (5 * Math.PI) * (x * y + y * z + z * x)
            - x * y * z / (8 * Math.PI);
    double finest = 1e-6 * walled.box().longestSide();
    return walled.toBuilder()
        .set(Parameter.WALLS, "none")
        .set(Parameter.RADIUS, Math.max(finest, walled.radius() * Math.cbrt(inside)))
        .build();
  }

  private static double shareOfSide(Parameters run, Axis axis) {
    return run.isWalled(axis) ? run.radius() / run.box().side(axis) : 0;
  }
}
