package org.topoflock.model;

import java.util.Locale;

/** The level at which a run describes the swarm. */
public enum SolverKind {
  /** The jump process of N particles. */
  PARTICLES,
  /** The same at N = ∞. */
  KINETIC,
  /** The limit of the kinetic equation as R and 1/ν go to zero. */
  MACROSCOPIC;

  /** The value of {@code solver} in configurations and stores. */
  public String key() {
    return name().toLowerCase(Locale.ROOT);
  }
}
