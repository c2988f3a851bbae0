package org.topoflock.model;

/**
 * A start of your own, for {@code initial = field} with {@code field.name = NAME}. Name the class
 * in your jar's {@code META-INF/services/org.topoflock.model.InitialField}.
 *
 * <p>A sweep puts a digest of the class into each run's id, so the methods must depend on their
 * arguments and on their jar alone. StrictMath gives the same bits on every machine, and Math may
 * not.
 */
public interface InitialField {
  /** Lower-case letters, digits and dashes. */
  String name();

  /** The mean attitude at a place in the box, about which the particles are drawn. */
  Quaternion attitude(Parameters run, double x, double y, double z);

  /** The density at a place in the box, in any unit. */
  default double density(Parameters run, double x, double y, double z) {
    return 1;
  }
}
