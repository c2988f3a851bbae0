package org.topoflock.internal.store.runs;

import java.io.Serializable;
import java.util.List;
import org.topoflock.internal.design.Run;
import org.topoflock.model.Sample;

/** A finished run: the contents of one file in {@code runs/}. */
public record StoredRun(Run run, Provenance provenance, List<Sample> samples)
    implements Serializable {
  public StoredRun {
    samples = List.copyOf(samples);
    if (samples.isEmpty()) {
      throw new IllegalArgumentException("A run has at least its sample at time zero");
    }
  }

  public RunHeader header() {
    return new RunHeader(run, provenance, samples.get(samples.size() - 1).time());
  }
}
