package org.topoflock.internal.cli;

import java.io.PrintWriter;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.topoflock.internal.bench.VectorCompilation;
import org.topoflock.internal.branch.StoredParents;
import org.topoflock.internal.cli.options.ConfOptions;
import org.topoflock.internal.cli.options.EngineOptions;
import org.topoflock.internal.cli.terminal.Warnings;
import org.topoflock.internal.design.Run;
import org.topoflock.internal.plan.Cost;
import org.topoflock.internal.plan.Machine;
import org.topoflock.internal.store.Store;
import org.topoflock.internal.store.records.PlannedRun;
import org.topoflock.internal.store.runs.Inventory;
import org.topoflock.internal.store.runs.RunFiles;
import org.topoflock.internal.store.runs.Survey;
import org.topoflock.internal.store.runs.UnsoundFile;
import org.topoflock.internal.study.Study;
import org.topoflock.internal.sweep.executor.Heap;
import org.topoflock.model.Parameters;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** {@code plan}: reads, measures for a few seconds, and writes nothing. */
@Command(
    name = "plan",
    description = {
      "Counts a sweep's runs, and estimates its time, memory and disk.",
      "It measures this machine for a few seconds, warns of doubtful physics, and writes nothing."
    },
    footer = {
      "  topoflock plan conf/quickstart.conf",
      "  topoflock plan my.conf --set particles=1.5e6 --out /scratch/mills",
      "  topoflock plan my.conf --csv > runs.csv"
    })
final class PlanCommand implements Callable<Integer> {
  @Spec private CommandSpec command;
  @Mixin private ConfOptions conf;

  @Option(
      names = "--out",
      paramLabel = "DIR",
      description = "The store, whose runs need no simulating. The default is that of sweep.")
  private @Nullable String store;

  @Option(names = "--csv", description = "List the runs, one a row, and measure nothing.")
  private boolean csv;

  @Mixin private EngineOptions engine;

  @Override
  public Integer call() {
    Study study = conf.load(store);
    PrintWriter out = command.commandLine().getOut();
    String location = store == null ? study.defaultStore() : store;
    Optional<Store> existing = Store.find(location);
    Optional<Inventory> inventory = existing.map(found -> found.runs().inventory());
    Survey survey =
        inventory.map(found -> found.survey(RunFiles.Depth.FOOTERS)).orElse(Survey.EMPTY);
    Consumer<String> warn = Warnings.of(command);
    survey.unsound().stream().map(UnsoundFile::warning).forEach(warn);
    study.physicsWarnings().forEach(warn);
    PlannedRun.Observed observed =
        inventory
            .map(found -> PlannedRun.Observed.by(study.settings().observers(), found))
            .orElse((name, run) -> Optional.empty());
    PlanText text = new PlanText(study, survey, observed, out);
    if (csv) {
      text.printRuns();
      return Main.DONE;
    }
    List<Run> toDo = text.toDo();
    if (toDo.isEmpty()) {
      text.printCounts(location);
      return Main.DONE;
    }
    engine.suit(toDo.stream().map(Run::parameters).toList());
    List<Machine> machines =
        engine.devices().stream()
            .map(
                device ->
                    new Machine(device, Runtime.getRuntime().availableProcessors(), Heap.forRuns()))
            .toList();
    Machine machine = machines.get(0);
    List<Parameters> tooLarge =
        toDo.stream()
            .map(Run::parameters)
            .filter(point -> machines.stream().noneMatch(each -> each.holds(point)))
            .toList();
    if (!tooLarge.isEmpty()) {
      warn.accept(
          tooLarge.size()
              + " of the runs would fail here, such as "
              + tooLarge.get(0)
              + ", which needs "
              + PlanText.size((double) machine.device().memoryBytes(tooLarge.get(0)))
              + (machine.device().runsAtOnce(tooLarge.get(0)) == 0
                  ? " and is too large for " + machine.device().name()
                  : " where the heap has " + PlanText.size((double) machine.heapBytes())));
    }
    text.printCounts(location);
    StoredParents.Needs parents = study.parents().needsOf(toDo);
    text.printParents(parents);
    text.printCost(
        Cost.measure(
            Stream.concat(toDo.stream(), parents.replays().stream()).toList(),
            machines,
            study.settings().observers(),
            study.checkpoint(),
            study.snapshots()),
        parents.bytes(),
        machines);
    VectorCompilation.warning().ifPresent(warn);
    return Main.DONE;
  }
}
