package org.topoflock.internal.initial;

import org.topoflock.model.Parameter;
import org.topoflock.model.Parameters;

/** Runs that end at time zero. */
final class Starts {
  private Starts() {}

  static Parameters ofField(String definition, int particles) {
    return Parameters.builder()
        .set(Parameter.PARTICLES, particles)
        .set(Parameter.DURATION, 0)
        .field(definition)
        .build();
  }
}
