package org.topoflock.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.topoflock.internal.cli.options.Study;
import org.topoflock.internal.config.Configuration;
import org.topoflock.internal.design.Run;
import org.topoflock.internal.snapshot.Recorder;
import org.topoflock.internal.store.Store;
import org.topoflock.internal.store.runs.Provenance;
import org.topoflock.internal.store.runs.StoredRun;
import org.topoflock.internal.sweep.task.RunWatcher;
import org.topoflock.simulation.Device;
import org.topoflock.simulation.EngineKind;
import org.topoflock.simulation.Simulation;

/** A user's folder, and commands given in this JVM. */
record CommandRunner(Path folder) {
  static final String SMALL =
      "N = 300\nR = 0.2\nnu = 10\nnu-dt = 0.05\nslices = 10\nduration = 0.5\n";

  record Reply(int status, String out, String err) {
    /** The output of a command that must have succeeded. */
    String output() {
      assertThat(status).as(err).isZero();
      return out;
    }

    /** The message of a command that must have been refused as bad input. */
    String refusal() {
      assertThat(status).as(err).isEqualTo(2);
      assertThat(out).isEmpty();
      assertThat(err).doesNotContain("Exception", "\tat ");
      return err;
    }

    List<String> column(String name) {
      List<List<String>> rows = output().lines().map(row -> List.of(row.split(",", -1))).toList();
      return rows.stream().skip(1).map(row -> row.get(rows.get(0).indexOf(name))).toList();
    }
  }

  static Reply topoflock(Object... arguments) {
    StringWriter out = new StringWriter();
    StringWriter err = new StringWriter();
    String[] words = Arrays.stream(arguments).map(String::valueOf).toArray(String[]::new);
    int status = Main.execute(new PrintWriter(out), new PrintWriter(err), words);
    return new Reply(status, out.toString(), err.toString());
  }

  Path write(String name, String text) throws IOException {
    return Files.writeString(folder.resolve(name), text);
  }

  Path store() {
    return folder.resolve("store");
  }

  /** Stores the first run of a configuration as a sweep would, without starting Spark. */
  StoredRun simulate(Path conf, EngineKind engine) {
    Configuration configuration = Configuration.load(conf, List.of());
    Study study = Study.read(configuration);
    configuration.check();
    Store store = Store.create(store().toString());
    study.design().initialParticles().values().forEach(store.initialParticles()::add);
    Run run = study.design().runs().get(0);
    Device device = Device.choose(engine);
    RunWatcher watcher = study.snapshots().<RunWatcher>map(Recorder::new).orElse(RunWatcher.NONE);
    try (Simulation simulation = run.start(device, store.initialParticles()::read)) {
      watcher.look(store, run, device, simulation, simulation.finished());
      while (!simulation.finished()) {
        watcher.advance(run, simulation);
        watcher.look(store, run, device, simulation, simulation.finished());
      }
      StoredRun stored =
          new StoredRun(run, Provenance.of(engine, device.name(), 0), simulation.samples());
      store.runs().publish(stored);
      return stored;
    }
  }
}
