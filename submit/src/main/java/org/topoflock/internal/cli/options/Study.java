package org.topoflock.internal.cli.options;

import java.util.Optional;
import org.topoflock.internal.adaptive.EarlyStop;
import org.topoflock.internal.adaptive.SeedTarget;
import org.topoflock.internal.config.Configuration;
import org.topoflock.internal.design.Design;
import org.topoflock.internal.ensemble.AnalysisSettings;
import org.topoflock.internal.snapshot.SnapshotSettings;
import org.topoflock.internal.sweep.task.CheckpointSettings;

/** A whole configuration. Every command reads every block, so that all find the same mistakes. */
public record Study(
    Configuration configuration,
    Design design,
    CheckpointSettings checkpoint,
    AnalysisSettings analysis,
    Optional<EarlyStop> earlyStop,
    Optional<SeedTarget> target,
    Optional<SnapshotSettings> snapshots) {
  public static Study read(Configuration configuration) {
    Design design = Design.read(configuration);
    AnalysisSettings analysis = AnalysisSettings.read(configuration.root());
    return new Study(
        configuration,
        design,
        CheckpointSettings.read(configuration.root().section("checkpoint")),
        analysis,
        EarlyStop.read(configuration.root(), analysis),
        SeedTarget.read(configuration.root(), design.points().size()),
        SnapshotSettings.read(configuration.root().section("snapshots"), design.points()));
  }
}
