package org.topoflock.internal.cli;

import java.io.PrintWriter;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import org.topoflock.internal.cli.options.SparkSettings;
import org.topoflock.internal.cli.terminal.Warnings;
import org.topoflock.internal.design.Run;
import org.topoflock.internal.store.Status;
import org.topoflock.internal.store.Store;
import org.topoflock.internal.store.runs.RunFiles.Depth;
import org.topoflock.internal.store.runs.UnsoundFile;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code status}: reads a store and changes nothing. */
@Command(
    name = "status",
    description = "Shows the runs that are done, in progress and failed. A sweep may be running.",
    footer = {"  topoflock status results/quickstart", "  topoflock status --all hdfs://nn/mills"})
final class StatusCommand implements Runnable {
  private static final int MOST_LISTED = 20;

  @Spec private CommandSpec command;

  @Parameters(paramLabel = "DIR", description = "The store.")
  private String location;

  @Option(names = "--all", description = "List more than " + MOST_LISTED + " runs of each kind.")
  private boolean all;

  @Option(
      names = "--verify",
      description = "Read every page of every run, even of those that a sweep has checked.")
  private boolean verify;

  @Mixin private SparkSettings settings;

  @Override
  public void run() {
    settings.apply();
    Status status = Status.of(Store.open(location), verify ? Depth.CONTENTS : Depth.FOOTERS);
    PrintWriter out = command.commandLine().getOut();
    out.printf(
        Locale.ROOT,
        "%d done, %d in progress, %d failed, %d to do%n",
        status.done(),
        status.inProgress().size(),
        status.failed().size(),
        status.toDo());
    out.printf(Locale.ROOT, "The stored runs took %.1f s in all.%n", status.wallSeconds());
    list(
        "In progress",
        status.inProgress(),
        beat -> describe(beat.run(), beat.time()) + " on " + beat.host());
    list(
        "Failed, and tried again by the next sweep",
        status.failed(),
        failure ->
            describe(failure.run())
                + "\n    on "
                + failure.host()
                + " at "
                + failure.when().truncatedTo(ChronoUnit.SECONDS)
                + ": "
                + failure.reason());
    list(
        "Done, but ended early by their solver",
        status.brokenDown(),
        run ->
            describe(run.run(), run.endTime()) + "\n    because " + run.provenance().breakdown());
    list(
        "To do, from a checkpoint",
        status.resumable(),
        saved -> describe(saved.run(), saved.time()));
    status.misdated().stream()
        .map(
            beat ->
                "the heartbeat of run "
                    + beat.run().id()
                    + " shows "
                    + beat.when().truncatedTo(ChronoUnit.SECONDS)
                    + ", so the clock of "
                    + beat.host()
                    + " or of this machine is wrong; the run is not counted as in progress")
        .forEach(Warnings.of(command));
    status.unsound().stream().map(UnsoundFile::warning).forEach(Warnings.of(command));
    if (status.staleParameters()) {
      Warnings.of(command).accept("parameters.parquet is out of date; analyze writes it again");
    }
  }

  private <T> void list(String heading, List<T> items, Function<T, String> line) {
    PrintWriter out = command.commandLine().getOut();
    if (!items.isEmpty()) {
      out.println();
      out.println(heading + ":");
    }
    int shown = all ? items.size() : Math.min(MOST_LISTED, items.size());
    items.subList(0, shown).forEach(item -> out.println("  " + line.apply(item)));
    if (shown < items.size()) {
      out.println("  and " + (items.size() - shown) + " more, which --all lists");
    }
  }

  private static String describe(Run run) {
    return run.id() + "  " + run.parameters() + " seed=" + run.seed();
  }

  private static String describe(Run run, double time) {
    double duration = run.parameters().duration();
    int percent = duration == 0 ? 0 : (int) (100 * time / duration);
    return describe(run) + "  at t = " + time + " (" + percent + "%)";
  }
}
