package org.topoflock.internal.bench;

import java.util.List;
import java.util.stream.Stream;
import org.topoflock.internal.engine.CellGrid;
import org.topoflock.internal.engine.Meters;
import org.topoflock.internal.opencl.Profile;
import org.topoflock.internal.opencl.Tuning;
import org.topoflock.model.Parameters;
import org.topoflock.simulation.Device;

/**
 * Where the time of runs on an OpenCL device goes, with their samples. Times are nanoseconds for
 * each step of each run.
 *
 * @param stepsPerSample how often the runs were sampled
 * @param candidates the particles that a jumper tested, on average
 * @param host what went on beside the device's work, and delayed it only if the device was idle
 */
public record StepProfile(
    double wallNanos,
    int stepsPerSample,
    List<Item> device,
    List<Item> host,
    double candidates,
    CellGrid grid,
    int lanes) {

  /** One kind of work. */
  public record Item(String work, double nanos) {}

  /** Times so many sampling intervals, after one to warm up. */
  public static StepProfile of(
      Parameters run,
      Device device,
      int count,
      int threads,
      double startTime,
      int stepsPerSample,
      long intervals) {
    try (Profile profile = Profile.open();
        Runs runs = new Runs(count, run, device, threads, stepsPerSample)) {
      // From just before a sample, so that the device has steps to make during each one.
      long first = (run.stepAt(startTime) / stepsPerSample + 1) * stepsPerSample - 1;
      runs.advanceTo(run.timeOf(first));
      Meters.reset();
      profile.reset();
      long began = System.nanoTime();
      runs.advanceTo(run.timeOf(first + intervals * stepsPerSample));
      double steps = (double) (run.stepAt(runs.time()) - first) * count;
      double wall = (System.nanoTime() - began) / steps;
      List<Item> busy =
          profile.nanos().entrySet().stream()
              .map(each -> new Item(each.getKey().description, each.getValue() / steps))
              .toList();
      Item idle =
          new Item("idle", Math.max(0, wall - busy.stream().mapToDouble(Item::nanos).sum()));
      Tuning tuning = profile.tuning();
      return new StepProfile(
          wall,
          stepsPerSample,
          Stream.concat(busy.stream(), Stream.of(idle)).toList(),
          List.of(
              new Item("sampling", Meters.MEASURING_NANOS.sum() / steps),
              new Item("queueing transfers", Meters.TRANSFERRING_NANOS.sum() / steps),
              new Item("queueing launches", Meters.LAUNCHING_NANOS.sum() / steps)),
          profile.candidates(),
          tuning.grid(),
          tuning.lanes());
    }
  }
}
