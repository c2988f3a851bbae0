package org.topoflock.model;

/** The particles at one moment, for a reader that needs neither their order nor a copy of them. */
public non-sealed interface ParticleStream extends SwarmState {
  /** Receives the particles in batches. */
  @FunctionalInterface
  interface Reader {
    /** The first rows of {@link Particles#FIELDS} numbers, valid only during the call. */
    void read(double[] rows, int count);
  }

  int count();

  /** Shows each particle once, in an order that depends on the engine. */
  void forEach(Reader reader);

  /** The particles by identity, which may take a copy of them all. */
  Particles toParticles();
}
