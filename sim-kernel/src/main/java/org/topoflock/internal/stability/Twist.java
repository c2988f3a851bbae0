package org.topoflock.internal.stability;

import java.io.Serializable;
import java.util.Optional;
import org.apache.commons.math3.geometry.euclidean.threed.Vector3D;
import org.topoflock.internal.initial.KappaSchedule;
import org.topoflock.model.Axis;
import org.topoflock.model.Parameter;
import org.topoflock.model.Parameters;
import org.topoflock.model.Theory;

/**
 * An exact solution of the macroscopic model.
 *
 * @param waveVector k₀, the gradient of the roll; zero for a flock
 * @param heading Ω at time zero
 */
public record Twist(Vector3D waveVector, Vector3D heading) implements Serializable {
  /** Allows for the rounding of angles such as π/2. */
  private static final double NEGLIGIBLE = 1e-9;

  /** The solution from which a run starts; empty if its start is not one. */
  public static Optional<Twist> startOf(Parameters run) {
    if (objection(run).isPresent()) {
      return Optional.empty();
    }
    Axis axis = run.initial().twistAxis();
    int turns = run.uses(Parameter.WINDING) ? run.winding() : 0;
    double angle = run.get(Parameter.POLAR_ANGLE);
    return Optional.of(
        new Twist(
            new Vector3D(
                2 * Math.PI * turns / run.box().side(axis),
                axis == Axis.X ? Vector3D.PLUS_I : Vector3D.PLUS_K),
            new Vector3D(StrictMath.sin(angle), 0, StrictMath.cos(angle))));
  }

  /** Why a run's start is no exact solution of its own model; empty if it is one. */
  public static Optional<String> objection(Parameters run) {
    Parameters steady = KappaSchedule.steadied(run);
    // A start that is drawn with another κ than it runs with is a quench.
    return Theory.objection(steady.kappa() == run.kappa() ? steady : run).or(() -> inexact(run));
  }

  private static Optional<String> inexact(Parameters run) {
    String why =
        switch (run.initial()) {
          case MILL, HELIX, GENERALIZED, FLOCK -> {
            if (run.kappa() == 0) {
              yield "at kappa = 0 it has no order";
            }
            yield run.get(Parameter.SIGMA) > 0 ? "sigma roughens its roll" : "";
          }
          case OPPOSITE_MILLS, OPPOSITE_HELICES -> "its twist reverses halfway along the box";
          case DISORDER -> "it has no mean attitude";
          case FILE -> "its particles come from a file";
          case FIELD -> "it is a field of your own";
          case RUN -> "it goes on from another run";
        };
    return why.isEmpty() ? Optional.empty() : Optional.of("the start is no exact solution: " + why);
  }

  /** Whether the heading turns, as it does in a mill and in a generalized solution. */
  public boolean turns() {
    return heading.crossProduct(axis()).getNorm() > NEGLIGIBLE;
  }

  public boolean isMill() {
    return turns() && Math.abs(heading.dotProduct(axis())) < NEGLIGIBLE;
  }

  public boolean isFlock() {
    return waveVector.getNorm() == 0;
  }

  /** What a sentence calls it. */
  public String name() {
    if (turns()) {
      return isMill() ? "mill" : "generalized solution";
    }
    return isFlock() ? "flock" : "helix";
  }

  /** The axis of symmetry: that of the twist, or a flock's heading. */
  Vector3D axis() {
    return isFlock() ? heading : waveVector.normalize();
  }

  /** The wave vector with these components across and along the axis. */
  Vector3D wave(double across, double along) {
    return new Vector3D(across, axis().orthogonal(), along, axis());
  }
}
