package org.topoflock.internal.cli;

import java.io.PrintWriter;
import java.math.BigDecimal;
import java.math.MathContext;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.topoflock.internal.branch.StoredParents;
import org.topoflock.internal.cli.terminal.ProgressDisplay;
import org.topoflock.internal.design.Run;
import org.topoflock.internal.input.CsvLine;
import org.topoflock.internal.input.Messages;
import org.topoflock.internal.plan.Cost;
import org.topoflock.internal.plan.Machine;
import org.topoflock.internal.store.records.PlannedRun;
import org.topoflock.internal.store.runs.Columns;
import org.topoflock.internal.store.runs.Survey;
import org.topoflock.internal.study.Study;
import org.topoflock.model.Parameters;
import org.topoflock.simulation.EngineKind;

/** What {@code plan} prints. */
record PlanText(Study study, Survey survey, PlannedRun.Observed observed, PrintWriter out) {
  private static final List<String> UNITS = List.of("B", "kB", "MB", "GB", "TB", "PB");

  List<Run> toDo() {
    return study.design().runs().stream().filter(run -> !isDone(run)).toList();
  }

  void printRuns() {
    printRow(Columns.RUN_ID, Columns.pointHeader(), Columns.SEED, "done");
    for (Run run : study.design().runs()) {
      printRow(
          run.id(),
          Columns.pointCells(run.parameters()),
          run.seed(),
          Boolean.toString(isDone(run)));
    }
  }

  void printCounts(String store) {
    int runs = study.design().runs().size();
    int points = study.design().points().size();
    int toDo = toDo().size();
    line("Runs", runs + ", at " + Messages.count(points, "point"));
    line(
        "Still to do", toDo + (toDo < runs ? " (" + (runs - toDo) + " are in " + store + ")" : ""));
  }

  void printParents(StoredParents.Needs needs) {
    if (needs.states() > 0) {
      line(
          "Parents",
          Messages.count(needs.states(), "state")
              + " to make, with "
              + Messages.count(needs.replays().size(), "run")
              + " to replay");
    }
  }

  void printCost(Cost cost, double stateBytes, List<Machine> machines) {
    line("Core-hours", rounded(cost.coreSeconds() / 3600));
    line(
        "Wall time",
        span(cost.wallSeconds())
            + machines.stream()
                .map(PlanText::nameOf)
                .collect(Collectors.joining(" and ", " on ", "")));
    line("Longest run", span(cost.longestSeconds()));
    line("Peak memory", size(cost.memoryBytes()));
    line(
        "Disk",
        size(cost.diskBytes() + stateBytes)
            + (cost.transientBytes() > 0
                ? ", and " + size(cost.transientBytes()) + " of checkpoints meanwhile"
                : ""));
    if (!study.design().points().stream().allMatch(Parameters::hasParticles)) {
      out.println("A grid that is refined takes longer. The memory allows for the finest.");
    }
    if (study.earlyStop().isPresent()) {
      out.println("Runs that stop early will take less.");
    }
    study
        .target()
        .ifPresent(
            target ->
                out.println(
                    "This is the first round. The target may raise it to "
                        + Math.max(
                            study.design().runs().size(),
                            study.design().points().stream()
                                .mapToLong(point -> point.isDeterministic() ? 1 : target.maxSeeds())
                                .sum())
                        + " runs, which --set seeds="
                        + target.maxSeeds()
                        + " prices."));
  }

  static String size(double bytes) {
    int unit = 0;
    double amount = bytes;
    for (; amount >= 995 && unit < UNITS.size() - 1; unit++) {
      amount /= 1000;
    }
    return rounded(amount) + " " + UNITS.get(unit);
  }

  private static String nameOf(Machine machine) {
    return machine.device().engine() == EngineKind.OPENCL
        ? machine.device().name()
        : Messages.count(machine.cores(), "core");
  }

  private void printRow(String id, List<String> point, Object seed, String done) {
    out.print(CsvLine.of(Stream.of(List.of(id), point, List.of(seed, done)).flatMap(List::stream)));
  }

  private boolean isDone(Run run) {
    return study.settings().plan(run).isMetBy(survey.sound().get(run.id()), observed);
  }

  private void line(String label, String value) {
    out.println(String.format(Locale.ROOT, "%-13s%s", label, value));
  }

  private static String span(double seconds) {
    return ProgressDisplay.span(Duration.ofSeconds((long) Math.ceil(seconds)));
  }

  private static String rounded(double value) {
    return new BigDecimal(value, new MathContext(2)).toPlainString();
  }
}
