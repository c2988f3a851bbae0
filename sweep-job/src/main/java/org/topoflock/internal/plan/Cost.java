package org.topoflock.internal.plan;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.topoflock.internal.design.Run;
import org.topoflock.internal.snapshot.SnapshotSettings;
import org.topoflock.internal.sweep.task.CheckpointSettings;
import org.topoflock.model.Parameters;
import org.topoflock.simulation.EngineKind;

/**
 * What some runs will take on one machine, if each goes from its start to its duration.
 *
 * @param wallSeconds with Spark's start and the analysis
 * @param memoryBytes what the whole process needs at its fullest
 * @param diskBytes what the store grows by
 * @param transientBytes checkpoints that are gone when the sweep ends
 */
public record Cost(
    double coreSeconds,
    double wallSeconds,
    double longestSeconds,
    double memoryBytes,
    double diskBytes,
    double transientBytes) {

  // Overheads beyond the simulation itself, measured with sweeps of trivial runs on two cores.
  private static final double SPARK_SECONDS = 19;
  private static final double RUN_SECONDS = 0.1;
  private static final double SPARK_BYTES = 650e6;
  private static final double REPORT_BYTES = 1.2e6;
  private static final double FILE_BYTES = 11_800;
  private static final double SAMPLE_BYTES = 1000;

  /**
   * Estimates the cost by timing this machine for a few seconds. {@code runs} must not be empty.
   */
  public static Cost measure(
      List<Run> runs,
      Machine machine,
      CheckpointSettings checkpoint,
      Optional<SnapshotSettings> snapshots) {
    Map<Parameters, Long> points =
        runs.stream()
            .collect(
                Collectors.groupingBy(Run::parameters, LinkedHashMap::new, Collectors.counting()));
    return of(points, Calibration.measure(points, machine), machine, checkpoint, snapshots);
  }

  static Cost of(
      Map<Parameters, Long> points,
      Calibration calibration,
      Machine machine,
      CheckpointSettings checkpoint,
      Optional<SnapshotSettings> snapshots) {
    long runs = points.values().stream().mapToLong(Long::longValue).sum();
    double core = 0;
    double wall = 0;
    double longest = 0;
    double memory = 0;
    double disk = REPORT_BYTES;
    double passing = 0;
    for (Map.Entry<Parameters, Long> entry : points.entrySet()) {
      Parameters point = entry.getKey();
      long count = entry.getValue();
      int slots = machine.slots(point, runs);
      double seconds = calibration.seconds(point) + RUN_SECONDS;
      core += count * seconds * machine.threads(slots);
      wall += count * seconds / slots;
      longest = Math.max(longest, seconds);
      memory += (double) Math.min(slots, count) * machine.device().memoryBytes(point);
      double state = calibration.checkpointBytes(point) + Probe.samples(point) * SAMPLE_BYTES;
      double pictures = (double) snapshots.map(settings -> settings.bytes(point)).orElse(0L);
      disk += count * (fileBytes(point) + pictures + (checkpoint.keepFinal() ? state : 0));
      if (seconds > checkpoint.every().toSeconds()) {
        // Twice the size, because the old checkpoint is deleted only once the new one is complete.
        passing = Math.max(passing, 2 * slots * state);
      }
    }
    // Only the simd engine hands idle cores to the runs that are left.
    if (machine.device().engine() != EngineKind.SIMD) {
      wall = Math.max(wall, longest);
    }
    double fullest = Math.min(memory, mostAtOnce(points, machine, runs));
    return new Cost(core, wall + SPARK_SECONDS, longest, fullest + SPARK_BYTES, disk, passing);
  }

  /** The size of a run's file. */
  static double fileBytes(Parameters run) {
    return FILE_BYTES + Probe.samples(run) * SAMPLE_BYTES;
  }

  private static double mostAtOnce(Map<Parameters, Long> points, Machine machine, long runs) {
    return points.keySet().stream()
        .mapToDouble(
            point -> (double) machine.slots(point, runs) * machine.device().memoryBytes(point))
        .max()
        .orElseThrow();
  }
}
