package org.topoflock.internal.design;

import java.io.Serializable;
import java.util.function.Function;
import org.topoflock.model.Parameters;
import org.topoflock.model.Particles;
import org.topoflock.simulation.Device;
import org.topoflock.simulation.Simulation;

/** One simulation, whole: its model, start and sampling, and its seed. */
public record Run(Parameters parameters, long seed) implements Serializable {
  /** Where seeds change nothing they are one run, so that copies never count as independent. */
  public Run {
    seed = parameters.isDeterministic() ? 1 : seed;
  }

  /** The run's name in a store. */
  public String id() {
    return parameters.runId(seed);
  }

  /**
   * Starts the simulation. If it starts from a particle file, the function looks the particles up
   * by digest.
   */
  public Simulation start(Device device, Function<String, Particles> initialParticles) {
    return parameters
        .initialDigest()
        .map(initialParticles)
        .map(particles -> Simulation.start(parameters, seed, device, particles))
        .orElseGet(() -> Simulation.start(parameters, seed, device));
  }
}
