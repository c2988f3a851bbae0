package org.topoflock.simulation;

import org.topoflock.internal.solver.Solver;

/**
 * Cuts a run into calls of about half a second. That is short enough to answer an interrupt, and
 * long enough to make transfers from a device rare.
 */
final class Pace {
  private static final double TARGET_NANOS = 0.5e9;
  private static final int MOST_STEPS = 1 << 20;

  private int steps = 1;

  /** Where the next call from a step will end, unless a limit comes first. */
  long nextStop(int step) {
    return (long) step + steps;
  }

  /** Makes one call, which ends at the limit or before it. */
  void advance(Solver solver, int limit) {
    int taken = Math.min(steps, limit - solver.step());
    long began = System.nanoTime();
    solver.advanceTo(solver.step() + taken);
    double affordable = taken * TARGET_NANOS / Math.max(1, System.nanoTime() - began);
    // Growth is gradual, because a device may have done the work before it was asked.
    steps =
        (int) Math.max(1, Math.min(affordable, Math.min(Math.max(steps, 2 * taken), MOST_STEPS)));
  }
}
