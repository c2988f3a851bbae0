package org.topoflock.internal.design;

import static org.topoflock.model.Parameter.FROM_RUN;
import static org.topoflock.model.Parameter.FROM_TIME;
import static org.topoflock.model.Parameter.KAPPA;
import static org.topoflock.model.Parameter.SCHEDULE_KAPPA;

import java.util.EnumSet;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.apache.commons.lang3.StringUtils;
import org.topoflock.internal.initial.KappaSchedule;
import org.topoflock.internal.input.BadInputException;
import org.topoflock.internal.input.Decimals;
import org.topoflock.internal.input.Messages;
import org.topoflock.internal.input.Problems;
import org.topoflock.model.Parameter;
import org.topoflock.model.Parameters;

/** Lays the keys of a configuration over what a child inherits. */
record Inheritance(Parents parents, Problems problems) {
  /** What the parent's particles are made for. Walls may come or go, since they move none. */
  private static final Set<Parameter> FIXED =
      EnumSet.of(Parameter.PARTICLES, Parameter.BOX_X, Parameter.BOX_Y, Parameter.BOX_Z);

  /** Records the mistakes and returns empty if these values name no state to go on from. */
  Optional<Parameters.Builder> child(Grid grid, Map<Parameter, Object> values) {
    for (Parameter required : EnumSet.of(FROM_RUN, FROM_TIME)) {
      if (!grid.has(required)) {
        refuse(grid, Parameter.INITIAL, "= run needs " + required.key() + " beside it");
      }
    }
    if (!(values.get(FROM_RUN) instanceof String id
        && values.get(FROM_TIME) instanceof Double time)) {
      return Optional.empty();
    }
    Parameter asked = FROM_RUN;
    try {
      Run parent = parents.find(id);
      asked = FROM_TIME;
      parents.requireStateAt(parent, time);
      return Optional.of(changed(grid, parent, time, values));
    } catch (BadInputException e) {
      problems.add(grid.originOf(asked.key()), asked.key() + ": " + e.getMessage());
      return Optional.empty();
    }
  }

  /** Whether a run is a child, and the setting asks in vain for another start than it inherits. */
  static boolean overrules(Parameters run, Parameter parameter, Setting setting) {
    boolean restated =
        setting instanceof Setting.Numbers given
            && given.count() == 1
            && given.values().get(0).doubleValue() == run.get(parameter);
    return run.isChild()
        && parameter.role() == Parameter.Role.START
        && !EnumSet.of(Parameter.INITIAL, FROM_RUN, FROM_TIME).contains(parameter)
        && !restated;
  }

  private Parameters.Builder changed(
      Grid grid, Run parent, double time, Map<Parameter, Object> values) {
    Parameters inherited = parent.parameters();
    Parameters.Builder child = inherited.childAt(parent.seed(), time);
    values.forEach(
        (parameter, value) -> {
          if (FIXED.contains(parameter)) {
            requireUnchanged(grid, parameter, (Double) value, parent);
          } else if (parameter.role() != Parameter.Role.START) {
            Grid.set(child, parameter, value);
          }
        });
    if (!inherited.isDefault(SCHEDULE_KAPPA)) {
      checkSchedule(grid, inherited, time, values);
    }
    return child;
  }

  private void requireUnchanged(Grid grid, Parameter parameter, double given, Run parent) {
    double own = parent.parameters().get(parameter);
    // A spreadsheet keeps only fifteen digits.
    if (Math.abs(given - own) > 1e-12 * own) {
      refuse(
          grid,
          parameter,
          "differs from the %s of the parent, run %s, and a child cannot change it; leave it out"
              .formatted(Decimals.exact(own), parent.id()));
    }
  }

  private void checkSchedule(
      Grid grid, Parameters parent, double time, Map<Parameter, Object> values) {
    String inherited = parent.text(SCHEDULE_KAPPA);
    if (values.get(SCHEDULE_KAPPA) instanceof String given) {
      if (time > 0
          && !KappaSchedule.of(parent).isConstant()
          && StringUtils.deleteWhitespace(given).equals(StringUtils.deleteWhitespace(inherited))) {
        problems.warn(
            grid.originOf(SCHEDULE_KAPPA.key()),
            "schedule.kappa is the parent's, and starts again with the child's clock at t = 0;"
                + " leave it out to go on from the parent's time");
      }
    } else if (grid.has(KAPPA) && !inherited.equals(KAPPA.key())) {
      refuse(
          grid,
          KAPPA,
          "would not set the concentration, which follows the parent's schedule.kappa = "
              + Messages.quote(inherited)
              + "; leave it out to go on with that, or add schedule.kappa = kappa");
    }
  }

  private void refuse(Grid grid, Parameter parameter, String reason) {
    problems.add(grid.originOf(parameter.key()), parameter.key() + " " + reason);
  }
}
