package org.topoflock.model;

import java.math.BigDecimal;
import java.math.MathContext;

/** What follows from a run's numbers: its grid of times, and the scales of a step. */
public sealed interface DerivedQuantities permits Parameters {
  /** The value of a parameter that is a number. */
  double get(Parameter parameter);

  Box box();

  boolean hasParticles();

  /** Δt. */
  default double timeStep() {
    return get(Parameter.NU_DT) / get(Parameter.JUMP_RATE);
  }

  /** c₀Δt, the distance that a particle covers in a step. */
  default double stride() {
    return get(Parameter.SPEED) * timeStep();
  }

  /** The chance that a particle jumps in a given step. */
  default double jumpProbability() {
    return -Math.expm1(-get(Parameter.NU_DT));
  }

  /** The mean time between two jumps, which whole steps make a little longer than 1/ν. */
  default double meanFlight() {
    return hasParticles() ? timeStep() / jumpProbability() : 1 / get(Parameter.JUMP_RATE);
  }

  /** The mean number of other particles within the radius, at uniform density. */
  default double meanNeighbours() {
    double others = hasParticles() ? get(Parameter.PARTICLES) - 1 : Double.POSITIVE_INFINITY;
    return others * 4 * Math.PI / 3 * Math.pow(get(Parameter.RADIUS), 3) / box().volume();
  }

  /** The number of steps in the whole run. */
  default int steps() {
    return (int) stepAt(get(Parameter.DURATION));
  }

  /** The step nearest to a time. */
  default long stepAt(double time) {
    return Math.round(time / timeStep());
  }

  /** The time of a step, rounded to 13 digits so that 1200 steps of 0.00025 read as 0.3. */
  default double timeOf(long step) {
    return BigDecimal.valueOf(step * timeStep()).round(new MathContext(13)).doubleValue();
  }
}
