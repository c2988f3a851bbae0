package org.topoflock.internal.cli;

import java.io.PrintWriter;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.topoflock.internal.cli.options.ConfOptions;
import org.topoflock.internal.cli.options.EngineOptions;
import org.topoflock.internal.cli.options.ThreadOptions;
import org.topoflock.internal.cli.terminal.RunProgress;
import org.topoflock.internal.cli.terminal.Warnings;
import org.topoflock.internal.design.Design;
import org.topoflock.internal.design.Moment;
import org.topoflock.internal.design.Run;
import org.topoflock.internal.extension.Observer;
import org.topoflock.internal.input.BadInputException;
import org.topoflock.internal.input.CsvLine;
import org.topoflock.internal.input.RunIds;
import org.topoflock.internal.plan.PhysicsWarnings;
import org.topoflock.internal.store.runs.Columns;
import org.topoflock.internal.study.Study;
import org.topoflock.model.Parameters;
import org.topoflock.model.Particles;
import org.topoflock.model.Sample;
import org.topoflock.simulation.Device;
import org.topoflock.simulation.Simulation;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(
    name = "run",
    description = "Simulates one run without Spark, and prints its samples as CSV.",
    footer = {
      "  topoflock run mill.conf > mill.csv",
      "  topoflock run mill.conf --set kappa=20 --set seed=7 --threads 1",
      "  topoflock run sweep.conf --id 3fa9"
    })
final class RunCommand implements Callable<Integer> {
  @Spec private CommandSpec command;
  @Mixin private ConfOptions conf;

  @Option(
      names = "--id",
      paramLabel = "RUN_ID",
      description = "Which run, if CONF has several. The start of an id is enough.")
  private @Nullable String id;

  @Mixin private EngineOptions engine;
  @Mixin private ThreadOptions threads;

  @Override
  public Integer call() {
    int threadCount = threads.count();
    Study study = conf.load();
    Design design = study.design();
    Run run = pick(study);
    Device device = engine.deviceFor(run);

    PrintWriter err = command.commandLine().getErr();
    if (study.snapshots().isPresent() && run.parameters().hasParticles()) {
      Warnings.of(command).accept("run has no store, so it takes no snapshots; sweep does");
    }
    PhysicsWarnings.about(List.of(run.parameters())).forEach(Warnings.of(command));
    err.println("Run " + run.id() + ": " + run.parameters() + " seed=" + run.seed());
    try (Simulation simulation =
        run.start(
            device,
            point ->
                Moment.startOf(point)
                    .map(start -> stateAt(start, study, device, threadCount))
                    .orElseGet(() -> design.fileOf(point)))) {
      simulation.useThreads(threadCount);
      printSamples(
          run.parameters(),
          simulation,
          study.observables().observers(run.parameters()),
          samples ->
              study.earlyStop().filter(rule -> rule.stops(run.parameters(), samples)).isPresent());
      return Main.DONE;
    } catch (IllegalStateException | IllegalArgumentException e) {
      err.println("error: the run failed: " + e.getMessage());
      return Main.FAILED;
    }
  }

  /** Makes a parent's state without keeping it, since run has no store. */
  private Particles stateAt(Moment moment, Study study, Device device, int threadCount) {
    try (RunProgress progress = new RunProgress(command.commandLine().getErr())) {
      return study.parents().stateAt(moment, device, threadCount, progress::show);
    }
  }

  private void printSamples(
      Parameters run,
      Simulation simulation,
      List<Observer> observers,
      Predicate<List<Sample>> stopsEarly) {
    PrintWriter out = command.commandLine().getOut();
    PrintWriter err = command.commandLine().getErr();
    List<Columns.Column<Sample>> indicators = Columns.indicators(run);
    out.print(
        CsvLine.of(
            Stream.concat(
                indicators.stream().map(Columns.Column::name),
                observers.stream().flatMap(each -> each.columns().stream()))));
    List<Sample> samples = simulation.samples();
    try (RunProgress progress = new RunProgress(err)) {
      for (int printed = 0; ; simulation.advance()) {
        if (printed < samples.size()) {
          Sample sample = samples.get(printed++);
          progress.erase();
          Stream<String> observed =
              observers.stream()
                  .flatMapToDouble(
                      each -> Arrays.stream(each.measure(run, sample, simulation.state())))
                  .mapToObj(value -> Double.isNaN(value) ? "" : Double.toString(value));
          out.print(
              CsvLine.of(
                  Stream.concat(
                      indicators.stream()
                          .map(column -> Objects.toString(column.value().apply(sample), "")),
                      observed)));
          // checkError flushes, and is true once a reader such as head has closed the pipe.
          if (out.checkError()) {
            return;
          }
          if (!simulation.finished() && stopsEarly.test(samples)) {
            err.println("Stopped at t = " + sample.time() + ", as early-stop asks.");
            return;
          }
        }
        if (simulation.finished()) {
          progress.erase();
          simulation
              .breakdown()
              .map(why -> "the run ended at t = " + simulation.time() + ", because " + why)
              .ifPresent(Warnings.of(command));
          return;
        }
        progress.show(simulation.progress());
      }
    }
  }

  private Run pick(Study study) {
    List<Run> runs = study.design().runs();
    if (id != null) {
      Map<String, Run> byId = runs.stream().collect(Collectors.toMap(Run::id, run -> run));
      return Objects.requireNonNull(
          byId.get(RunIds.match(id, byId.keySet(), study.file().toString())));
    }
    if (runs.size() > 1) {
      throw new BadInputException(
          study.file()
              + " has "
              + runs.size()
              + " runs, and run simulates one. Narrow it with --set (as in --set seed=1), pick a run"
              + " from plan --csv with --id (the first is "
              + runs.get(0).id()
              + "), or use sweep.");
    }
    return runs.get(0);
  }
}
