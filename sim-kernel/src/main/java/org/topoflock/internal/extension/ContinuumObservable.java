package org.topoflock.internal.extension;

import java.util.Optional;
import org.topoflock.model.Distribution;
import org.topoflock.model.Observable;
import org.topoflock.model.Parameters;
import org.topoflock.model.Sample;

/** An observable that also has a meaning at N = ∞. Any other needs a run with particles. */
public interface ContinuumObservable extends Observable {
  double[] measureDistribution(Parameters run, Sample sample, Distribution swarm);

  /** Why it cannot measure this run after all, in words that can follow its name. */
  default Optional<String> objection(Parameters run) {
    return Optional.empty();
  }
}
