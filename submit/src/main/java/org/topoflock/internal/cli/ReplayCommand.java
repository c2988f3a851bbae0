package org.topoflock.internal.cli;

import java.io.IOException;
import java.io.PrintWriter;
import java.util.Optional;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import org.topoflock.internal.cli.options.EngineOptions;
import org.topoflock.internal.cli.options.JarOptions;
import org.topoflock.internal.cli.options.RunIds;
import org.topoflock.internal.cli.options.ThreadOptions;
import org.topoflock.internal.cli.options.WindowOptions;
import org.topoflock.internal.cli.terminal.RunProgress;
import org.topoflock.internal.cli.terminal.Warnings;
import org.topoflock.internal.extension.NamedField;
import org.topoflock.internal.initial.UserField;
import org.topoflock.internal.input.BadInputException;
import org.topoflock.internal.input.Messages;
import org.topoflock.internal.snapshot.Replay;
import org.topoflock.internal.snapshot.SnapshotSettings;
import org.topoflock.internal.store.Store;
import org.topoflock.internal.store.runs.Provenance;
import org.topoflock.internal.store.runs.RunFiles;
import org.topoflock.internal.store.runs.StoredRun;
import org.topoflock.internal.store.runs.UnsoundFileException;
import org.topoflock.model.Parameter;
import org.topoflock.model.Parameters;
import org.topoflock.simulation.Device;
import org.topoflock.simulation.EngineKind;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(
    name = "replay",
    description = {
      "Simulates a stored run again with snapshots on, and checks it.",
      "It records 20000 particles unless told otherwise. Every sample must equal the stored one, bit for bit, as it does on either fast engine of any machine."
    },
    footer = {
      "  topoflock replay results 3fa9",
      "  topoflock replay results 3fa9 --from 8 --to 14 --every 0.02 --particles all"
    })
final class ReplayCommand implements Callable<Integer> {
  private static final int DEFAULT_PARTICLES = 20_000;

  @Spec private CommandSpec command;
  @Mixin private WindowOptions window;

  @Option(
      names = "--every",
      paramLabel = "TIME",
      description = "The time between snapshots. Default: the run's sample-every.")
  private @Nullable Double every;

  @Mixin private EngineOptions engine;
  @Mixin private ThreadOptions threads;

  @Mixin private JarOptions jars;

  @Override
  public Integer call() throws IOException {
    int threadCount = threads.count();
    Store store = Store.open(window.store());
    StoredRun stored = read(store);
    Optional<String> obstacle = stored.provenance().whyUnrepeatable();
    if (obstacle.isPresent()) {
      throw new BadInputException(
          "Run " + stored.run().id() + " cannot be replayed: " + obstacle.get() + ".");
    }
    jars.load();
    checkField(stored.run().parameters());
    SnapshotSettings settings = settings(stored);
    Device device = device(stored);
    PrintWriter err = command.commandLine().getErr();
    Parameters run = stored.run().parameters();
    String id = stored.run().id();
    err.println(
        "Replaying " + id + " with " + device + ": " + run + " seed=" + stored.run().seed());
    Replay.Result result;
    try (RunProgress progress = new RunProgress(err)) {
      result =
          new Replay(store, stored, device, settings)
              .play(new Replay.Window(window.from(), window.to()), threadCount, progress::show);
    }
    if (result.departure().isPresent()) {
      err.println(
          "error: the replay departs from the stored run: "
              + result.departure().get()
              + ". "
              + causeOfDeparture(stored, device)
              + ". The store keeps "
              + Messages.count(result.snapshots(), "snapshot")
              + " up to the last equal sample.");
      return Main.FAILED;
    }
    command
        .commandLine()
        .getOut()
        .println(
            "All "
                + result.matched()
                + " samples equal the stored ones. Run "
                + id
                + " has "
                + Messages.count(result.snapshots(), "snapshot")
                + " of "
                + settings.count(run)
                + " particles from this replay.");
    err.println(
        "To view them: topoflock export '" + window.store() + "' " + id + " --out " + id + ".xyz");
    return Main.DONE;
  }

  private static String causeOfDeparture(StoredRun stored, Device device) {
    Provenance then = stored.provenance();
    NamedField field = NamedField.of(stored.run().parameters()).orElse(null);
    if (field != null
        && Provenance.of(device, 0).maker().equals(then.maker())
        && !field.withoutCode().asLoaded().equals(field)) {
      return "The class of the initial field "
          + field.name()
          + " has changed since that run; give the jar that it was made with";
    }
    return "That run was computed by "
        + then.maker()
        + " with topoflock "
        + then.programVersion()
        + ", and repeats only on the same";
  }

  private StoredRun read(Store store) throws IOException {
    String name =
        RunFiles.nameOf(RunIds.match(window.runId(), store.runs().ids(), store.location()));
    try {
      return store.runs().read(name, RunFiles.Outlines.SKIP);
    } catch (UnsoundFileException e) {
      throw new IOException(e.getMessage() + "; a sweep simulates it again", e);
    }
  }

  private static void checkField(Parameters run) {
    try {
      run.field().ifPresent(definition -> new UserField(run).check());
    } catch (IllegalArgumentException e) {
      throw new BadInputException(String.valueOf(e.getMessage()));
    }
  }

  private SnapshotSettings settings(StoredRun stored) {
    Parameters run = stored.run().parameters();
    double end = stored.header().endTime();
    if (window.from() > end) {
      throw new BadInputException("--from is past the end of the run, at t = " + end);
    }
    double interval = every == null ? run.get(Parameter.SAMPLE_EVERY) : every;
    if (interval <= 0) {
      throw new BadInputException("--every must be above zero");
    }
    SnapshotSettings settings =
        new SnapshotSettings(interval, window.particles().orElse(DEFAULT_PARTICLES));
    settings
        .objection(run, Math.min(end, window.to()) - window.from())
        .ifPresent(
            reason -> {
              throw new BadInputException("--every " + reason);
            });
    return settings;
  }

  private Device device(StoredRun stored) {
    Provenance then = stored.provenance();
    Device device =
        engine.kind() == EngineKind.AUTO && then.engine() == EngineKind.REFERENCE
            ? Device.choose(EngineKind.REFERENCE)
            : engine.single();
    EngineOptions.requireRoom(device, stored.run().parameters(), 1);
    if (!Provenance.of(device, 0).maker().equals(then.maker())) {
      Warnings.of(command)
          .accept(
              "the run was computed by " + then.maker() + ", so this replay may depart from it");
    }
    return device;
  }
}
