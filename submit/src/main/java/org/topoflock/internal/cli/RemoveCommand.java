package org.topoflock.internal.cli;

import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.topoflock.internal.cli.options.WhereOptions;
import org.topoflock.internal.cli.terminal.Warnings;
import org.topoflock.internal.design.Selection;
import org.topoflock.internal.input.BadInputException;
import org.topoflock.internal.input.Messages;
import org.topoflock.internal.input.RunIds;
import org.topoflock.internal.store.SetAside;
import org.topoflock.internal.store.Store;
import org.topoflock.internal.store.runs.RunFiles;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
    name = "remove",
    description = {
      "Moves runs out of a store, to its set-aside folder.",
      "Nothing is deleted, and merge brings them back."
    },
    footer = {
      "  topoflock remove results 3fa9 77c0",
      "  topoflock remove results --where 'kappa=[5, 10]' --where engine=opencl --dry-run"
    })
final class RemoveCommand implements Runnable {
  @Spec private CommandSpec command;

  @Parameters(index = "0", paramLabel = "DIR", description = "The store.")
  private String location;

  @Parameters(
      index = "1..*",
      paramLabel = "RUN_ID",
      description = "Runs, or the starts of their ids.")
  private List<String> given = new ArrayList<>();

  @Mixin private WhereOptions where;

  @Option(names = "--dry-run", description = "List the runs, and move nothing.")
  private boolean dryRun;

  @Override
  public void run() {
    Selection selection = where.selection();
    if (given.isEmpty() && selection.isAll()) {
      throw new BadInputException("name the runs to remove, by their ids or with --where");
    }
    Store store = Store.open(location);
    if (!dryRun) {
      // A longer copy that a killed sweep left would otherwise bring the run back.
      store.runs().finishReplacements();
    }
    List<String> stored = store.runs().ids();
    List<String> named =
        given.isEmpty()
            ? stored
            : given.stream()
                .map(id -> RunIds.match(id, stored, store.location()))
                .distinct()
                .toList();
    Map<String, Selection.Candidate> sound = new LinkedHashMap<>();
    for (String id : named) {
      store
          .runs()
          .header(id, RunFiles.Depth.FOOTERS)
          .ifPresentOrElse(
              header ->
                  sound.put(
                      id,
                      new Selection.Candidate(header.run(), header.provenance().engine().key())),
              () -> {
                if (!selection.isAll()) {
                  Warnings.of(command)
                      .accept(id + " in runs/ is no sound run, so --where cannot pick it");
                }
              });
    }
    List<String> ids =
        selection.isAll()
            ? named
            : sound.keySet().stream()
                .filter(id -> selection.picks(Objects.requireNonNull(sound.get(id))))
                .toList();
    if (ids.isEmpty()) {
      throw selection.matchesNothing(
          given.isEmpty() ? store.location() : "those named", sound.values());
    }
    PrintWriter out = command.commandLine().getOut();
    for (String id : ids) {
      Selection.Candidate run = sound.get(id);
      out.println(
          id
              + "  "
              + (run == null ? "damaged" : run.run().parameters() + " seed=" + run.run().seed()));
    }
    Set<String> leaving = Set.copyOf(ids);
    long planned =
        store.plans().all().stream()
            .map(each -> each.run().id())
            .filter(leaving::contains)
            .distinct()
            .count();
    if (dryRun) {
      out.println("Would move " + Messages.count(ids.size(), "run") + " to set-aside/.");
    } else {
      SetAside aside = SetAside.forRemoval(store);
      ids.forEach(id -> store.trajectory(id).moveTo(aside));
      store.parameters().update().ifPresent(Warnings.of(command));
      out.println(
          "Moved "
              + Messages.count(ids.size(), "run")
              + ". To undo it: topoflock merge "
              + Stream.concat(Stream.of(store), SetAside.removalsOf(leaving, store).stream())
                  .map(each -> "'" + each + "'")
                  .collect(Collectors.joining(" ")));
      out.println("Tables keep them until the next analyze.");
    }
    if (planned > 0) {
      out.println(
          "A plan asks for "
              + planned
              + " of them: they count as missing until its sweep simulates them again, or no longer asks.");
    }
  }
}
