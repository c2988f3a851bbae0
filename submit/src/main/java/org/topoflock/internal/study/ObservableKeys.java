package org.topoflock.internal.study;

import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.topoflock.internal.config.Keys;
import org.topoflock.internal.config.Scalar;
import org.topoflock.internal.config.Section;
import org.topoflock.internal.extension.Observer;
import org.topoflock.internal.input.Messages;
import org.topoflock.internal.input.Spelling;
import org.topoflock.internal.observables.FormulaMean;
import org.topoflock.internal.series.Quantities;
import org.topoflock.internal.store.runs.Columns;
import org.topoflock.internal.sweep.settings.Observables;
import org.topoflock.model.Axis;
import org.topoflock.model.Parameters;
import org.topoflock.model.Turns;

/** Reads {@code observables} and {@code measure}. */
final class ObservableKeys {
  private static final String KEY = "observables";

  /** A name is also that of a folder and of files. */
  private static final int LONGEST_NAME = 60;

  private ObservableKeys() {}

  static Observables read(Section root, List<Parameters> points) {
    Section block = root.section(Keys.MEASURE);
    Map<String, String> formulas = new TreeMap<>();
    for (String name : block.keys()) {
      Optional<String> text = block.scalar(name).map(Scalar::text);
      text.ifPresent(formula -> formulas.put(name, formula));
      text.flatMap(formula -> objectionToName(name).or(() -> objection(name, formula)))
          .ifPresent(why -> block.reject(name, why));
    }
    // A formula needs no mention under observables, but may have one.
    List<String> classes =
        root.names(KEY).stream()
            .filter(name -> formulas.keySet().stream().map(Spelling::plain).noneMatch(name::equals))
            .toList();
    for (String name : classes) {
      if (!Observer.isName(name)) {
        root.reject(KEY, "takes names of letters, digits and dashes, not " + Messages.quote(name));
      }
    }
    Observables observables = new Observables(classes, formulas);
    for (String name : observables.names()) {
      boolean isFormula = formulas.containsKey(name);
      observables
          .find(name)
          .ifPresent(
              observer ->
                  ParticleKeys.check(
                      isFormula ? block : root,
                      isFormula ? name : KEY,
                      isFormula ? "" : "has " + name + ", which ",
                      points,
                      observer::objection));
    }
    return observables;
  }

  /** The columns that the output of {@code run} or the series has without any observable. */
  static Set<String> builtInColumns() {
    Set<String> columns = new HashSet<>(Quantities.BUILT_IN);
    Columns.SCALARS.forEach(column -> columns.add(column.name()));
    Stream.of(Axis.values()).map(Turns::column).forEach(columns::add);
    columns.add(Columns.RUN_ID);
    return columns;
  }

  private static Optional<String> objectionToName(String name) {
    if (!Observer.isColumn(name) || name.length() > LONGEST_NAME) {
      String near = Spelling.plain(name).replace('-', '_');
      return Optional.of(
          "names a column, so it takes up to "
              + LONGEST_NAME
              + " lower-case letters, digits and underscores, and starts with a letter"
              + (Observer.isColumn(near) && !near.equals(name) ? "; write measure." + near : ""));
    }
    boolean taken =
        builtInColumns().contains(name)
            || Keys.OF_A_RUN.stream().anyMatch(key -> key.replaceAll("[-.]", "_").equals(name))
            || Observer.namesInUse().contains(name);
    return taken
        ? Optional.of("has the name of a column or an observable; choose another")
        : Optional.empty();
  }

  private static Optional<String> objection(String name, String formula) {
    try {
      FormulaMean.observer(name, formula);
      return Optional.empty();
    } catch (IllegalArgumentException e) {
      return Optional.of(
          formula.isBlank() ? "is empty" : "= " + Messages.quote(formula) + " " + e.getMessage());
    }
  }
}
