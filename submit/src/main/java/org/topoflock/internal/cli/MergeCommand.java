package org.topoflock.internal.cli;

import java.io.PrintWriter;
import java.util.List;
import java.util.concurrent.Callable;
import org.topoflock.internal.cli.terminal.Warnings;
import org.topoflock.internal.input.BadInputException;
import org.topoflock.internal.input.Messages;
import org.topoflock.internal.store.Layout;
import org.topoflock.internal.store.Merge;
import org.topoflock.internal.store.Store;
import org.topoflock.internal.store.files.Folder;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
    name = "merge",
    description = {
      "Copies into a store the runs that it lacks or holds shorter.",
      "Observables, snapshots, checkpoints and initial particles go with their runs. The sources are only read, and a merge that was stopped can be repeated. The exit status is 1 if a result was left out."
    },
    footer = {"  topoflock merge /group/mills laptop/results/mills node7/mills"})
final class MergeCommand implements Callable<Integer> {
  @Spec private CommandSpec command;

  @Parameters(index = "0", paramLabel = "DIR", description = "The store to fill, made if need be.")
  private String location;

  @Parameters(
      index = "1..*",
      arity = "1..*",
      paramLabel = "FROM",
      description = "The stores to copy from.")
  private List<String> from;

  @Override
  public Integer call() {
    Folder folder = Folder.at(location);
    // DIR/set-aside/* also names unsound files, and what a kill left of a store.
    List<Store> sources =
        from.stream()
            .filter(each -> !Layout.isLeftover(Folder.at(each), folder))
            .map(Store::open)
            .toList();
    for (Store source : sources) {
      if (folder.isWithin(source.folder())) {
        throw new BadInputException(
            folder + " is in the source " + source + ", which a merge never changes");
      }
    }
    Store target = Store.create(location);
    PrintWriter out = command.commandLine().getOut();
    boolean complete = true;
    for (Store source : sources) {
      Merge.Result result = new Merge(target, source, Warnings.of(command)).run();
      complete &= result.complete();
      out.println(
          source
              + ": "
              + Messages.count(result.added(), "run")
              + " added, "
              + result.extended()
              + " replaced by a longer one, "
              + result.held()
              + " already there, "
              + result.unusable()
              + " unusable");
    }
    target.parameters().update().ifPresent(Warnings.of(command));
    out.println(
        "Plans, failures and tables stay with their stores. For new tables: topoflock analyze '"
            + location
            + "'");
    if (!complete) {
      command
          .commandLine()
          .getErr()
          .println("error: some results were left out, so keep their stores");
    }
    return complete ? Main.DONE : Main.FAILED;
  }
}
