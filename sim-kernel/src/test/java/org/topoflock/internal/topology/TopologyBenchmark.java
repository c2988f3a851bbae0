package org.topoflock.internal.topology;

import java.lang.management.ManagementFactory;
import java.util.Arrays;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.topoflock.internal.engine.Engine;
import org.topoflock.internal.indicators.Measurement;
import org.topoflock.internal.initial.InitialPopulation;
import org.topoflock.internal.observables.Topology;
import org.topoflock.internal.simd.SimdEngine;
import org.topoflock.model.Parameter;
import org.topoflock.model.Parameters;
import org.topoflock.simulation.Device;
import org.topoflock.simulation.EngineKind;
import org.topoflock.simulation.Simulation;

/** Prints the observable's CPU time over that of the indicators. It runs only when it is named. */
final class TopologyBenchmark {
  @ParameterizedTest
  @CsvSource({"37500, 0.05, 0.1, 2", "75000, 0.05, 0.2, 2", "1.5e6, 0.025, 1, 1"})
  void cost(double particles, double radius, double boxY, double boxZ) {
    Parameters run =
        Parameters.builder()
            .set(Parameter.PARTICLES, particles)
            .set(Parameter.RADIUS, radius)
            .set(Parameter.BOX_Y, boxY)
            .set(Parameter.BOX_Z, boxZ)
            .set(Parameter.DURATION, 1)
            .build();
    try (Simulation simulation = Simulation.start(run, 1, Device.choose(EngineKind.SIMD));
        Engine engine = new SimdEngine(run, 1, InitialPopulation.drawn(run, 1))) {
      double[] ratios = new double[15 + (int) (2e7 / particles)];
      double indicators = 0;
      for (int i = 0; i < ratios.length; i++) {
        indicators = nanos(() -> Measurement.inAnyOrder(run, engine.current(), null, 1));
        ratios[i] =
            nanos(() -> new Topology().measureStream(run, simulation.particleStream()))
                / indicators;
      }
      Arrays.sort(ratios);
      System.out.printf(
          "N = %.0f: ratio %.2f, with quartiles %.2f and %.2f; indicators %.1f ns a particle%n",
          particles,
          ratios[ratios.length / 2],
          ratios[ratios.length / 4],
          ratios[3 * ratios.length / 4],
          indicators / particles);
    }
  }

  private static double nanos(Runnable work) {
    long began = ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime();
    work.run();
    return (double) (ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime() - began);
  }
}
