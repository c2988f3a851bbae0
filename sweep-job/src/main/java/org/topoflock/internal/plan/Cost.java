package org.topoflock.internal.plan;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.topoflock.internal.continuum.Continuum;
import org.topoflock.internal.design.Run;
import org.topoflock.internal.extension.Observer;
import org.topoflock.internal.snapshot.SnapshotSettings;
import org.topoflock.internal.sweep.settings.CheckpointSettings;
import org.topoflock.model.Parameters;
import org.topoflock.simulation.EngineKind;

/**
 * What some runs will take on one machine's cores and devices, if each goes from its start to its
 * duration.
 *
 * @param coreSeconds on the cores alone, or on the first device if the cores are not used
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

  /** The cores or a device, with its measured speed. */
  record Timed(Machine machine, Calibration calibration) {
    double seconds(Parameters point) {
      return calibration.seconds(point) + RUN_SECONDS;
    }
  }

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
      List<Machine> machines,
      List<Observer> observers,
      CheckpointSettings checkpoint,
      Optional<SnapshotSettings> snapshots) {
    Map<Parameters, Long> points =
        runs.stream()
            .collect(
                Collectors.groupingBy(Run::parameters, LinkedHashMap::new, Collectors.counting()));
    List<Timed> timed = new ArrayList<>();
    for (Machine machine : machines) {
      Map<Parameters, Long> held = new LinkedHashMap<>(points);
      // The first prices even the runs that are too large, so that no run goes unpriced.
      held.keySet().removeIf(point -> !timed.isEmpty() && !machine.helpsWith(point));
      if (!held.isEmpty()) {
        timed.add(new Timed(machine, Calibration.measure(held, machine, observers)));
      }
    }
    return of(points, timed, checkpoint, snapshots);
  }

  static Cost of(
      Map<Parameters, Long> points,
      List<Timed> places,
      CheckpointSettings checkpoint,
      Optional<SnapshotSettings> snapshots) {
    long runs = points.values().stream().mapToLong(Long::longValue).sum();
    Timed first = places.get(0);
    double core = 0;
    double wall = 0;
    double wallOfFirst = 0;
    double longest = 0;
    double memory = 0;
    double fullest = 0;
    double disk = REPORT_BYTES;
    double passing = 0;
    for (Map.Entry<Parameters, Long> entry : points.entrySet()) {
      Parameters point = entry.getKey();
      long count = entry.getValue();
      double runsASecond = 0;
      double quickest = Double.POSITIVE_INFINITY;
      long atOnce = 0;
      long bytes = 0;
      for (Timed place : places) {
        if (place.equals(first) || place.machine.helpsWith(point)) {
          int slots = place.machine.slots(point, runs);
          runsASecond += slots / place.seconds(point);
          quickest = Math.min(quickest, place.seconds(point));
          atOnce = Math.min(runs, atOnce + slots);
          bytes = Math.max(bytes, place.machine.device().memoryBytes(point));
        }
      }
      int slots = first.machine.slots(point, runs);
      core += count * first.seconds(point) * first.machine.threads(point, slots);
      wallOfFirst += count * first.seconds(point) / slots;
      wall += count / runsASecond;
      longest = Math.max(longest, quickest);
      memory += (double) Math.min(atOnce, count) * bytes;
      fullest =
          Math.max(
              fullest,
              Math.min(
                  (double) atOnce * bytes, (double) Math.max(bytes, first.machine.heapBytes())));
      double state = checkpointBytes(point, first.machine.device().engine());
      double pictures = (double) snapshots.map(settings -> settings.bytes(point)).orElse(0L);
      disk += count * (fileBytes(point) + pictures + (checkpoint.keepFinal() ? state : 0));
      if (first.seconds(point) > checkpoint.every().toSeconds()) {
        // Twice the size, because the old checkpoint is deleted only once the new one is complete.
        passing = Math.max(passing, 2 * atOnce * state);
      }
    }
    // A run is in one place at a time, but the simd engine hands idle cores to the runs that are
    // left.
    boolean sharesCores = first.machine.device().engine() == EngineKind.SIMD;
    wall = Math.max(wall, sharesCores ? Math.min(longest, wallOfFirst) : longest);
    return new Cost(
        core,
        wall + SPARK_SECONDS,
        longest,
        Math.min(memory, fullest) + SPARK_BYTES,
        disk,
        passing);
  }

  /** A particle is two ints and seven numbers. A grid counts at its finest. */
  static double checkpointBytes(Parameters run, EngineKind engine) {
    if (!run.hasParticles()) {
      return (double) Continuum.bytes(run);
    }
    int number = engine == EngineKind.REFERENCE ? Double.BYTES : Float.BYTES;
    return run.particles() * (2.0 * Integer.BYTES + 7 * number) + Probe.samples(run) * SAMPLE_BYTES;
  }

  /** The size of a run's file. */
  static double fileBytes(Parameters run) {
    return FILE_BYTES + Probe.samples(run) * SAMPLE_BYTES;
  }
}
