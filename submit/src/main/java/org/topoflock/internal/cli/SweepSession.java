package org.topoflock.internal.cli;

import java.io.PrintWriter;
import org.apache.spark.api.java.JavaSparkContext;
import org.topoflock.internal.spark.SparkOptions;
import org.topoflock.internal.store.Store;
import org.topoflock.internal.sweep.Sweep;
import org.topoflock.internal.sweep.SweepSettings;
import org.topoflock.simulation.EngineKind;
import picocli.CommandLine;

/** The part of {@code sweep} that needs Spark, apart so that other commands never load it. */
final class SweepSession {
  private final Study study;
  private final String name;
  private final Store store;
  private final PrintWriter out;
  private final ProgressDisplay display;

  SweepSession(Study study, String name, Store store, CommandLine line) {
    this.study = study;
    this.name = name;
    this.store = store;
    out = line.getOut();
    display = new ProgressDisplay(line.getErr(), Terminal.columns());
  }

  /** Returns the exit status. */
  int run(SparkOptions options, EngineKind engine, boolean analyse) {
    Runnable withdraw = Sweep.onExit(this::sayHowToResume);
    display.note("Store: " + store);
    try (JavaSparkContext spark = options.start(store)) {
      study.design().initialParticles().values().forEach(store.initialParticles()::add);
      Sweep sweep =
          new Sweep(spark, store, name, study.configuration().text(), settings(engine), display);
      int simulated = sweep.simulate(study.design().runs()).simulated();
      display.note("Simulated " + simulated + (simulated == 1 ? " run." : " runs."));
      return conclude(sweep.failed().size());
    } catch (RuntimeException e) {
      if (display.isClosed()) {
        // Spark was stopped under this thread, and the user already knows why.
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

  private SweepSettings settings(EngineKind engine) {
    return SweepSettings.on(engine).withCheckpoint(study.checkpoint());
  }

  private int conclude(int failed) {
    if (failed == 0) {
      return Main.DONE;
    }
    display.note(
        "error: "
            + (failed == 1 ? "1 run" : failed + " runs")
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
