package org.topoflock.internal.cli;

import java.io.PrintWriter;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Collectors;
import org.apache.spark.api.java.JavaSparkContext;
import org.topoflock.internal.adaptive.SeedRounds;
import org.topoflock.internal.analysis.Analysis;
import org.topoflock.internal.analysis.Destination;
import org.topoflock.internal.analysis.Scope;
import org.topoflock.internal.cli.terminal.ProgressDisplay;
import org.topoflock.internal.cli.terminal.Terminal;
import org.topoflock.internal.design.Run;
import org.topoflock.internal.design.Selection;
import org.topoflock.internal.input.Messages;
import org.topoflock.internal.spark.SparkOptions;
import org.topoflock.internal.spark.gpus.DeviceSummary;
import org.topoflock.internal.store.Store;
import org.topoflock.internal.store.records.Plans;
import org.topoflock.internal.store.snapshots.Snapshots;
import org.topoflock.internal.study.Study;
import org.topoflock.internal.sweep.Sweep;
import org.topoflock.internal.sweep.settings.SweepSettings;
import org.topoflock.simulation.DeviceChoice;
import picocli.CommandLine;

/**
 * The part of {@code sweep} that needs Spark. It is a separate class so that other commands do not
 * load Spark's classes.
 */
final class SweepSession {
  private final Study study;

  private final Store store;
  private final PrintWriter out;
  private final ProgressDisplay display;

  SweepSession(Study study, Store store, CommandLine line) {
    this.study = study;

    this.store = store;
    out = line.getOut();
    display = new ProgressDisplay(line.getErr(), Terminal.columns());
  }

  /** Returns the exit status. */
  int run(SparkOptions options, List<String> jars, DeviceChoice devices, boolean analyse) {
    Runnable withdraw = Sweep.onExit(this::sayHowToResume);
    display.note("Store: " + store);
    try (JavaSparkContext spark = options.start(Optional.of(store))) {
      jars.forEach(spark::addJar);
      String name = store.studyNames().claim(study.source());
      if (!name.equals(Plans.fileName(study.stem()))) {
        display.note(
            "Study: "
                + name
                + ", because another configuration has the name "
                + study.stem()
                + " in this store.");
      }
      study.design().initialParticles().values().forEach(store.initialParticles()::add);
      study.design().initialNames().forEach(store.initialParticles()::name);
      SweepSettings settings = study.settings().withDevices(devices);
      Sweep sweep = new Sweep(spark, store, name, study.configuration().text(), settings, display);
      int simulated = simulate(spark, sweep);
      display.note("Simulated " + Messages.count(simulated, "run") + ".");
      DeviceSummary used = sweep.devices();
      used.shares().forEach(share -> display.note("  " + share));
      used.idleGpus().forEach(display::warn);
      warnOfMissingSnapshots(sweep);
      if (analyse) {
        analyse(spark, name);
      }
      return conclude(sweep.failed().size());
    } catch (RuntimeException e) {
      if (display.isClosed()) {
        // The JVM is exiting and has stopped Spark. The user has already been told, so report
        // nothing more.
        return Main.FAILED;
      }
      throw e;
    } finally {
      display.erase();
      if (!display.isClosed()) {
        withdraw.run();
      }
    }
  }

  /** Returns how many runs it simulated, over all rounds. */
  private int simulate(JavaSparkContext spark, Sweep sweep) {
    List<Run> design = study.design().runs();
    if (study.target().isEmpty()) {
      return sweep.simulate(design).simulated();
    }
    AtomicInteger simulated = new AtomicInteger();
    new SeedRounds(spark, store, study.target().get(), study.analysis().thresholds(), display::note)
        .complete(
            design,
            round -> {
              Sweep.Result result = sweep.simulate(round);
              simulated.addAndGet(result.simulated());
              return result.failed();
            });
    return simulated.get();
  }

  /** Prints the study's summary, and brings the tables of the whole store up to date as well. */
  private void analyse(JavaSparkContext spark, String name) {
    Destination own = claim(study.scope(store, name, Selection.ALL));
    Destination whole = claim(Scope.WHOLE_STORE);
    boolean same = own.scope().isWholeOf(store);
    out.print(same ? write(spark, own, whole) : write(spark, own));
    out.flush();
    if (!same) {
      write(spark, whole);
    }
    display.note("Tables of the whole store: " + whole.folder());
  }

  private String write(JavaSparkContext spark, Destination... destinations) {
    return new Analysis(spark, store, study.analysis(), destinations).write(display::warn);
  }

  private Destination claim(Scope scope) {
    return new Destination(
        scope, new TableFolder(scope.folderIn(store), /* ofAStore= */ true).claim());
  }

  /**
   * Warns of stored runs without snapshots. Turning snapshots on changes no run id, so it repeats
   * no run.
   */
  private void warnOfMissingSnapshots(Sweep sweep) {
    if (study.snapshots().isPresent()) {
      Set<String> lacking =
          study.design().runs().stream()
              .filter(run -> run.parameters().hasParticles())
              .map(Run::id)
              .collect(Collectors.toSet());
      Snapshots.runIds(store.folder()).forEach(lacking::remove);
      sweep.failed().forEach(run -> lacking.remove(run.id()));
      if (!lacking.isEmpty()) {
        display.warn(
            lacking.size()
                + " of the runs were stored without snapshots; 'topoflock replay' takes them");
      }
    }
  }

  private int conclude(int failed) {
    if (failed == 0) {
      return Main.DONE;
    }
    display.note(
        "error: "
            + Messages.count(failed, "run")
            + " failed. 'topoflock status' on the store gives the reasons, and the next sweep tries"
            + " again.");
    return Main.FAILED;
  }

  private void sayHowToResume() {
    display.closeWith(
        "Stopping. Finished runs are in "
            + store
            + ", and those in progress are saving their state.\n"
            + "Run the same command again to resume.");
  }
}
