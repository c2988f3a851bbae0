package org.topoflock.internal.study;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.topoflock.internal.continuum.Continuum;
import org.topoflock.internal.design.Design;
import org.topoflock.internal.design.Run;
import org.topoflock.internal.extension.NamedField;
import org.topoflock.internal.extension.Observer;
import org.topoflock.internal.input.BadInputException;
import org.topoflock.internal.store.Store;
import org.topoflock.internal.store.runs.RunFiles;
import org.topoflock.internal.store.runs.RunHeader;
import org.topoflock.internal.store.runs.Survey;
import org.topoflock.model.Parameters;

/** Finds which of a user's classes, and which versions of them, a study means by their names. */
public final class UsersClasses {
  private static final int MOST_REFUSALS = 10;

  private UsersClasses() {}

  /** The study with the classes that are loaded now, which must be there and fit to use. */
  public static Study asLoaded(Study study) {
    List<String> problems = new ArrayList<>();
    Set<String> columns = ObservableKeys.builtInColumns();
    List<Runnable> checks = new ArrayList<>();
    for (String name : study.observables().classes()) {
      checks.add(
          () ->
              Observer.named(name).columns().stream()
                  .filter(column -> !columns.add(column))
                  .forEach(
                      column ->
                          problems.add(
                              study.file()
                                  + ": the observable "
                                  + name
                                  + " has a column "
                                  + column
                                  + ", and that name is taken")));
    }
    fields(study.design().points().stream()).forEach(field -> checks.add(field::asLoaded));
    for (Runnable check : checks) {
      try {
        check.run();
      } catch (IllegalArgumentException e) {
        problems.add(study.file() + ": " + e.getMessage());
      }
    }
    if (!problems.isEmpty()) {
      throw new BadInputException(problems);
    }
    Study loaded = withFields(study, NamedField::asLoaded);
    checkSolvers(loaded);
    return loaded;
  }

  /** A solver without particles can judge a start only once its class is loaded. */
  private static void checkSolvers(Study study) {
    Map<String, Parameters> refused = new LinkedHashMap<>();
    for (Parameters point : study.design().points()) {
      try {
        if (!point.hasParticles()) {
          Continuum.check(point);
        }
      } catch (IllegalArgumentException e) {
        refused.putIfAbsent(String.valueOf(e.getMessage()), point);
      }
    }
    if (!refused.isEmpty()) {
      throw new BadInputException(
          refused.entrySet().stream()
              .limit(MOST_REFUSALS)
              .map(each -> study.file() + ": " + each.getKey() + " (" + each.getValue() + ")")
              .toList());
    }
  }

  /** The study with the versions of its fields that were last swept into a store. Needs no jar. */
  public static Study asSweptInto(Store store, Study study) {
    return withFields(
        study, field -> field.code().isEmpty() ? versionIn(study, store, field) : field);
  }

  private static Study withFields(Study study, UnaryOperator<NamedField> version) {
    Design design = study.design();
    Map<NamedField, NamedField> versions =
        fields(design.points().stream()).stream()
            .collect(Collectors.toMap(field -> field, version));
    // A child keeps the version that its line began with.
    UnaryOperator<Parameters> versioned =
        point ->
            NamedField.of(point)
                .filter(any -> !point.isChild())
                .map(versions::get)
                .map(field -> field.in(point))
                .orElse(point);
    return versions.isEmpty() ? study : study.with(design.withPoints(versioned));
  }

  private static NamedField versionIn(Study study, Store store, NamedField field) {
    List<NamedField> versions =
        versionsOf(field, store.plans().runs(store.studyNames().nameOf(study.source())).stream());
    if (versions.isEmpty()) {
      Survey survey = store.runs().survey(RunFiles.Depth.FOOTERS);
      versions = versionsOf(field, survey.sound().values().stream().map(RunHeader::run));
    }
    if (versions.size() > 1) {
      throw new BadInputException(
          store
              + " has runs of "
              + versions.size()
              + " versions of the field's class. Give field.name one of these, in quotes: "
              + versions.stream().map(NamedField::toString).sorted().toList());
    }
    return versions.isEmpty() ? field : versions.get(0);
  }

  private static List<NamedField> versionsOf(NamedField field, Stream<Run> runs) {
    return fields(runs.map(Run::parameters)).stream()
        .filter(each -> each.name().equals(field.name()))
        .toList();
  }

  private static List<NamedField> fields(Stream<Parameters> points) {
    return points.flatMap(point -> NamedField.of(point).stream()).distinct().toList();
  }
}
