package org.topoflock.internal.cli.options;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.topoflock.internal.adaptive.EarlyStop;
import org.topoflock.internal.adaptive.SeedTarget;
import org.topoflock.internal.analysis.Scope;
import org.topoflock.internal.config.Configuration;
import org.topoflock.internal.design.Design;
import org.topoflock.internal.design.Run;
import org.topoflock.internal.design.Selection;
import org.topoflock.internal.ensemble.AnalysisSettings;
import org.topoflock.internal.extension.NamedField;
import org.topoflock.internal.extension.Observer;
import org.topoflock.internal.input.BadInputException;
import org.topoflock.internal.input.Messages;
import org.topoflock.internal.input.TextFile;
import org.topoflock.internal.plan.PhysicsWarnings;
import org.topoflock.internal.series.Quantities;
import org.topoflock.internal.snapshot.SnapshotSettings;
import org.topoflock.internal.store.Store;
import org.topoflock.internal.store.records.PlannedRun;
import org.topoflock.internal.store.records.StudyNames;
import org.topoflock.internal.store.runs.Columns;
import org.topoflock.internal.store.runs.RunFiles;
import org.topoflock.internal.store.runs.RunHeader;
import org.topoflock.internal.store.runs.Survey;
import org.topoflock.internal.sweep.task.CheckpointSettings;
import org.topoflock.model.Parameters;

/**
 * A parsed configuration file. Every block is read whichever command loads it, so that all report
 * the same errors.
 */
public record Study(
    Path file,
    Configuration configuration,
    Design design,
    CheckpointSettings checkpoint,
    AnalysisSettings analysis,
    Optional<EarlyStop> earlyStop,
    Optional<SeedTarget> target,
    Optional<SnapshotSettings> snapshots,
    List<String> observables) {
  private static final String OBSERVABLES = "observables";

  /** Reads and checks a configuration, except for the parts that need the user's jars. */
  public static Study load(Path file, List<String> overrides, Consumer<String> warnings) {
    Configuration configuration = Configuration.load(file, overrides);
    Design design = Design.read(configuration);
    AnalysisSettings analysis = AnalysisSettings.read(configuration.root());
    Study study =
        new Study(
            file,
            configuration,
            design,
            CheckpointSettings.read(configuration.root().section("checkpoint")),
            analysis,
            EarlyStop.read(configuration.root(), analysis),
            SeedTarget.read(configuration.root(), design.points().size()),
            SnapshotSettings.read(configuration.root().section("snapshots"), design.points()),
            configuration.root().names(OBSERVABLES));
    study.observables.stream()
        .filter(name -> !Observer.isName(name))
        .forEach(
            name ->
                configuration
                    .root()
                    .reject(
                        OBSERVABLES,
                        "takes names of letters, digits and dashes, not " + Messages.quote(name)));
    configuration.check().forEach(warnings);
    return study;
  }

  /** Checks that the observables and the named fields can be found and are fit to use. */
  public void checkExtensions() {
    List<String> problems = new ArrayList<>();
    Set<String> columns = new HashSet<>(Quantities.BUILT_IN);
    Columns.SCALARS.forEach(column -> columns.add(column.name()));
    columns.add(Columns.RUN_ID);
    List<Runnable> checks = new ArrayList<>();
    for (String name : observables) {
      checks.add(
          () ->
              Observer.named(name).columns().stream()
                  .filter(column -> !columns.add(column))
                  .forEach(
                      column ->
                          problems.add(
                              file
                                  + ": the observable "
                                  + name
                                  + " has a column "
                                  + column
                                  + ", and that name is taken")));
    }
    fields(design.points().stream()).forEach(field -> checks.add(field::asLoaded));
    for (Runnable check : checks) {
      try {
        check.run();
      } catch (IllegalArgumentException e) {
        problems.add(file + ": " + e.getMessage());
      }
    }
    if (!problems.isEmpty()) {
      throw new BadInputException(problems);
    }
  }

  /** The study with another version of each named field. */
  public Study withFields(UnaryOperator<NamedField> version) {
    Map<NamedField, NamedField> versions =
        fields(design.points().stream()).stream()
            .collect(Collectors.toMap(field -> field, version));
    if (versions.isEmpty()) {
      return this;
    }
    Design changed =
        design.withPoints(
            point ->
                NamedField.of(point)
                    .map(versions::get)
                    .map(field -> field.in(point))
                    .orElse(point));
    return new Study(
        file,
        configuration,
        changed,
        checkpoint,
        analysis,
        earlyStop,
        target,
        snapshots,
        observables);
  }

  /** The study with the versions of its fields that were last swept into a store. Needs no jar. */
  public Study asSweptInto(Store store) {
    return withFields(field -> field.code().isEmpty() ? versionIn(store, field) : field);
  }

  private NamedField versionIn(Store store, NamedField field) {
    List<NamedField> versions =
        versionsOf(field, store.plans().runs(store.studyNames().nameOf(source())).stream());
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

  public List<String> physicsWarnings() {
    return PhysicsWarnings.about(design.points(), analysis.thresholds()::endsWithItsRates);
  }

  public List<Observer> observers() {
    return observables.stream().map(Observer::named).toList();
  }

  public PlannedRun planned(Run run) {
    return new PlannedRun(run, earlyStop.isPresent(), observables);
  }

  /** The file's name without its extension. */
  public String stem() {
    return String.valueOf(file.getFileName()).replaceFirst("(?<=.)\\.[^.]*$", "");
  }

  /** The store to use when {@code --out} is not given. */
  public String defaultStore() {
    return "results/" + stem();
  }

  /** The details by which a store tells this configuration from others. */
  public StudyNames.Source source() {
    try {
      return new StudyNames.Source(
          stem(),
          TextFile.isStream(file) ? Optional.empty() : Optional.of(file.toRealPath()),
          configuration.text(),
          design.runs());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /**
   * The runs to analyse: those of the design, plus any seeds that a target has added to the named
   * plan.
   */
  public Scope scope(Store store, String name, Selection where) {
    Set<Run> runs = new LinkedHashSet<>(design.runs());
    if (target.isPresent()) {
      Set<Parameters> points = Set.copyOf(design.points());
      store.plans().runs(name).stream()
          .filter(run -> points.contains(run.parameters()))
          .forEach(runs::add);
    }

    return new Scope(
        Optional.of(
            new Scope.Study(
                name,
                configuration.text(),
                runs.stream().map(this::planned).toList(),
                observables)),
        where);
  }
}
