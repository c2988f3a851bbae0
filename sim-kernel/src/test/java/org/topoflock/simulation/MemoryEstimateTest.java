package org.topoflock.simulation;

import static org.assertj.core.api.Assertions.assertThat;

import java.lang.management.ManagementFactory;
import javax.management.JMException;
import javax.management.ObjectName;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.topoflock.model.Parameters;
import org.topoflock.testing.Fixtures;
import org.topoflock.testing.Tools;

/** Sweeps admit runs to a heap by their estimates, so no run may hold more than its own. */
@Tag("slow")
@Tag("opencl")
class MemoryEstimateTest {
  @ParameterizedTest
  @CsvSource({
    "SIMD, particles=100",
    "SIMD, particles=200000",
    "SIMD, particles=200000 walls=xyz",
    "SIMD, particles=200000 radius=1e-5",
    "SIMD, particles=200000 nu-dt=2",
    "SIMD, particles=20000 radius=0.2 nu-dt=0.5",
    "SIMD, particles=100 nu-dt=1e-5",
    "SIMD, particles=200000 nu-dt=1e-5",
    "SIMD, particles=100 slices=1e5",
    "REFERENCE, particles=50000",
    "REFERENCE, particles=100 nu-dt=1e-5",
    "OPENCL, particles=50000",
    "OPENCL, particles=100 nu-dt=1e-5"
  })
  void aRunHoldsNoMoreThanItsEstimate(EngineKind engine, String settings) throws JMException {
    Parameters run = Fixtures.parameters(settings + " duration=0.2").build();
    Device device = Tools.device(engine);
    // The first run also loads classes and fills caches, which all later ones share.
    heldBytes(run, device);
    assertThat(heldBytes(run, device)).isPositive().isLessThan(device.memoryBytes(run));
  }

  private static long heldBytes(Parameters run, Device device) throws JMException {
    long before = liveBytes();
    try (Simulation simulation = Simulation.start(run, 1, device)) {
      simulation.advanceTo(run.timeOf(2));
      return liveBytes() - before;
    }
  }

  /** From the JVM's count of live objects, which leaves out the collector's rounding. */
  private static long liveBytes() throws JMException {
    String histogram =
        ManagementFactory.getPlatformMBeanServer()
            .invoke(
                new ObjectName("com.sun.management:type=DiagnosticCommand"),
                "gcClassHistogram",
                new Object[] {new String[0]},
                new String[] {String[].class.getName()})
            .toString()
            .strip();
    return Long.parseLong(histogram.substring(histogram.lastIndexOf(' ') + 1));
  }
}
