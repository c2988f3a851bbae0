package org.topoflock.internal.sweep;

import java.io.Serializable;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.BiConsumer;
import java.util.function.BooleanSupplier;
import org.apache.spark.api.java.JavaSparkContext;
import org.topoflock.internal.design.Run;
import org.topoflock.internal.spark.SparkOptions;
import org.topoflock.internal.store.Store;
import org.topoflock.internal.sweep.settings.SweepSettings;
import org.topoflock.simulation.EngineKind;
import org.topoflock.simulation.Simulation;

/** Runs sweeps on the tests' one embedded Spark, and keeps what they say. */
final class Driver implements SweepListener {
  static final SweepSettings REFERENCE = SweepSettings.on(EngineKind.REFERENCE);

  static final JavaSparkContext SPARK =
      new SparkOptions(Optional.of("local[3]"), Map.of("spark.executor.heartbeatInterval", "100ms"))
          .start(Path.of("target/spark.log"));

  /** Acts inside a task, after each slice. */
  interface Meddler extends BiConsumer<Run, Simulation>, Serializable {}

  final Store store;
  final List<String> notes = new CopyOnWriteArrayList<>();
  final List<String> warnings = new CopyOnWriteArrayList<>();
  final List<Progress> progress = new CopyOnWriteArrayList<>();

  Driver(Path folder) {
    this(Store.create(folder.toString()));
  }

  Driver(Store store) {
    this.store = store;
  }

  static SweepSettings with(SweepSettings settings, Meddler meddler) {
    return settings.withWatcher((store, run, simulation, last) -> meddler.accept(run, simulation));
  }

  /** Waits for what another thread will bring about; the test's time-out ends a wait in vain. */
  static void await(BooleanSupplier condition) {
    try {
      while (!condition.getAsBoolean()) {
        Thread.sleep(10);
      }
    } catch (InterruptedException e) {
      throw new IllegalStateException(e);
    }
  }

  Sweep begin(SweepSettings settings) {
    return new Sweep(SPARK, store, "plan", "", settings, this);
  }

  Sweep.Result sweep(List<Run> runs, SweepSettings settings) {
    return begin(settings).simulate(runs);
  }

  Sweep.Result sweep(List<Run> runs) {
    return sweep(runs, REFERENCE);
  }

  @Override
  public void note(String message) {
    notes.add(message);
  }

  @Override
  public void warn(String message) {
    warnings.add(message);
  }

  @Override
  public void progress(Progress now) {
    progress.add(now);
  }
}
