package org.topoflock.model;

/** The swarm at one moment, as its solver has it: as particles, or at N = ∞. */
public sealed interface SwarmState permits ParticleStream, Distribution {}
