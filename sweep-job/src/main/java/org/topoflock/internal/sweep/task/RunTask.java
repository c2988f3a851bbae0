package org.topoflock.internal.sweep.task;

import java.io.Serializable;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.concurrent.CancellationException;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import org.apache.spark.TaskContext;
import org.apache.spark.TaskKilledException;
import org.slf4j.LoggerFactory;
import org.topoflock.internal.design.Moment;
import org.topoflock.internal.design.Run;
import org.topoflock.internal.engine.Threads;
import org.topoflock.internal.extension.Observer;
import org.topoflock.internal.input.BadInputException;
import org.topoflock.internal.store.files.StoreException;
import org.topoflock.internal.store.records.HeartbeatWatch;
import org.topoflock.internal.sweep.executor.ExecutorDevices;
import org.topoflock.internal.sweep.executor.ExecutorResources;
import org.topoflock.internal.sweep.executor.RunAdmission;

/**
 * The Spark task that simulates a bundle of runs at once. A failure of a run is returned as a
 * value, since an exception would end the whole job. Store and executor failures are thrown, so
 * that Spark retries elsewhere.
 *
 * @param patient whether to wait for a run that another sweep is working on, or return it as busy
 */
public record RunTask(SweepContext context, boolean patient, RunReports reports)
    implements Serializable {

  private static final long POLL_MILLIS = 500;
  private static final HeartbeatWatch WATCH = new HeartbeatWatch(System::nanoTime);

  /** A run and its place in the job, which is its turn on the executor. */
  public record Ranked(int rank, Run run) implements Serializable {}

  /** The result of each of the runs. */
  public List<TaskResult> call(List<Ranked> bundle) {
    TaskContext task = TaskContext.get();
    ExecutorResources.count(task);
    // When one run throws, the task is lost, so its other runs save themselves and stop.
    AtomicBoolean lost = new AtomicBoolean();
    BooleanSupplier mustStop =
        () -> task.isInterrupted() || ExecutorResources.ADMISSION.isClosing() || lost.get();
    try {
      ExecutorDevices devices = context.prepare(task);
      // All are queued first, so that the pool knows of the work that is to come.
      List<PooledRun> seated =
          bundle.stream().map(each -> new PooledRun(each, devices, reports, mustStop)).toList();
      List<TaskResult> results =
          Threads.map(
              seated,
              run -> {
                try (run) {
                  return run.end(attempt(run));
                } catch (InterruptedException e) {
                  throw new CancellationException();
                }
              },
              () -> lost.set(true));
      devices.report();
      return results;
    } catch (CancellationException | InterruptedException e) {
      awaitExit();
      throw new TaskKilledException("the sweep no longer needs this task");
    }
  }

  private TaskResult attempt(PooledRun seated) throws InterruptedException {
    Run run = seated.run();
    boolean copiesParticles =
        !context.settings().observables().isEmpty()
            || run.parameters().isChild()
            || context.parents().containsKey(run);
    long bytes = seated.memoryBytes() + (copiesParticles ? Observer.bytesFor(run.parameters()) : 0);
    if (bytes > ExecutorResources.ADMISSION.capacity()) {
      return fail(run, "too large for the memory: it needs " + megabytes(bytes) + heapAdvice());
    }
    while (seated.awaitDevice()) {
      RunAdmission.Reservation memory =
          ExecutorResources.ADMISSION
              .enter(bytes, seated::mustStop)
              .orElseThrow(CancellationException::new);
      try (memory) {
        if (!WATCH.isBusyElsewhere(context.store().heartbeats(), run, context.sweepId())) {
          return simulate(seated);
        }
      }
      if (!patient) {
        return TaskResult.of(TaskResult.Kind.BUSY);
      }
      seated.stepAside(POLL_MILLIS);
    }
    if (seated.mustStop()) {
      throw new CancellationException();
    }
    return fail(
        run,
        "too large for the memory of the OpenCL devices. With --engine auto the cores would take it");
  }

  private TaskResult simulate(PooledRun seated) {
    Run run = seated.run();
    try {
      List<Moment> moments = context.parents().get(run);
      return moments == null
          ? new RunAttempt(context, seated).complete()
          : ParentAttempt.complete(context, seated, moments);
    } catch (StoreException | BadInputException | CancellationException e) {
      throw e;
    } catch (OutOfMemoryError e) {
      return fail(run, "ran out of memory (" + e.getMessage() + ")" + heapAdvice());
    } catch (RuntimeException e) {
      if (seated.mustStop()) {
        throw new CancellationException();
      }
      LoggerFactory.getLogger(RunTask.class).warn("Run {} failed", run.id(), e);
      return fail(run, Objects.requireNonNullElse(e.getMessage(), e.toString()));
    }
  }

  private TaskResult fail(Run run, String reason) {
    context.recordFailure(run, reason);
    return TaskResult.failed(reason);
  }

  private String heapAdvice() {
    String setting =
        context.embeddedCores() > 0 ? "-Xmx in TOPOFLOCK_JAVA_OPTS" : "spark.executor.memory";
    return ", and the heap has "
        + megabytes(ExecutorResources.ADMISSION.capacity())
        + " for runs. Raise "
        + setting
        + ", or use a larger machine";
  }

  private static String megabytes(long bytes) {
    return String.format(Locale.ROOT, "%,d MB", Math.round(bytes / 1e6));
  }

  /**
   * Blocks if the JVM is exiting. If the task ended, Spark would retry it on this dying JVM and use
   * up its attempts.
   */
  private static void awaitExit() {
    while (ExecutorResources.ADMISSION.isClosing()) {
      Thread.interrupted();
      LockSupport.park();
    }
  }
}
