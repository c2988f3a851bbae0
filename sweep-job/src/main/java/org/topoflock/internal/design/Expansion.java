package org.topoflock.internal.design;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.topoflock.internal.config.Configuration;
import org.topoflock.internal.config.Keys;
import org.topoflock.internal.config.Section;
import org.topoflock.internal.engine.Walls;
import org.topoflock.internal.initial.KappaSchedule;
import org.topoflock.internal.initial.UserField;
import org.topoflock.internal.input.Decimals;
import org.topoflock.internal.input.Messages;
import org.topoflock.internal.input.Origin;
import org.topoflock.internal.input.Problems;
import org.topoflock.model.InitialState;
import org.topoflock.model.Parameter;
import org.topoflock.model.Parameters;
import org.topoflock.model.Particles;

/** Expands grids into runs, and reports combinations of values that are invalid together. */
final class Expansion {
  private static final String PARTICLES = Parameter.PARTICLES.key();
  private static final String INITIAL = Parameter.INITIAL.key();
  private static final String DURATION = Parameter.DURATION.key();

  /** For each key whose valid range depends on other keys, those keys. */
  private static final Map<String, List<String>> PARTNERS =
      Map.of(
          "initial-file", List.of(INITIAL),
          "radius", List.of("box-x", "box-y", "box-z"),
          "speed", List.of("jump-rate", "nu-dt", "box-x", "box-y", "box-z"),
          "sample-every", List.of("jump-rate", "nu-dt", "duration"),
          "duration", List.of("jump-rate", "nu-dt"));

  private static final Map<String, String> UNUSED_BY_A_SOLVER =
      Map.of(
          Parameter.CELLS.key(),
          "only solver = kinetic or macroscopic has cells",
          Parameter.RADIUS.key(),
          "solver = macroscopic is the limit in which it is zero",
          Parameter.JUMP_RATE.key(),
          "solver = macroscopic is the limit in which it is infinite",
          Parameter.NU_DT.key(),
          "only solver = particles has that time step",
          PARTICLES,
          "N is that of a particle file, or else infinite, by the solver",
          Keys.SEED,
          "without particles or sigma, every seed gives the same run");

  private final Section root;
  private final Problems problems;
  private final Layers layers;
  private final Inheritance inheritance;

  /** The runs so far. Map keys have a duration of zero, since a run's id ignores the duration. */
  private final Map<Run, Run> runs = new LinkedHashMap<>();

  private final Map<String, Particles> initialParticles = new LinkedHashMap<>();
  private final Map<String, String> initialNames = new LinkedHashMap<>();
  private final Set<Setting> inForce = Collections.newSetFromMap(new IdentityHashMap<>());
  private final Set<Setting> used = Collections.newSetFromMap(new IdentityHashMap<>());
  private final Set<List<Object>> examined = new HashSet<>();
  private final Set<List<Object>> mistakenFields = new HashSet<>();

  Expansion(Configuration configuration, Parents parents) {
    root = configuration.root();
    problems = configuration.problems();
    layers = new Layers(configuration);
    inheritance = new Inheritance(parents, problems);
  }

  Design design() {
    List<Grid> grids = layers.grids();
    requireKey(grids.stream().filter(grid -> !inherits(grid)).toList(), DURATION);
    requireKey(
        grids.stream()
            .filter(Grid::hasRunsWithParticles)
            .filter(
                grid ->
                    !grid.has(Parameter.INITIAL_FILE)
                        && !inherits(grid)
                        && !grid.startsOnlyFrom(InitialState.FILE, InitialState.RUN))
            .toList(),
        PARTICLES);
    grids.forEach(this::expand);
    if (problems.count() == 0 && !runs.isEmpty()) {
      warnOfIdleKeys();
    }
    return new Design(new ArrayList<>(runs.values()), initialParticles, initialNames);
  }

  /** Whether a grid needs no key: its runs are children, or are reported as meant to be. */
  private static boolean inherits(Grid grid) {
    return grid.has(Parameter.INITIAL)
        ? grid.startsOnlyFrom(InitialState.RUN) && !grid.isMistaken(INITIAL)
        : grid.has(Parameter.FROM_RUN);
  }

  private void requireKey(List<Grid> grids, String key) {
    List<Grid> lacking = grids.stream().filter(grid -> !grid.settings().containsKey(key)).toList();
    if (lacking.size() < grids.size()) {
      lacking.forEach(grid -> problems.add(grid.origin(), key + " is required here"));
    } else if (!lacking.isEmpty()) {
      root.require(key);
    }
  }

