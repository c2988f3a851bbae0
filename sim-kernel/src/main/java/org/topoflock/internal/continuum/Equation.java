package org.topoflock.internal.continuum;

import java.util.Optional;
import org.topoflock.model.Distribution;

/** Fields on a mesh, and the scheme that steps them. It keeps no clock. */
interface Equation {
  Spectral space();

  /** The whole state, not a copy. */
  double[][] fields();

  /** The same equation with other fields, such as those on a finer mesh. */
  Equation with(Spectral space, double[][] fields);

  /** The length of the step that begins at this time. */
  double timeStep(double time);

  /**
   * Takes one step from this time.
   *
   * @return an even number of fields, whose short waves tell whether the mesh is fine enough
   */
  double[][] step(double time);

  /** Why no further step from this time would be right on any mesh. */
  Optional<String> failure(double time);

  /** The swarm at a lag of less than a step after this time. The state stays as it is. */
  Distribution ahead(double time, double lag);
}
