package org.topoflock.internal.sweep.task;

import java.util.function.BooleanSupplier;
import org.topoflock.internal.design.Run;
import org.topoflock.internal.sweep.executor.ExecutorDevices;
import org.topoflock.internal.sweep.pool.DevicePool;
import org.topoflock.model.Parameters;
import org.topoflock.simulation.Device;

/** One run of a task: its seat in the executor's pool, and its line to the driver. */
final class PooledRun implements AutoCloseable {
  private final RunTask.Ranked ranked;
  private final ExecutorDevices executor;
  private final DevicePool<Device> pool;
  private final RunReports reports;
  private final BooleanSupplier mustStop;
  private DevicePool<Device>.Seat seat;

  PooledRun(
      RunTask.Ranked ranked,
      ExecutorDevices executor,
      RunReports reports,
      BooleanSupplier mustStop) {
    this.ranked = ranked;
    this.executor = executor;
    pool = executor.poolFor(ranked.run().parameters());
    this.reports = reports;
    this.mustStop = mustStop;
    seat = queue(ranked, pool);
  }

  Run run() {
    return ranked.run();
  }

  boolean mustStop() {
    return mustStop.getAsBoolean();
  }

  /** Enough for whichever device the run moves to. */
  long memoryBytes() {
    return pool.devices().stream()
        .mapToLong(device -> device.memoryBytes(run().parameters()))
        .max()
        .orElseThrow();
  }

  /** Returns false if the run must stop, or no device can take it. */
  boolean awaitDevice() throws InterruptedException {
    return seat.await(mustStop);
  }

  /** Lets other runs have the seat for a while, and queues again. */
  void stepAside(long millis) throws InterruptedException {
    seat.close();
    Thread.sleep(millis);
    seat = queue(ranked, pool);
  }

  /** Where the run should be now. */
  Device device() {
    return seat.device().orElseThrow();
  }

  /** Where the run should go on, which is elsewhere if the sweep gains by that. */
  Device bestDevice() {
    seat.reconsider();
    return device();
  }

  /** Finds the run another device after its own has failed. Returns false if there is none. */
  boolean leaveFailedDevice() {
    seat.leaveFailedDevice();
    try {
      return awaitDevice();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      return false;
    }
  }

  int threads() {
    return seat.threads();
  }

  /** Reports the fractions of the run that were restored from a checkpoint, and that are done. */
  void report(double resumed, double progress) {
    seat.report(progress);
    reports.add(new RunReports.Report(ranked.rank(), resumed, progress - resumed, null));
  }

  /** Credits a device with the jumps that the run is expected to make in so much of its time. */
  void credit(Device device, double time) {
    Parameters run = run().parameters();
    double jumps = time / run.timeStep() * run.particles() * run.jumpProbability();
    executor.credit(device, jumps);
  }

  /** Tells the driver of the result now, since the task's other runs may take much longer. */
  TaskResult end(TaskResult result) {
    reports.add(new RunReports.Report(ranked.rank(), 0, result.gained(), result));
    return result;
  }

  @Override
  public void close() {
    seat.close();
  }

  private static DevicePool<Device>.Seat queue(RunTask.Ranked ranked, DevicePool<Device> pool) {
    Parameters run = ranked.run().parameters();
    return pool.request(run, ranked.rank(), Workload.of(run));
  }
}