  private void expand(Grid grid) {
    inForce.addAll(grid.settings().values());
    if (!grid.has(Parameter.INITIAL)) {
      Arrays.stream(Parameter.values())
          .filter(each -> grid.has(each) && each.defines().isPresent())
          .findFirst()
          .ifPresent(
              each ->
                  problems.add(
                      grid.originOf(each.key()),
                      "%s needs initial = %s beside it"
                          .formatted(each.key(), each.defines().orElseThrow().key())));
    } else if (grid.has(Parameter.INITIAL_FILE)
        && !grid.startsOnlyFrom(InitialState.FILE, InitialState.RUN)
        && grid.hasRunsWithParticles()) {
      requireKey(List.of(grid), PARTICLES);
    }
    long[] seeds = grid.seeds();
    grid.forEachCombination(
        values -> {
          if (InitialState.FILE.key().equals(values.get(Parameter.INITIAL))
              && values.get(Parameter.INITIAL_FILE) instanceof ParticleFile file) {
            add(grid, fromFile(grid, file, values), seeds)
                .ifPresent(point -> checkInBox(file, point));
          } else if (InitialState.RUN.key().equals(values.get(Parameter.INITIAL))) {
            inheritance.child(grid, values).ifPresent(child -> add(grid, child, seeds));
          } else {
            add(grid, builder(values), seeds);
          }
        });
  }

  private Parameters.Builder fromFile(Grid grid, ParticleFile file, Map<Parameter, Object> values) {
    initialParticles.put(file.digest(), file.particles());
    initialNames.putIfAbsent(file.digest(), String.valueOf(file.path().getFileName()));
    int count = file.particles().count();
    Setting given = grid.settings().get(PARTICLES);
    // A top-level particle count may be meant for other cases, so it need not match this file.
    if (given != null && (grid.origin().line() == 0 || !layers.isTopLevel(given))) {
      used.add(given);
      if (grid.startsOnlyFrom(InitialState.FILE)
          && values.get(Parameter.PARTICLES) instanceof Double number
          && number != count) {
        problems.add(
            given.origin(),
            "particles differs from the " + count + " in " + file.path() + "; leave it out");
      }
    }
    Parameters.Builder builder =
        builder(values).set(Parameter.INITIAL_FILE, file.digest()).set(Parameter.PARTICLES, count);
    setBox(grid, file, values, builder);
    return builder;
  }

  /**
   * A builder with placeholders for the required keys. A missing one is already reported, and the
   * rest can still be checked.
   */
  private static Parameters.Builder builder(Map<Parameter, Object> values) {
    Parameters.Builder builder =
        Parameters.builder().set(Parameter.PARTICLES, 2).set(Parameter.DURATION, 0);
    values.forEach((parameter, value) -> Grid.set(builder, parameter, value));
    return builder;
  }

  private Optional<Parameters> add(Grid grid, Parameters.Builder builder, long[] seeds) {
    List<Parameters.Violation> violations = builder.violations();
    if (!violations.isEmpty()) {
      violations.forEach(violation -> report(grid, violation));
      return Optional.empty();
    }
    Parameters point = withCheckedField(grid, builder.build());
    checkSchedule(grid, point);
    grid.settings().forEach((key, setting) -> noteUse(point, key, setting));
    Parameters timeless = point.toBuilder().set(Parameter.DURATION, 0).build();
    for (long seed : seeds) {
      runs.merge(new Run(timeless, seed), new Run(point, seed), (a, b) -> longer(grid, a, b));
    }
    return Optional.of(point);
  }

  private Run longer(Grid grid, Run a, Run b) {
    if (a.parameters().duration() != b.parameters().duration()) {
      problems.warn(
          grid.originOf(DURATION),
          "runs that differ only in duration are one run, which lasts the longest of them");
    }
    return a.parameters().duration() >= b.parameters().duration() ? a : b;
  }

  private void report(Grid grid, Parameters.Violation violation) {
    List<String> keys =
        Stream.concat(
                Stream.of(violation.key()),
                PARTNERS.getOrDefault(violation.key(), List.of()).stream())
            .toList();
    if (keys.stream().anyMatch(grid::isMistaken)) {
      return;
    }
    List<Origin> origins =
        keys.stream()
            .map(grid.settings()::get)
            .filter(Objects::nonNull)
            .map(Setting::origin)
            .toList();
    if (examined.add(List.of(violation.key(), origins))) {
      Origin origin = origins.isEmpty() ? grid.origin() : origins.get(0);
      List<String> others = origins.stream().distinct().skip(1).map(Origin::toString).toList();
      problems.add(
          origin, violation + (others.isEmpty() ? "" : "; see also " + String.join(", ", others)));
    }
  }

