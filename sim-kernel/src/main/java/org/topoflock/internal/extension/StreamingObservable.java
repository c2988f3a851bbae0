package org.topoflock.internal.extension;

import org.topoflock.model.Observable;
import org.topoflock.model.Parameters;
import org.topoflock.model.ParticleStream;
import org.topoflock.model.Particles;
import org.topoflock.model.Sample;

/** An observable that is spared the copy of the particles, since their order changes no bit. */
public interface StreamingObservable extends Observable {
  double[] measureStream(Parameters run, ParticleStream particles);

  @Override
  default double[] measure(Parameters run, Sample sample, Particles particles) {
    return measureStream(run, particles);
  }
}
