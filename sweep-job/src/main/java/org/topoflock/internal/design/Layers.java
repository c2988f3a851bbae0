package org.topoflock.internal.design;

import com.typesafe.config.ConfigList;
import com.typesafe.config.ConfigObject;
import com.typesafe.config.ConfigValue;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.stream.Stream;
import org.topoflock.internal.config.Configuration;
import org.topoflock.internal.config.Keys;
import org.topoflock.internal.config.Limits;
import org.topoflock.internal.config.Section;
import org.topoflock.internal.config.Sources;
import org.topoflock.internal.input.Origin;
import org.topoflock.internal.input.Problems;

/** Combines the top-level settings, the cases and the rows of the points table into grids. */
final class Layers {
  private final Section root;
  private final Problems problems;
  private final Overlay nothing;
  private final int sobol;
  private final Map<String, Setting> top;
  private final List<Overlay> cases;
  private final List<Overlay> rows;

  Layers(Configuration configuration) {
    root = configuration.root();
    problems = configuration.problems();
    Sources sources = configuration.sources();
    nothing = new Overlay(sources.whole(), Map.of());
    SettingReader reader = new SettingReader(sources, problems, root.has(Keys.SOBOL));
    sobol = (int) root.wholeNumber(Keys.SOBOL, 1, 1, Limits.RUNS);
    top = reader.block(root);
    cases = root.value(Keys.CASES).map(list -> cases(list, reader)).orElse(List.of(nothing));
    rows = root.has(Keys.POINTS) ? rows(sources, reader) : List.of(nothing);
  }

  /**
   * One grid for each pair of case and row. Records an error and returns none if there are too many
   * runs.
   */
  List<Grid> grids() {
    if ((long) cases.size() * rows.size() > Limits.RUNS) {
      root.reject(Keys.CASES, "and points together pass the limit of " + Limits.RUNS + " runs");
      return List.of();
    }
    List<Grid> grids = new ArrayList<>();
    double runs = 0;
    for (Overlay overlay : cases) {
      for (Overlay row : rows) {
        Grid grid = grid(overlay, row);
        runs += grid.size();
        if (runs > Limits.RUNS) {
          tooMany(grid, runs);
          return List.of();
        }
        grids.add(grid);
      }
    }
    if (root.has(Keys.SOBOL) && problems.count() == 0) {
      if (grids.stream().noneMatch(Grid::isSampled)) {
        root.warn(Keys.SOBOL, "has no effect: no range is given as only {from, to}");
      }
    }
    return grids;
  }

  /** Visits every setting, except those of cases and rows that {@code --set} overrides. */
  void forEachSetting(BiConsumer<String, Setting> action) {
    top.forEach(action);
    Stream.concat(cases.stream(), rows.stream())
        .flatMap(overlay -> overlay.settings().entrySet().stream())
        .filter(entry -> !isOverridden(entry.getKey()))
        .forEach(entry -> action.accept(entry.getKey(), entry.getValue()));
  }

  boolean isTopLevel(Setting setting) {
    return top.containsValue(setting);
  }

  private Grid grid(Overlay overlay, Overlay row) {
    Map<String, Setting> settings = new LinkedHashMap<>(top);
    for (Overlay layer : List.of(overlay, row)) {
      layer
          .settings()
          .forEach(
              (key, setting) -> {
                if (!isOverridden(key)) {
                  settings.put(key, setting);
                }
              });
    }
    for (String key : overlay.settings().keySet()) {
      if (row.settings().containsKey(key)) {
        problems.add(overlay.origin(), key + " is set both by this case and by the points table");
      }
    }
    return new Grid(row.equals(nothing) ? overlay.origin() : row.origin(), settings, sobol);
  }

  private boolean isOverridden(String key) {
    Setting setting = top.get(key);
    return setting != null && Sources.isOverride(setting.origin());
  }

  private void tooMany(Grid grid, double runs) {
    Optional<Map.Entry<String, Setting>> widest =
        grid.settings().entrySet().stream()
            .max(Comparator.comparingLong(entry -> entry.getValue().count()));
    problems.add(
        widest.map(entry -> entry.getValue().origin()).orElse(grid.origin()),
        String.format(
                Locale.ROOT,
                "the sweep has at least %.0f runs, and the limit is %d",
                runs,
                Limits.RUNS)
            + widest
                .map(
                    entry ->
                        "; " + entry.getKey() + " takes " + entry.getValue().count() + " values")
                .orElse(""));
  }

  private List<Overlay> cases(ConfigValue value, SettingReader reader) {
    if (!(value instanceof ConfigList list) || list.isEmpty()) {
      root.reject(Keys.CASES, "must list at least one block, as in [{winding = 2, box-z = 2}]");
      return List.of();
    }
    List<Overlay> found = new ArrayList<>();
    for (ConfigValue item : list) {
      Origin origin = Sources.origin(item);
      if (item instanceof ConfigObject object) {
        Section block = new Section("", object, origin, problems);
        found.add(new Overlay(origin, reader.block(block)));
        block.flagUnreadKeys((path, where) -> false);
      } else {
        problems.add(origin, "cases must list blocks, as in [{winding = 2, box-z = 2}]");
      }
    }
    return found;
  }

  private List<Overlay> rows(Sources sources, SettingReader reader) {
    Origin origin = root.originOf(Keys.POINTS);
    return root.scalar(Keys.POINTS)
        .flatMap(name -> sources.locate(Keys.POINTS, name.text(), origin))
        .map(path -> PointsTable.read(path, origin, reader, problems))
        .orElse(List.of());
  }
}
