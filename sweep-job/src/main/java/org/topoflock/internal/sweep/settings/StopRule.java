package org.topoflock.internal.sweep.settings;

import java.io.Serializable;
import java.util.List;
import org.topoflock.model.Parameters;
import org.topoflock.model.Sample;

/**
 * Ends a run before its duration. It keeps no state, so a resumed run stops where it would have.
 */
@FunctionalInterface
public interface StopRule extends Serializable {
  /** Asked after each new sample, with all the samples so far. */
  boolean stops(Parameters run, List<Sample> samples);
}
