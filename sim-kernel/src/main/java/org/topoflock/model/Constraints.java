package org.topoflock.model;

import static org.topoflock.model.Parameters.MAX_SAMPLES;
import static org.topoflock.model.Parameters.MAX_STEPS;

import java.util.ArrayList;
import java.util.List;
import org.topoflock.model.Parameters.Violation;

/** What values that are each admitted must satisfy together. */
final class Constraints {
  private final Parameters run;
  private final List<Violation> found = new ArrayList<>();

  private Constraints(Parameters run) {
    this.run = run;
  }

  static List<Violation> violatedBy(Parameters run) {
    Constraints constraints = new Constraints(run);
    constraints.checkRequired();
    if (constraints.found.isEmpty()) {
      constraints.checkScales();
      constraints.checkChild();
      constraints.checkSolver();
    }
    return constraints.found;
  }

  private void checkRequired() {
    for (Parameter each : Parameter.values()) {
      if (each.isRequired() && run.uses(each) && run.isDefault(each)) {
        String when = each.defines().map(state -> " when initial = " + state.key()).orElse("");
        found.add(new Violation(each.key(), "is required" + when));
      }
    }
  }

  private void checkChild() {
    if (run.isChild() && !run.hasParticles()) {
      String why = "must be particles when initial = run, which goes on from a run's particles";
      found.add(new Violation(Parameter.SOLVER.key(), why));
    }
    if (run.origin() == InitialState.RUN) {
      found.add(new Violation(Parameter.FROM_INITIAL.key(), "is required when initial = run"));
    }
  }

  private void checkSolver() {
    String solver = " when solver = " + run.solver().key();
    InitialState start = run.initial();
    if (!run.hasParticles() && (start == InitialState.DISORDER || start == InitialState.FILE)) {
      String why = "must have a mean field" + solver + ", and " + start.key() + " has none";
      found.add(new Violation(Parameter.INITIAL.key(), why));
    }
    if (run.solver() == SolverKind.MACROSCOPIC && run.hasWalls()) {
      String why = "must be none" + solver + ", whose equations have no condition for a wall";
      found.add(new Violation(Parameter.WALLS.key(), why));
    }
    if (run.solver() == SolverKind.MACROSCOPIC && run.kappa() == 0) {
      found.add(new Violation(Parameter.KAPPA.key(), "must be above 0" + solver));
    }
  }

  private void checkScales() {
    double halfBox = run.box().shortestSide() / 2;
    double finest = run.box().longestSide() * 1e-6;
    double every = run.get(Parameter.SAMPLE_EVERY);
    if (run.uses(Parameter.RADIUS) && run.radius() > halfBox) {
      beyond(Parameter.RADIUS, "at most half the box's shortest side", halfBox);
    }
    if (run.hasParticles() && run.radius() < finest) {
      beyond(Parameter.RADIUS, "at least a millionth of the box's longest side", finest);
    }
    if (run.hasParticles() && run.stride() > halfBox) {
      String rule = "at most what crosses half the box in one step";
      beyond(Parameter.SPEED, rule, halfBox / run.timeStep());
    }
    if (every < run.timeStep() * (1 - 1e-9)) {
      beyond(Parameter.SAMPLE_EVERY, "at least one step of nu-dt / jump-rate", run.timeStep());
    }
    if (run.stepAt(run.duration()) > MAX_STEPS) {
      beyond(Parameter.DURATION, "at most " + MAX_STEPS + " steps", MAX_STEPS * run.timeStep());
    } else if (run.duration() / every > MAX_SAMPLES) {
      String rule = "long enough to give at most " + MAX_SAMPLES + " samples";
      beyond(Parameter.SAMPLE_EVERY, rule, run.duration() / MAX_SAMPLES);
    }
  }

  private void beyond(Parameter parameter, String rule, double limit) {
    String figures = " (" + Values.show(limit) + "), not " + Values.show(run.get(parameter));
    found.add(new Violation(parameter.key(), "must be " + rule + figures));
  }
}
