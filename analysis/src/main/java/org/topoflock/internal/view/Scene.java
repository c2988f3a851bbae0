package org.topoflock.internal.view;

import java.util.List;
import java.util.Optional;
import org.topoflock.internal.topology.AttitudeField;
import org.topoflock.internal.topology.Defects;
import org.topoflock.internal.topology.Lattice;
import org.topoflock.model.Distribution;
import org.topoflock.model.Parameters;
import org.topoflock.model.Particles;

/**
 * One moment of a run.
 *
 * @param defects empty where there is too little order, or too thin a sample, to tell them
 * @param particles those to draw, in an order that is the same at every moment
 */
public record Scene(
    double time,
    AttitudeField field,
    Optional<List<Defects.Segment>> defects,
    Optional<Particles> particles) {

  /** The scene of all a run's particles, or of a random sample of them. */
  public static Scene of(Parameters run, double time, Particles particles) {
    AttitudeField field = AttitudeField.of(run, particles);
    // Cells that are wider than the run's own can take a steep twist for a pair of defects.
    boolean resolved = field.lattice().equals(Lattice.suiting(run, run.particles()));
    return new Scene(
        time,
        field,
        resolved ? Defects.of(field).map(Defects::segments) : Optional.empty(),
        Optional.of(particles));
  }

  public static Scene of(Parameters run, double time, Distribution swarm) {
    AttitudeField field = AttitudeField.of(run, swarm);
    return new Scene(time, field, Defects.of(field).map(Defects::segments), Optional.empty());
  }
}
