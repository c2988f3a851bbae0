package org.topoflock.internal.design;

import java.io.Serializable;
import java.util.function.Function;
import org.topoflock.model.Parameter;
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

  /** The same run with another duration. */
  public Run lasting(double duration) {
    return new Run(parameters.toBuilder().set(Parameter.DURATION, duration).build(), seed);
  }

  /** Starts the simulation. The function gives the particles of a file or a parent, if needed. */
  public Simulation start(Device device, Function<Parameters, Particles> initialParticles) {
    return parameters.isChild() || parameters.initialDigest().isPresent()
        ? Simulation.start(parameters, seed, device, initialParticles.apply(parameters))
        : Simulation.start(parameters, seed, device);
  }
}
