package org.topoflock.model;

import java.util.List;

/**
 * A measurement of your own, for {@code observables = [NAME]}. Name the class in your jar's {@code
 * META-INF/services/org.topoflock.model.Observable}.
 *
 * <p>A run may be resumed in another process, and a store tells values apart by a digest of the
 * class. So they must depend on the arguments and on the class's jar alone.
 */
public interface Observable {
  /** Lower-case letters, digits and dashes. */
  String name();

  /** The names of the values: lower-case letters, digits and underscores. */
  List<String> columns();

  /** One value for each column, or NaN where it is undefined. Called at every sample. */
  double[] measure(Parameters run, Sample sample, Particles particles);
}
