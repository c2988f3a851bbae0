package org.topoflock.internal.cli.options;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import org.topoflock.internal.adaptive.EarlyStop;
import org.topoflock.internal.adaptive.SeedTarget;
import org.topoflock.internal.analysis.Scope;
import org.topoflock.internal.config.Configuration;
import org.topoflock.internal.design.Design;
import org.topoflock.internal.design.Run;
import org.topoflock.internal.design.Selection;
import org.topoflock.internal.ensemble.AnalysisSettings;
import org.topoflock.internal.input.TextFile;
import org.topoflock.internal.snapshot.SnapshotSettings;
import org.topoflock.internal.store.Store;
import org.topoflock.internal.store.records.PlannedRun;
import org.topoflock.internal.store.records.StudyNames;
import org.topoflock.internal.sweep.task.CheckpointSettings;
import org.topoflock.model.Parameters;

/**
 * A whole configuration file. Every command reads every block, so that all find the same mistakes.
 */
public record Study(
    Path file,
    Configuration configuration,
    Design design,
    CheckpointSettings checkpoint,
    AnalysisSettings analysis,
    Optional<EarlyStop> earlyStop,
    Optional<SeedTarget> target,
    Optional<SnapshotSettings> snapshots) {
  /** Reads and checks everything. */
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
            SnapshotSettings.read(configuration.root().section("snapshots"), design.points()));
    configuration.check().forEach(warnings);
    return study;
  }

  /** The file's name without its extension. */
  public String stem() {
    return String.valueOf(file.getFileName()).replaceFirst("(?<=.)\\.[^.]*$", "");
  }

  /** The store of a command that was given none. */
  public String defaultStore() {
    return "results/" + stem();
  }

  /** What a store tells this configuration from others by. */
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
   * The runs of the design, and the seeds that a target has added to them in the plan of this name.
   */
  public Scope scope(Store store, String name, Selection where) {
    Set<Run> runs = new LinkedHashSet<>(design.runs());
    if (target.isPresent()) {
      Set<Parameters> points = Set.copyOf(design.points());
      store.plans().runs(name).stream()
          .filter(run -> points.contains(run.parameters()))
          .forEach(runs::add);
    }
    List<PlannedRun> planned =
        runs.stream().map(run -> new PlannedRun(run, earlyStop.isPresent())).toList();
    return new Scope(Optional.of(new Scope.Study(name, configuration.text(), planned)), where);
  }
}
