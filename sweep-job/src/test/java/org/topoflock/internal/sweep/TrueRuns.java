package org.topoflock.internal.sweep;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.topoflock.internal.design.Run;
import org.topoflock.internal.observables.DensityContrast;
import org.topoflock.internal.store.Checkpoints;
import org.topoflock.internal.store.Store;
import org.topoflock.internal.store.runs.Observation;
import org.topoflock.internal.store.runs.StoredRun;
import org.topoflock.model.Parameter;
import org.topoflock.model.Parameters;
import org.topoflock.model.Particles;
import org.topoflock.model.Sample;
import org.topoflock.simulation.Device;
import org.topoflock.simulation.EngineKind;
import org.topoflock.simulation.Simulation;

/** Holds a store's files to what the kernel alone computes for their run. */
final class TrueRuns {
  private record Moment(long seed, EngineKind engine, double time) {}

  private record State(Sample sample, Particles particles) {}

  private final Map<Moment, State> known = new HashMap<>();

  static Run run(double duration, long seed) {
    return new Run(
        Parameters.builder()
            .set(Parameter.PARTICLES, 50)
            .set(Parameter.RADIUS, 0.2)
            .set(Parameter.NU_DT, 0.5)
            .set(Parameter.SLICES, 10)
            .set(Parameter.DURATION, duration)
            .build(),
        seed);
  }

  /** Returns how many files beside the run's own it has checked. */
  int check(Store store, Path folder, StoredRun stored) throws IOException {
    Run run = stored.run();
    EngineKind engine = stored.provenance().engine();
    for (Sample sample : stored.samples()) {
      assertThat(sample).isEqualTo(at(run, engine, sample.time()).sample);
    }

    int files = 0;
    for (String path :
        List.of(
            "observables/density/" + run.id() + ".parquet",
            Checkpoints.pathOfObservation(run, "density"))) {
      if (Files.exists(folder.resolve(path))) {
        files++;
        for (double[] row : store.observations().readFile("density", path).orElseThrow().rows()) {
          State then = at(run, engine, row[0]);
          double[] values =
              new DensityContrast().measure(run.parameters(), then.sample, then.particles);
          assertThat(row).as(path).containsExactly(Observation.row(then.sample, values));
        }
      }
    }
    for (long step : steps(folder.resolve("snapshots/" + run.id()))) {
      files++;
      Particles held = store.snapshots(run.id()).read(step, Integer.MAX_VALUE).particles();
      Particles whole = at(run, engine, run.parameters().timeOf(step)).particles;
      assertThat(held.orientation(0)).as("snapshot %d", step).isEqualTo(whole.orientation(0));
    }
    for (long step : steps(folder.resolve("checkpoints/" + run.id()))) {
      files++;
      Run upTo = run(run.parameters().timeOf(step), run.seed());
      try (Simulation resumed =
          store
              .checkpoints()
              .resume(
                  upTo, Device.choose(engine), any -> true, warning -> assertThat(warning).isNull())
              .orElseThrow()
              .simulation()) {
        assertThat(resumed.particles().digest())
            .isEqualTo(at(run, engine, upTo.parameters().duration()).particles.digest());
      }
    }
    return files;
  }

  private static List<Long> steps(Path folder) throws IOException {
    if (!Files.exists(folder)) {
      return List.of();
    }
    try (Stream<Path> files = Files.list(folder)) {
      return files
          .map(file -> file.getFileName().toString())
          .filter(name -> name.matches("\\d{10}\\..*"))
          .map(name -> Long.valueOf(name.substring(0, 10)))
          .toList();
    }
  }

  private State at(Run run, EngineKind engine, double time) {
    return known.computeIfAbsent(
        new Moment(run.seed(), engine, time),
        moment -> {
          try (Simulation simulation =
              Simulation.start(
                  run(time, run.seed()).parameters(), run.seed(), Device.choose(engine))) {
            List<Sample> samples = simulation.run();
            return new State(samples.get(samples.size() - 1), simulation.particles());
          }
        });
  }
}
