package org.topoflock.internal.sweep.task;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.topoflock.internal.continuum.Continuum;
import org.topoflock.model.Parameter;
import org.topoflock.model.Parameters;

/**
 * A rough cost of a run in core-seconds, for weighing one run against another. Only ratios reach
 * the user: the time left comes from the pace that the sweep really keeps.
 */
public final class Workload {
  private static final double RUN = 0.01;
  private static final double JUMP = 250e-9;
  private static final double NEIGHBOUR = 2e-9;
  private static final double PARTICLE_SAMPLED = 40e-9;

  private static final double UPDATE = 4e-8;

  /** The solver surveys a start to tell its work, and a sweep asks at every tick. */
  private static final Map<Parameters, Double> UPDATES = new ConcurrentHashMap<>();

  private Workload() {}

  /** The cost of one jump among so many neighbours. */
  public static double ofJump(double neighbours) {
    return JUMP + NEIGHBOUR * neighbours;
  }

  public static double of(Parameters run) {
    if (!run.hasParticles()) {
      return RUN + UPDATE * UPDATES.computeIfAbsent(run, Continuum::work);
    }
    double jumps = run.steps() * run.jumpProbability() * ofJump(run.meanNeighbours());
    double samples = (1 + run.duration() / run.get(Parameter.SAMPLE_EVERY)) * PARTICLE_SAMPLED;
    return RUN + run.particles() * (jumps + samples);
  }
}
