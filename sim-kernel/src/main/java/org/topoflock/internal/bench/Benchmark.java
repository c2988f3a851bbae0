package org.topoflock.internal.bench;

import java.lang.management.ManagementFactory;
import java.time.Duration;
import java.util.Arrays;
import org.topoflock.internal.engine.Meters;
import org.topoflock.internal.opencl.OpenClEngine;
import org.topoflock.internal.simd.SimdEngine;
import org.topoflock.model.InitialState;
import org.topoflock.model.Parameter;
import org.topoflock.model.Parameters;
import org.topoflock.simulation.Device;
import org.topoflock.simulation.EngineKind;
import org.topoflock.simulation.Simulation;

/** Measures what a run costs in its steady state. Nothing else in the process may simulate. */
public final class Benchmark {
  private static final int TIMED_SAMPLES = 9;

  /**
   * The cost of the dynamics, without indicators.
   *
   * @param passes on a device, for each simulated time unit; likewise calls and bytes
   */
  public record Steps(
      double nanosPerJump, double nanosPerStep, double passes, double calls, double bytes) {}

  /** The cost of the dynamics, of one sample, and the heap that the run held. */
  public record Report(Steps steps, double nanosPerSample, long heapBytes) {}

  private Benchmark() {}

  /** The wall-clock cost of a jump. Half of the budget goes to warming up. */
  public static double nanosPerJump(Parameters run, Device device, int threads, Duration budget) {
    try (Simulation simulation = endless(run, device, Parameters.MAX_STEPS)) {
      return timeSteps(simulation, run, device, threads, budget).nanosPerJump;
    }
  }

  /** Everything, after the run has first been advanced to a given time. */
  public static Report report(
      Parameters run, Device device, int threads, Duration budget, double startTime) {
    double nanosPerSample = nanosPerSample(run, device);
    long before = liveHeap();
    try (Simulation simulation = endless(run, device, Parameters.MAX_STEPS)) {
      simulation.useThreads(threads);
      simulation.advanceTo(startTime);
      Steps steps = timeSteps(simulation, run, device, threads, budget);
      return new Report(steps, nanosPerSample, liveHeap() - before);
    }
  }

  private static Simulation endless(Parameters run, Device device, int stepsPerSample) {
    double steps = Math.min(Parameters.MAX_STEPS / 2.0, 1000.0 * stepsPerSample);
    Parameters timed =
        run.toBuilder()
            .initial(run.initial() == InitialState.FILE ? InitialState.FLOCK : run.initial())
            .set(Parameter.DURATION, Math.min(1e12, steps * run.timeStep()))
            .set(Parameter.SAMPLE_EVERY, Math.min(1e12, stepsPerSample * run.timeStep()))
            .build();
    return Simulation.start(timed, 1, device);
  }

  private static Steps timeSteps(
      Simulation simulation, Parameters run, Device device, int threads, Duration budget) {
    simulation.useThreads(threads);
    int epoch = epochSteps(run, device.engine());
    long nanos = budget.toNanos() / 2;
    long began = System.nanoTime();
    Steps warming = timeEpochs(simulation, run, epoch, 1);
    while (System.nanoTime() - began < nanos) {
      warming = timeEpochs(simulation, run, epoch, nanos / 4.0 / warming.nanosPerStep);
    }
    return timeEpochs(simulation, run, epoch, nanos / warming.nanosPerStep);
  }

  /** Whole epochs, so that the sorts count in their true proportion. */
  private static Steps timeEpochs(Simulation simulation, Parameters run, int epoch, double wanted) {
    long first = Math.floorDiv(run.stepAt(simulation.time()) + epoch - 1, epoch) * epoch;
    long steps = Math.max(1, Math.round(wanted / epoch)) * epoch;
    simulation.advanceTo(run.timeOf(first));
    Meters.DEVICE_PASSES.reset();
    Meters.DEVICE_CALLS.reset();
    Meters.DEVICE_BYTES.reset();
    long began = System.nanoTime();
    simulation.advanceTo(run.timeOf(first + steps));
    double nanosPerStep = (double) (System.nanoTime() - began) / steps;
    double time = steps * run.timeStep();
    return new Steps(
        nanosPerStep / (run.particles() * run.jumpProbability()),
        nanosPerStep,
        Meters.DEVICE_PASSES.doubleValue() / time,
        Meters.DEVICE_CALLS.doubleValue() / time,
        Meters.DEVICE_BYTES.doubleValue() / time);
  }

  /** The median over a run that is sampled at every step, after a warm-up. */
  private static double nanosPerSample(Parameters run, Device device) {
    try (Simulation simulation = endless(run, device, 1)) {
      simulation.advanceTo(run.timeOf(Math.min(200, 3_000_000 / run.particles())));
      long[] nanos = new long[TIMED_SAMPLES];
      for (int sample = 0; sample < nanos.length; sample++) {
        Meters.MEASURING_NANOS.reset();
        simulation.advance();
        nanos[sample] = Meters.MEASURING_NANOS.sum();
      }
      Arrays.sort(nanos);
      return (double) nanos[TIMED_SAMPLES / 2];
    }
  }

  private static int epochSteps(Parameters run, EngineKind engine) {
    return switch (engine) {
      case SIMD -> SimdEngine.gridFor(run).epochSteps();
      case OPENCL -> OpenClEngine.gridFor(run).epochSteps();
      case AUTO, REFERENCE -> 1;
    };
  }

  private static long liveHeap() {
    System.gc();
    return ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed();
  }
}
