package org.topoflock.internal.sweep.task;

import java.io.Serializable;
import java.time.Instant;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.concurrent.locks.LockSupport;
import org.apache.spark.TaskContext;
import org.apache.spark.TaskKilledException;
import org.apache.spark.util.DoubleAccumulator;
import org.slf4j.LoggerFactory;
import org.topoflock.internal.design.Run;
import org.topoflock.internal.extension.Observer;
import org.topoflock.internal.input.BadInputException;
import org.topoflock.internal.store.files.StoreException;
import org.topoflock.internal.store.records.FailedRuns.Failure;
import org.topoflock.internal.store.records.HeartbeatWatch;
import org.topoflock.internal.store.records.Heartbeats;
import org.topoflock.simulation.Device;
import org.topoflock.simulation.EngineKind;

/**
 * The Spark task that simulates one run. A failure of the run is returned as a value, since an
 * exception would end the whole job. Store and executor failures are thrown, so that Spark retries
 * elsewhere.
 *
 * @param patient whether to wait for a run that another sweep is working on, or return it as busy
 * @param resumed reports to the driver the fraction of the run restored from a checkpoint
 * @param gained reports the fraction simulated since
 */
public record RunTask(
    Assignment assignment, boolean patient, DoubleAccumulator resumed, DoubleAccumulator gained)
    implements Serializable {

  private static final long POLL_MILLIS = 500;
  private static final HeartbeatWatch WATCH = new HeartbeatWatch(System::nanoTime);

  public TaskResult call(Run run) {
    TaskContext task = TaskContext.get();
    try {
      return attempt(run, task);
    } catch (CancellationException | InterruptedException e) {
      awaitExit();
      throw new TaskKilledException("the sweep no longer needs this task");
    }
  }

  private TaskResult attempt(Run run, TaskContext task) throws InterruptedException {
    Device device = assignment.prepare(task);
    long bytes =
        device.memoryBytes(run.parameters())
            + (assignment.settings().observables().isEmpty()
                ? 0
                : Observer.BYTES_A_PARTICLE * run.parameters().particles());
    if (bytes > ExecutorResources.ADMISSION.capacity()) {
      return fail(run, "too large for the memory: it needs " + megabytes(bytes) + heapAdvice());
    }
    boolean alone = device.engine() == EngineKind.OPENCL && !ExecutorResources.assignsGpu(task);
    while (true) {
      Optional<RunAdmission.Reservation> room =
          ExecutorResources.ADMISSION.enter(bytes, alone, task::isInterrupted);
      try (RunAdmission.Reservation reservation = room.orElseThrow(CancellationException::new)) {
        if (!WATCH.isBusyElsewhere(assignment.store().heartbeats(), run, assignment.sweepId())) {
          return simulate(run, device, reservation, task);
        }
      }
      if (!patient) {
        return TaskResult.of(TaskResult.Kind.BUSY);
      }
      Thread.sleep(POLL_MILLIS);
    }
  }

  private TaskResult simulate(
      Run run, Device device, RunAdmission.Reservation reservation, TaskContext task) {
    RunAttempt.TaskControl control =
        new RunAttempt.TaskControl() {
          @Override
          public boolean mustStop() {
            return task.isInterrupted() || ExecutorResources.ADMISSION.isClosing();
          }

          @Override
          public int threads() {
            return reservation.threads(assignment.cores(task));
          }

          @Override
          public void report(double resumedShare, double gainedShare) {
            resumed.add(resumedShare - resumed.sum());
            gained.add(gainedShare - gained.sum());
          }
        };
    try {
      return new RunAttempt(assignment, run, device, control).complete();
    } catch (StoreException | BadInputException | CancellationException e) {
      throw e;
    } catch (OutOfMemoryError e) {
      return fail(run, "ran out of memory (" + e.getMessage() + ")" + heapAdvice());
    } catch (RuntimeException e) {
      if (control.mustStop()) {
        throw new CancellationException();
      }
      LoggerFactory.getLogger(RunTask.class).warn("Run {} failed", run.id(), e);
      return fail(run, Objects.requireNonNullElse(e.getMessage(), e.toString()));
    }
  }

  private TaskResult fail(Run run, String reason) {
    Failure failure = new Failure(run, reason, Heartbeats.thisHost(), Instant.now());
    assignment.store().failures().record(failure);
    return TaskResult.failed(reason);
  }

  private String heapAdvice() {
    String setting =
        assignment.embeddedCores() > 0 ? "-Xmx in TOPOFLOCK_JAVA_OPTS" : "spark.executor.memory";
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
