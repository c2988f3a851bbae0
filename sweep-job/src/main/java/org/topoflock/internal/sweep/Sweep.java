package org.topoflock.internal.sweep;

import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.apache.hadoop.util.ShutdownHookManager;
import org.apache.spark.api.java.JavaSparkContext;
import org.topoflock.internal.design.Run;
import org.topoflock.internal.spark.gpus.DeviceSummary;
import org.topoflock.internal.spark.gpus.GpuPlugin;
import org.topoflock.internal.store.Store;
import org.topoflock.internal.sweep.executor.ExecutorResources;
import org.topoflock.internal.sweep.settings.SweepSettings;
import org.topoflock.internal.sweep.task.SweepContext;

/** The driver's side of a sweep. It may ask for runs several times, in rounds. */
public final class Sweep {
  /**
   * What a call achieved.
   *
   * @param simulated leaves out the runs that were in the store, or that another sweep put there
   */
  public record Result(int simulated, List<Run> failed) {
    public Result {
      failed = List.copyOf(failed);
    }
  }

  private final JavaSparkContext spark;
  private final Store store;
  private final String name;
  private final SweepContext context;
  private final SweepListener listener;
  private final Preflight preflight;
  private final StoredRuns stored;
  private final Set<Run> planned = new LinkedHashSet<>();
  private final Set<Run> finished = new HashSet<>();
  private final Set<Run> failed = new LinkedHashSet<>();
  private final Set<String> warned = new HashSet<>();

  /**
   * Keeps the configuration in the store, and checks that the executors can work on it.
   *
   * @param name of the plan that this sweep's runs replace, as {@link Store#studyNames} gave it
   */
  public Sweep(
      JavaSparkContext spark,
      Store store,
      String name,
      String configuration,
      SweepSettings settings,
      SweepListener listener) {
    this.spark = spark;
    this.store = store;
    this.name = name;
    this.listener = listener;
    store.runs().finishReplacements();
    store.folder().removeAbandonedDrafts();
    store.heartbeats().removeDead();
    int cores = spark.isLocal() ? spark.sc().schedulerBackend().defaultParallelism() : 0;
    context =
        new SweepContext(store, store.plans().begin(configuration), settings, cores, Map.of());
    preflight = new Preflight(spark, context, listener);
    preflight.checkExecutors();
    stored = new StoredRuns(store, settings, preflight, listener);
  }

  /**
   * Registers an action for JVM exit, to run before runs are checkpointed and Spark stops.
   *
   * @return a callback that unregisters it
   */
  public static Runnable onExit(Runnable action) {
    ShutdownHookManager hooks = ShutdownHookManager.get();
    hooks.addShutdownHook(action, ExecutorResources.SHUTDOWN_PRIORITY + 1, 5, TimeUnit.SECONDS);
    return () -> hooks.removeShutdownHook(action);
  }

  /**
   * Simulates those of the runs that the store lacks. One that has failed in this sweep is not
   * tried again. Runs that start from a file need their particles in the store.
   */
  public Result simulate(List<Run> runs) {
    List<Run> fresh = runs.stream().filter(planned::add).toList();
    store
        .plans()
        .record(
            name,
            planned,
            context.settings().stopsEarly(),
            context.settings().observables()::names);
    updateParameters();
    finished.addAll(stored.finishedAmong(fresh));
    List<Run> orphans =
        new Branching(spark, context, preflight, listener)
            .prepare(
                runs.stream().distinct().filter(run -> !failed.contains(run)).toList(),
                finished::contains);
    failed.addAll(orphans);
    List<Run> wanted = runs.stream().distinct().filter(run -> !failed.contains(run)).toList();
    List<Run> toDo = RunOrder.of(wanted, run -> !finished.contains(run), Preflight.slots(spark));
    if (toDo.isEmpty()) {
      return new Result(0, orphans);
    }
    ProgressMeter meter = new ProgressMeter(wanted, toDo, System::nanoTime);
    FanOut fanOut = new FanOut(spark, context, toDo, preflight.runsATask(toDo), meter, listener);
    Result result = stored.whileIndexing(fanOut::complete);
    // Tasks may have moved old runs to new ids.
    updateParameters();
    failed.addAll(result.failed());
    toDo.stream().filter(run -> !failed.contains(run)).forEach(finished::add);
    return new Result(
        result.simulated(), Stream.concat(orphans.stream(), result.failed().stream()).toList());
  }

  private void updateParameters() {
    store.parameters().update().filter(warned::add).ifPresent(listener::warn);
  }

  /** What the devices have done so far. */
  public DeviceSummary devices() {
    return GpuPlugin.ledger().summary(context.sweepId());
  }

  /** The runs that have failed in this sweep. */
  public List<Run> failed() {
    return List.copyOf(failed);
  }
}
