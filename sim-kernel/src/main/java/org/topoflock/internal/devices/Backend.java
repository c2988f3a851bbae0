package org.topoflock.internal.devices;

import com.sun.management.HotSpotDiagnosticMXBean;
import java.lang.management.ManagementFactory;
import java.util.Optional;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;
import org.topoflock.internal.engine.Engine;
import org.topoflock.internal.opencl.OpenClDevice;
import org.topoflock.internal.opencl.OpenClEngine;
import org.topoflock.internal.reference.ReferenceEngine;
import org.topoflock.internal.simd.SimdEngine;
import org.topoflock.model.Parameters;

/**
 * One engine's code, on the hardware that it has here.
 *
 * @param memory the bytes that the engine needs of the host for a run
 * @param handle null for the engines that run in the JVM
 */
public record Backend(
    String name,
    Engine.Starter starter,
    ToLongFunction<Parameters> memory,
    @Nullable OpenClDevice handle) {
  public static Backend reference() {
    return new Backend(
        "CPU, double precision", ReferenceEngine::new, ReferenceEngine::memoryBytes, null);
  }

  /** Ask {@link #whyNoSimd} first. */
  public static Backend simd() {
    String name =
        System.getProperty("os.arch") + " CPU, " + SimdEngine.vectorBits() + "-bit vectors";
    return new Backend(name, SimdEngine::new, SimdEngine::memoryBytes, null);
  }

  public static Backend openCl(OpenClDevice handle) {
    Engine.Starter starter = (run, key, start) -> new OpenClEngine(run, key, start, handle);
    return new Backend(handle.name(), starter, OpenClEngine::memoryBytes, handle);
  }

  /** Why this JVM cannot run the simd engine; empty if it can. */
  public static Optional<String> whyNoSimd() {
    if (ModuleLayer.boot().findModule("jdk.incubator.vector").isEmpty()) {
      return Optional.of(
          "The simd engine needs the Vector API: start Java with --add-modules=jdk.incubator.vector");
    }
    if (lacksFusedMultiplyAdd()) {
      return Optional.of(
          "The simd engine needs a CPU with fused multiply-add (AVX2 or 64-bit ARM), which this JVM"
              + " does not see. Use the opencl or the reference engine.");
    }
    return Optional.empty();
  }

  /** HotSpot would emulate it with BigDecimal, thousands of times slower. */
  private static boolean lacksFusedMultiplyAdd() {
    HotSpotDiagnosticMXBean vm = ManagementFactory.getPlatformMXBean(HotSpotDiagnosticMXBean.class);
    return vm != null && vm.getVMOption("UseFMA").getValue().equals("false");
  }
}
