package org.topoflock.internal.cli;

import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.topoflock.internal.cli.options.ReplayOptions;
import org.topoflock.internal.cli.options.SliceOptions;
import org.topoflock.internal.cli.options.WindowOptions;
import org.topoflock.internal.cli.terminal.RunProgress;
import org.topoflock.internal.cli.terminal.Warnings;
import org.topoflock.internal.input.BadInputException;
import org.topoflock.internal.input.Messages;
import org.topoflock.internal.snapshot.Replay;
import org.topoflock.internal.store.Store;
import org.topoflock.internal.store.runs.StoredRun;
import org.topoflock.internal.store.snapshots.Frame;
import org.topoflock.internal.store.snapshots.Snapshots;
import org.topoflock.internal.view.History;
import org.topoflock.internal.view.Medium;
import org.topoflock.internal.view.Scene;
import org.topoflock.internal.view.Slice;
import org.topoflock.internal.view.page.Page;
import org.topoflock.internal.view.picture.Figure;
import org.topoflock.internal.view.picture.Film;
import org.topoflock.model.Parameters;
import org.topoflock.simulation.Simulation;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(
    name = "view",
    description = {
      "Shows a stored run as a page that plays it, a figure or a film.",
      "It reads the run's snapshots if they hold the moments, and otherwise replays it. It writes"
          + " nothing to the store."
    },
    footer = {
      "  topoflock view results 3fa9",
      "  topoflock view results 3fa9 --from 8 --to 14 --every 1 --out strip.png",
      "  topoflock view results 3fa9 --time 10 --show heading --slice x --out one.png",
      "  topoflock view results 3fa9 --out film.gif"
    })
final class ViewCommand implements Callable<Integer> {
  private static final int DEFAULT_PARTICLES = 20_000;
  private static final int LEAST_WIDTH = 320;
  private static final int MOST_WIDTH = 5000;

  @Spec private CommandSpec command;
  @Mixin private WindowOptions window;

  @Option(
      names = "--every",
      paramLabel = "TIME",
      description =
          "The time between moments. Default: the run's sample-every, or what gives at most about 200 moments, or 9 in a figure.")
  private @Nullable Double every;

  @Option(names = "--time", paramLabel = "TIME", description = "Only the moment at this time.")
  private @Nullable Double time;

  @Option(
      names = "--out",
      paramLabel = "FILE",
      description = "Ends in .html, .png or .gif. Default: RUN_ID.html.")
  private @Nullable Path file;

  @Mixin private SliceOptions slices;

  @Option(
      names = "--width",
      paramLabel = "PIXELS",
      description =
          "Of a film (default 960), or of a figure (default 2126, which is 300 dpi at 18 cm).")
  private @Nullable Integer width;

  @Option(
      names = "--replay",
      description = "Replay even if there are snapshots, to have the field of all the particles.")
  private boolean replayAnyway;

  @Mixin private ReplayOptions replays;

  @Override
  public Integer call() throws IOException {
    window.requireNoSpanBeside(time);
    ViewFormat format = file == null ? ViewFormat.HTML : ViewFormat.of(file);
    if (width != null && (format == ViewFormat.HTML || width < LEAST_WIDTH || width > MOST_WIDTH)) {
      throw new BadInputException(
          "--width is for a figure or a film, and goes from " + LEAST_WIDTH + " to " + MOST_WIDTH);
    }
    Store store = Store.open(window.store());
    StoredRun stored = window.run(store);
    Parameters run = stored.run().parameters();
    window.requireParticlesIfCounted(run);
    Path path = file == null ? Path.of(stored.run().id() + ".html") : file;
    OutputFile output = new OutputFile(path);
    Slice slice = slices.in(run.box());
    Snapshots snapshots = store.snapshots(stored.run().id());
    ViewTimes times = new ViewTimes(stored, format, every);
    List<Long> wanted = time == null ? times.in(window) : List.of(times.at(time));
    List<Long> held = replayAnyway ? List.of() : times.heldFor(wanted, snapshots, err()::println);
    List<Long> steps = held.isEmpty() ? wanted : held;

    String about = run + " seed=" + stored.run().seed() + "\n" + source(snapshots, held, run);
    History history = History.of(stored);
    Medium medium =
        switch (format) {
          case HTML ->
              new Page(
                  history,
                  slice,
                  steps.size(),
                  about,
                  window.particles().orElse(DEFAULT_PARTICLES));
          case PNG -> new Figure(history, slice, steps.size(), width == null ? 2126 : width);
          case GIF -> new Film(history, slice, steps.size(), width == null ? 960 : width);
        };
    if (held.isEmpty()) {
      replay(store, stored, steps, medium::add);
    } else {
      replays.loadField(run);
      read(snapshots, run, steps, medium::add);
    }
    output.write(medium::writeTo);
    err()
        .println(
            "Wrote a "
                + format.noun
                + " of "
                + Messages.count(steps.size(), "moment")
                + ", "
                + times.span(steps)
                + ": "
                + path);
    return Main.DONE;
  }

  /** Says what the field is made from, and warns if that makes it coarser than it could be. */
  private String source(Snapshots snapshots, List<Long> held, Parameters run) throws IOException {
    if (!run.hasParticles()) {
      return "The field and its defects are those of the solver's grid.";
    }
    int fewest = run.particles();
    for (long step : held) {
      fewest = Math.min(fewest, snapshots.header(step).count());
    }
    if (fewest == run.particles()) {
      return "The field and its defects are those of all the particles.";
    }
    String caution =
        "snapshots hold "
            + fewest
            + " of the "
            + run.particles()
            + " particles, so the field may be coarser and lack defects";
    Warnings.of(command).accept("the " + caution + "; --replay uses them all");
    return "The " + caution + ".";
  }

  private void read(Snapshots snapshots, Parameters run, List<Long> steps, Consumer<Scene> show)
      throws IOException {
    try (RunProgress progress = new RunProgress(err())) {
      for (int i = 0; i < steps.size(); i++) {
        Frame frame = snapshots.read(steps.get(i), Integer.MAX_VALUE);
        show.accept(Scene.of(run, frame.header().time(), frame.particles()));
        progress.show((i + 1.0) / steps.size());
      }
    }
  }

  private void replay(Store store, StoredRun stored, List<Long> steps, Consumer<Scene> show)
      throws IOException {
    Replay replay = replays.prepare(store, stored);
    Parameters run = stored.run().parameters();
    try (RunProgress progress = new RunProgress(err())) {
      Optional<String> departure =
          replay.play(steps, now -> show.accept(sceneOf(run, now)), progress::show).departure();
      if (departure.isPresent()) {
        throw new IOException(departure.get() + ". Nothing was written.");
      }
    }
  }

  private static Scene sceneOf(Parameters run, Simulation now) {
    return now.distribution()
        .map(swarm -> Scene.of(run, now.time(), swarm))
        .orElseGet(() -> Scene.of(run, now.time(), Frame.particlesOf(now, run)));
  }

  private PrintWriter err() {
    return command.commandLine().getErr();
  }
}