  /**
   * Checks a field's formulas, and gives them as they are stored. A named field needs the user's
   * jar, so it is left to the commands that load jars.
   */
  private Parameters withCheckedField(Grid grid, Parameters point) {
    List<Object> field = List.of(point.field(), point.box(), point.winding());
    try {
      return point.field().isEmpty() || mistakenFields.contains(field)
          ? point
          : UserField.revised(point);
    } catch (IllegalArgumentException e) {
      mistakenFields.add(field);
      String message = String.valueOf(e.getMessage());
      String key = Keys.OF_A_RUN.stream().filter(message::startsWith).findFirst().orElse(INITIAL);
      problems.add(grid.originOf(key), message);
      return point;
    }
  }

  private void checkSchedule(Grid grid, Parameters point) {
    try {
      KappaSchedule.of(point).check();
    } catch (IllegalArgumentException e) {
      if (examined.add(List.of(Parameter.SCHEDULE_KAPPA, point.text(Parameter.SCHEDULE_KAPPA)))) {
        problems.add(grid.originOf(Parameter.SCHEDULE_KAPPA.key()), String.valueOf(e.getMessage()));
      }
    }
  }

  /** Takes the sides that a file gives, which the configuration may only repeat. */
  private void setBox(
      Grid grid, ParticleFile file, Map<Parameter, Object> values, Parameters.Builder builder) {
    file.sides()
        .forEach(
            (side, length) -> {
              double given = (Double) values.getOrDefault(side, length);
              builder.set(side, given);
              // A spreadsheet keeps only fifteen digits.
              if (Math.abs(given - length) > 1e-12 * length) {
                problems.add(
                    grid.originOf(side.key()),
                    (side.key() + " differs from the " + Decimals.exact(length))
                        + (" in " + file.path() + "; leave it out"));
              }
            });
  }

  private void checkInBox(ParticleFile file, Parameters point) {
    if (!examined.add(List.of(file.digest(), point.box(), point.text(Parameter.WALLS)))) {
      return;
    }
    Origin origin = new Origin(file.path().toString(), 0);
    Walls.objection(point, file.particles())
        .ifPresent(why -> problems.add(origin, why + "; check walls, box-x, box-y and box-z"));
    int outside = file.wrapped(point);
    if (outside > 0) {
      problems.warn(
          origin,
          "wrapping "
              + Messages.count(outside, "particle")
              + " from outside the box into it; check box-x, box-y and box-z");
    }
  }

  private void noteUse(Parameters point, String key, Setting setting) {
    boolean uses =
        key.equals(PARTICLES)
            ? point.hasParticles() && point.initial() != InitialState.FILE
            : Keys.parameter(key)
                .map(each -> point.uses(each) && !Inheritance.overrules(point, each, setting))
                .orElse(!point.isDeterministic() || setting.count() == 1);
    if (uses || isDefault(key, setting)) {
      used.add(setting);
    }
  }

  /**
   * Whether a setting only restates the default. That gets no warning, since a full parameter
   * listing includes unused ones.
   */
  private static boolean isDefault(String key, Setting setting) {
    return setting instanceof Setting.Numbers numbers
        && numbers.count() == 1
        && Keys.parameter(key)
            .orElseThrow()
            .defaultValue()
            .equals(numbers.values().get(0).doubleValue());
  }

  /**
   * Warns of keys that have no effect. A key set by cases or rows is reported only if none of them
   * uses it.
   */
  private void warnOfIdleKeys() {
    Map<List<Object>, Setting> idle = new LinkedHashMap<>();
    Set<List<Object>> active = new HashSet<>();
    layers.forEachSetting(
        (key, setting) -> {
          List<Object> place = List.of(key, layers.isTopLevel(setting));
          if (used.contains(setting)) {
            active.add(place);
          } else {
            idle.putIfAbsent(place, setting);
          }
        });
    idle.keySet().removeAll(active);
    idle.forEach(
        (place, setting) ->
            problems.warn(
                setting.origin(),
                place.get(0)
                    + " has no effect: "
                    + (inForce.contains(setting)
                        ? whyUnused(place.get(0))
                        : "every case or point replaces it")));
  }

  private static String whyUnused(Object key) {
    return UNUSED_BY_A_SOLVER.getOrDefault(key, "no initial state that it applies to uses it");
  }
}
