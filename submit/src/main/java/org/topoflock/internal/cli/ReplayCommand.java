package org.topoflock.internal.cli;

import java.io.IOException;
import java.io.PrintWriter;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import org.topoflock.internal.cli.options.ReplayOptions;
import org.topoflock.internal.cli.options.WindowOptions;
import org.topoflock.internal.cli.terminal.RunProgress;
import org.topoflock.internal.input.Messages;
import org.topoflock.internal.snapshot.Replay;
import org.topoflock.internal.snapshot.SnapshotSettings;
import org.topoflock.internal.store.Store;
import org.topoflock.internal.store.runs.StoredRun;
import org.topoflock.model.Parameter;
import org.topoflock.model.Parameters;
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

  @Mixin private ReplayOptions replays;

  @Override
  public Integer call() throws IOException {
    Store store = Store.open(window.store());
    StoredRun stored = window.run(store);
    Parameters run = stored.run().parameters();
    String id = stored.run().id();
    window.requireParticlesIfCounted(run);
    SnapshotSettings settings =
        window.settings(
            stored, every == null ? run.get(Parameter.SAMPLE_EVERY) : every, DEFAULT_PARTICLES);
    List<Long> stops = settings.steps(run, window.from(), window.to(stored));
    Replay replay = replays.prepare(store, stored);
    PrintWriter err = command.commandLine().getErr();
    Replay.Result result;
    try (RunProgress progress = new RunProgress(err)) {
      result =
          run.hasParticles()
              ? replay.record(stops, settings, progress::show)
              : replay.play(stops, now -> {}, progress::show);
    }
    String snapshots = Messages.count(result.snapshots(), "snapshot");
    if (result.departure().isPresent()) {
      String kept = " The store keeps " + snapshots + " up to the last equal sample.";
      err.println("error: " + result.departure().get() + "." + (run.hasParticles() ? kept : ""));
      return Main.FAILED;
    }
    String recorded =
        run.hasParticles()
            ? snapshots + " of " + settings.count(run) + " particles from this replay"
            : "no particles to record";
    command
        .commandLine()
        .getOut()
        .println(
            "All %s samples equal the stored ones. Run %s has %s."
                .formatted(result.matched(), id, recorded));
    if (run.hasParticles()) {
      err.println(
          "To export them: topoflock export '%s' %s --out %s.xyz"
              .formatted(window.store(), id, id));
    }
    return Main.DONE;
  }
}
