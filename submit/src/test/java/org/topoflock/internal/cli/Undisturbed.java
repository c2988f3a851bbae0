package org.topoflock.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import org.topoflock.internal.config.Configuration;
import org.topoflock.internal.design.Design;
import org.topoflock.internal.design.Run;
import org.topoflock.internal.store.Store;
import org.topoflock.internal.store.runs.RunFiles;
import org.topoflock.internal.store.runs.StoredRun;
import org.topoflock.simulation.Device;
import org.topoflock.simulation.Simulation;

/** What a store should hold, computed by the kernel alone in one go. */
final class Undisturbed {
  private Undisturbed() {}

  static Design designOf(Path conf) {
    return Design.read(Configuration.load(conf, List.of()));
  }

  static StoredRun read(Store store, Run run) {
    return store.runs().read(RunFiles.nameOf(run.id()), RunFiles.Outlines.READ);
  }

  /** The time of a run's furthest checkpoint, or zero. */
  static double savedTime(Store store, Run run) {
    return store.checkpoints().within(run).stream()
        .mapToDouble(saved -> run.parameters().timeOf(saved.step()))
        .max()
        .orElse(0);
  }

  static void assertEqualTo(Store store, Path conf, Device device) {
    Design design = designOf(conf);
    assertThat(store.runs().files()).hasSameSizeAs(design.runs());
    for (Run run : design.runs()) {
      try (Simulation simulation = run.start(device, design::fileOf)) {
        assertThat(read(store, run).run()).isEqualTo(run);
        assertThat(read(store, run).samples()).isEqualTo(simulation.run());
      }
    }
  }
}
