package org.topoflock.internal.study;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.topoflock.internal.adaptive.EarlyStop;
import org.topoflock.internal.adaptive.SeedTarget;
import org.topoflock.internal.analysis.Scope;
import org.topoflock.internal.branch.StoredParents;
import org.topoflock.internal.config.Configuration;
import org.topoflock.internal.design.Design;
import org.topoflock.internal.design.Run;
import org.topoflock.internal.design.Selection;
import org.topoflock.internal.ensemble.AnalysisSettings;
import org.topoflock.internal.input.TextFile;
import org.topoflock.internal.plan.PhysicsWarnings;
import org.topoflock.internal.snapshot.Recorder;
import org.topoflock.internal.snapshot.SnapshotSettings;
import org.topoflock.internal.store.Store;
import org.topoflock.internal.store.records.StudyNames;
import org.topoflock.internal.sweep.settings.CheckpointSettings;
import org.topoflock.internal.sweep.settings.Observables;
import org.topoflock.internal.sweep.settings.RunWatcher;
import org.topoflock.internal.sweep.settings.SweepSettings;
import org.topoflock.model.Parameters;
import org.topoflock.simulation.DeviceChoice;
import org.topoflock.simulation.EngineKind;

/**
 * A parsed configuration file. Every block is read whichever command loads it, so that all report
 * the same errors.
 */
public record Study(
    Path file,
    Configuration configuration,
    Design design,
    StoredParents parents,
    CheckpointSettings checkpoint,
    AnalysisSettings analysis,
    Optional<EarlyStop> earlyStop,
    Optional<SeedTarget> target,
    Optional<SnapshotSettings> snapshots,
    Observables observables) {

  /** As {@link #load(Path, List, String, Consumer)}, for the default store. */
  public static Study load(Path file, List<String> overrides, Consumer<String> warnings) {
    return load(file, overrides, null, warnings);
  }

  /**
   * Reads and checks a configuration, except for the parts that need the user's jars.
   *
   * @param store where the study's runs go, and so where parents are sought; null for the default
   */
  public static Study load(
      Path file, List<String> overrides, @Nullable String store, Consumer<String> warnings) {
    Configuration configuration = Configuration.load(file, overrides);
    StoredParents parents =
        new StoredParents(configuration, store == null ? defaultStore(file) : store);
    Design design = Design.read(configuration, parents);
    parents.warnIfIdle();
    AnalysisSettings analysis = AnalysisSettings.read(configuration.root());
    Study study =
        new Study(
            file,
            configuration,
            design,
            parents,
            CheckpointSettings.read(configuration.root().section("checkpoint")),
            analysis,
            EarlyStop.read(configuration.root(), analysis),
            SeedTarget.read(configuration.root(), design.points().size()),
            SnapshotSettings.read(configuration.root().section("snapshots"), design.points()),
            ObservableKeys.read(configuration.root(), design.points()));
    if (study.snapshots.isPresent()) {
      ParticleKeys.check(
          configuration.root(),
          "snapshots",
          "",
          design.points(),
          point -> Optional.of("needs particles").filter(any -> !point.hasParticles()));
    }
    configuration.check().forEach(warnings);
    return study;
  }

  Study with(Design other) {
    return new Study(
        file,
        configuration,
        other,
        parents,
        checkpoint,
        analysis,
        earlyStop,
        target,
        snapshots,
        observables);
  }

  public List<String> physicsWarnings() {
    return PhysicsWarnings.about(design.points(), analysis.thresholds()::endsWithItsRates);
  }

  /** How its runs are simulated, on whichever devices are best. */
  public SweepSettings settings() {
    return new SweepSettings(
        DeviceChoice.of(EngineKind.AUTO),
        checkpoint,
        earlyStop.orElse(null),
        snapshots.<RunWatcher>map(Recorder::new).orElse(RunWatcher.NONE),
        observables,
        parents.source().orElse(null));
  }

  /** The file's name without its extension. */
  public String stem() {
    return stem(file);
  }

  private static String stem(Path file) {
    return String.valueOf(file.getFileName()).replaceFirst("(?<=.)\\.[^.]*$", "");
  }

  /** The store to use when {@code --out} is not given. */
  public String defaultStore() {
    return defaultStore(file);
  }

  private static String defaultStore(Path file) {
    return "results/" + stem(file);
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
                runs.stream().map(settings()::plan).toList(),
                observables.names())),
        where);
  }
}
