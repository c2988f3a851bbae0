package org.topoflock.internal.bench;

import java.lang.management.ManagementFactory;
import java.time.Duration;
import java.util.Arrays;
import org.topoflock.internal.engine.Meters;
import org.topoflock.internal.opencl.Tuning;
import org.topoflock.internal.simd.SimdEngine;
import org.topoflock.model.Mesh;
import org.topoflock.model.Parameter;
import org.topoflock.model.Parameters;
import org.topoflock.simulation.Device;
import org.topoflock.simulation.EngineKind;
import org.topoflock.simulation.Simulation;

/** Measures what runs cost in their steady state. Nothing else in the process may simulate. */
public final class Benchmark {
  private static final int TIMED_SAMPLES = 9;

  /** What passes between the host and a device, for each time unit of each run. */
  public record Traffic(
      double passes, double launches, double waits, double fetches, double bytes) {}

  /**
   * The cost of the dynamics, without indicators. Times are wall times, divided among the runs.
   *
   * @param workItems the mean over launches
   * @param neighbourWorkItems the mean over one run's passes that sum neighbours
   * @param uncompiled whether vector code ran that the JIT compiler had not translated
   */
  public record Steps(
      double nanosPerJump,
      double nanosPerStep,
      Traffic traffic,
      double workItems,
      double neighbourWorkItems,
      boolean uncompiled) {}

  /**
   * All that a run costs beside the others.
   *
   * @param nanosToStart drawing the initial state and taking its sample
   */
  public record Report(Steps steps, double nanosToStart, double nanosPerSample, long heapBytes) {}

  /** A run without particles, from its start to the time at which it ended. */
  public record Whole(double time, long nanos, Mesh finest, long heapBytes) {}

  private Benchmark() {}

  public static Whole whole(Parameters run, Device device, int threads) {
    long before = liveHeap();
    long began = System.nanoTime();
    try (Simulation simulation = Simulation.start(run, 1, device)) {
      simulation.useThreads(threads);
      Mesh finest = simulation.distribution().orElseThrow().mesh();
      while (!simulation.finished()) {
        simulation.advanceTo(simulation.time() + run.get(Parameter.SAMPLE_EVERY));
        Mesh mesh = simulation.distribution().orElseThrow().mesh();
        finest = mesh.cells() > finest.cells() ? mesh : finest;
      }
      return new Whole(simulation.time(), System.nanoTime() - began, finest, liveHeap() - before);
    }
  }

  /** Times so many runs at once that have first been advanced to a given time. */
  public static Report report(
      Parameters run, Device device, int count, int threads, Duration budget, double startTime) {
    long before = liveHeap();
    Steps steps;
    long heapBytes;
    long nanosToStart;
    long began = System.nanoTime();
    try (Runs runs = new Runs(count, run, device, threads, Parameters.MAX_STEPS)) {
      nanosToStart = System.nanoTime() - began;
      runs.advanceTo(startTime);
      steps = timeSteps(runs, run, device, budget);
      heapBytes = (liveHeap() - before) / count;
    }
    // Last, so that the compiler is no longer busy with the engine.
    return new Report(steps, nanosToStart, nanosPerSample(run, device, count, threads), heapBytes);
  }

  /** Half of the budget goes to warming up, and more time if the compiler needs it. */
  static Steps timeSteps(Runs runs, Parameters run, Device device, Duration budget) {
    long nanos = budget.toNanos() / 2;
    double nanosEach = (double) nanos / runs.count();
    long began = System.nanoTime();
    Steps steps = timeEpochs(runs, run, device, 1);
    do {
      while (System.nanoTime() - began < nanos || awaitsCompiler(steps, began)) {
        steps = timeEpochs(runs, run, device, nanosEach / 4 / steps.nanosPerStep);
      }
      steps = timeEpochs(runs, run, device, nanosEach / steps.nanosPerStep);
    } while (awaitsCompiler(steps, began));
    return steps;
  }

  private static boolean awaitsCompiler(Steps last, long began) {
    return last.uncompiled && VectorCompilation.worthWaiting(System.nanoTime() - began);
  }

  /** Whole epochs, so that the sorts count in their true proportion. */
  static Steps timeEpochs(Runs runs, Parameters run, Device device, double wanted) {
    int epoch = epochSteps(run, device);
    long first = Math.floorDiv(run.stepAt(runs.time()) + epoch - 1, epoch) * epoch;
    long steps = Math.max(1, Math.round(wanted / epoch)) * epoch;
    runs.advanceTo(run.timeOf(first));
    Meters.reset();
    long allocated = VectorCompilation.allocatedBytes();
    long began = System.nanoTime();
    runs.advanceTo(run.timeOf(first + steps));
    double nanosPerStep = (double) (System.nanoTime() - began) / steps / runs.count();
    allocated = VectorCompilation.allocatedBytes() - allocated;
    double jumpsAStep = run.particles() * run.jumpProbability();
    double time = steps * run.timeStep() * runs.count();
    return new Steps(
        nanosPerStep / jumpsAStep,
        nanosPerStep,
        new Traffic(
            Meters.PASSES.doubleValue() / time,
            Meters.LAUNCHES.doubleValue() / time,
            Meters.WAITS.doubleValue() / time,
            Meters.FETCHES.doubleValue() / time,
            Meters.FETCHED_BYTES.doubleValue() / time),
        Meters.WORK_ITEMS.doubleValue() / Meters.LAUNCHES.doubleValue(),
        Meters.NEIGHBOUR_WORK_ITEMS.doubleValue() / Meters.NEIGHBOUR_PASSES.doubleValue(),
        device.engine() == EngineKind.SIMD
            && VectorCompilation.unfinished(allocated, steps, jumpsAStep));
  }

  /** The median over runs that are sampled at every step, after a warm-up. */
  private static double nanosPerSample(Parameters run, Device device, int count, int threads) {
    try (Runs runs = new Runs(count, run, device, threads, 1)) {
      int warm = Math.min(900, 3_000_000 / run.particles()) / count;
      runs.advanceTo(run.timeOf(warm));
      long[] nanos = new long[TIMED_SAMPLES];
      for (int sample = 0; sample < nanos.length; sample++) {
        Meters.MEASURING_NANOS.reset();
        runs.advanceTo(run.timeOf(warm + sample + 1L));
        nanos[sample] = Meters.MEASURING_NANOS.sum() / count;
      }
      Arrays.sort(nanos);
      return (double) nanos[TIMED_SAMPLES / 2];
    }
  }

  private static int epochSteps(Parameters run, Device device) {
    return switch (device.engine()) {
      case SIMD -> SimdEngine.gridFor(run).epochSteps();
      case OPENCL -> Tuning.of(run, device.isGpu()).grid().epochSteps();
      case AUTO, REFERENCE -> 1;
    };
  }

  private static long liveHeap() {
    System.gc();
    return ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed();
  }
}
