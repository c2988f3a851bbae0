package org.topoflock.internal.topology;

import org.topoflock.internal.initial.FieldSurvey;
import org.topoflock.model.Axis;
import org.topoflock.model.InitialState;
import org.topoflock.model.Mesh;
import org.topoflock.model.Parameter;
import org.topoflock.model.Parameters;
import org.topoflock.model.Theory;

/** Chooses a run's lattice, and with it the smoothing, which reaches one cell to either side. */
final class Resolution {
  /** The cells' width in radii, which smooths over 0.6 R. Alignment leaves nothing finer. */
  private static final double FINEST = 0.8;

  /** However large R is, a start may vary across the box. */
  private static final int LEAST_ALONG_THE_LONGEST_SIDE = 16;

  /** Smoothing then leaves a twist 83% of its amplitude. */
  private static final int LEAST_A_TURN = 8;

  /** Fewer cells could not hold a turn, so such a side is averaged over. */
  private static final int LEAST_ALONG_A_SIDE = 4;

  /** The order that the run's κ should give, over the noise of a smoothed cell. */
  private static final double SIGNAL_TO_NOISE = 12;

  /** Where κ is so small that it would take more, coarser cells would only hide the disorder. */
  private static final double MOST_PARTICLES_WANTED = 1e4;

  private static final int CHEAP_CELLS = 1 << 16;

  private Resolution() {}

  /** The finest lattice with enough particles to a cell, unless the twist needs a finer one. */
  static Lattice of(Parameters run, int particles) {
    double spread = SIGNAL_TO_NOISE / Theory.of(run).order();
    double wanted = Math.min(MOST_PARTICLES_WANTED, spread * spread);
    double longest = run.box().longestSide();
    double width = Math.min(FINEST * run.radius(), longest / LEAST_ALONG_THE_LONGEST_SIDE);
    int[] turns = {turns(run, Axis.X), turns(run, Axis.Y), turns(run, Axis.Z)};
    for (; ; width *= 1.05) {
      int[] cells = new int[3];
      double smoothed = particles;
      for (int axis = 0; axis < 3; axis++) {
        double side = run.box().side(Lattice.AXES.get(axis));
        int fitting = (int) Math.min(Integer.MAX_VALUE, Math.round(side / width));
        int along =
            Math.max(fitting < LEAST_ALONG_A_SIDE ? 1 : fitting, LEAST_A_TURN * turns[axis]);
        cells[axis] = along;
        smoothed *= Moments.cellsSmoothedOver(along) / along;
      }
      if (smoothed >= wanted || width > longest) {
        Lattice lattice =
            new Lattice(new Mesh(run.box(), cells[0], cells[1], cells[2]), run.walls());
        // A twist too tight for so few particles cannot be followed, and is not worth the memory.
        boolean hopeless =
            (double) cells[0] * cells[1] * cells[2] > Math.max(particles, CHEAP_CELLS);
        return hopeless ? new Lattice(new Mesh(run.box(), 1, 1, 1), run.walls()) : lattice;
      }
    }
  }

  private static int turns(Parameters run, Axis axis) {
    if (run.origin() == InitialState.FIELD) {
      return FieldSurvey.of(run).along(axis).turns();
    }
    boolean twisted = run.uses(Parameter.WINDING) && axis == run.origin().twistAxis();
    return twisted ? Math.abs(run.winding()) : 0;
  }
}
