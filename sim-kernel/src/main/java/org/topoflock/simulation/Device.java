package org.topoflock.simulation;

import com.sun.management.HotSpotDiagnosticMXBean;
import java.lang.management.ManagementFactory;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.ToLongFunction;
import org.topoflock.internal.engine.Engine;
import org.topoflock.internal.engine.Population;
import org.topoflock.internal.legacy.LegacyOpenClEngine;
import org.topoflock.internal.legacy.LegacySimdEngine;
import org.topoflock.internal.opencl.OpenClDevices;
import org.topoflock.internal.opencl.OpenClEngine;
import org.topoflock.internal.reference.ReferenceEngine;
import org.topoflock.internal.simd.SimdEngine;
import org.topoflock.model.Parameters;

/** An engine together with the hardware that it runs on. */
public final class Device {
  private static final String ASKED = "it was asked for";

  /** A sample, and the tables and scratch space that do not grow with the particles. */
  private static final long SAMPLE_BYTES = 1500;

  private static final long FIXED_BYTES = 2 << 20;

  @FunctionalInterface
  private interface Starter {
    Engine start(Parameters run, long key, Population population);
  }

  /** One engine's code. */
  private record Backend(Starter starter, ToLongFunction<Parameters> memory) {}

  private record Hardware(
      EngineKind engine, String name, boolean gpu, Map<Arithmetic, Backend> backends) {}

  private final Hardware hardware;
  private final Arithmetic arithmetic;
  private final String reason;

  private Device(Hardware hardware, Arithmetic arithmetic, String reason) {
    this.hardware = hardware;
    this.arithmetic = arithmetic;
    this.reason = reason;
  }

  /**
   * The best device of this machine for an engine. One that is named is never replaced by another.
   *
   * @throws DeviceUnavailableException if the engine cannot run here
   */
  public static Device choose(EngineKind kind) {
    return switch (kind) {
      case AUTO ->
          firstGpu()
              .map(gpu -> new Device(gpu.hardware, gpu.arithmetic, "it is a GPU"))
              .orElseGet(() -> simd("OpenCL shows no GPU"));
      case OPENCL ->
          firstGpu().or(() -> openCl().stream().findFirst()).orElseThrow(Device::noOpenCl);
      case SIMD -> simd(ASKED);
      case REFERENCE ->
          new Device(
              new Hardware(
                  kind,
                  "CPU, double precision",
                  false,
                  Map.of(
                      Arithmetic.DOUBLE,
                      new Backend(ReferenceEngine::new, ReferenceEngine::memoryBytes))),
              Arithmetic.DOUBLE,
              ASKED);
    };
  }

  /** Every OpenCL device, in the drivers' order. Empty on a machine without OpenCL. */
  public static List<Device> openCl() {
    return OpenClDevices.list().stream().map(Device::of).toList();
  }

  /** Never {@link EngineKind#AUTO}. */
  public EngineKind engine() {
    return hardware.engine;
  }

  /** {@link Arithmetic#PORTABLE} for a fast engine, unless another was asked for. */
  public Arithmetic arithmetic() {
    return arithmetic;
  }

  /**
   * The same hardware with another arithmetic, such as the legacy one to repeat a run of release
   * 0.1.0.
   *
   * @throws IllegalArgumentException if the engine does not have it
   */
  public Device with(Arithmetic other) {
    if (!hardware.backends.containsKey(other)) {
      throw new IllegalArgumentException(
          "The " + engine().key() + " engine has no " + other.key() + " arithmetic");
    }
    return new Device(hardware, other, reason);
  }

  /** The hardware. It matters to the bits of a run only in the legacy arithmetic. */
  public String name() {
    return hardware.name;
  }

  /** Why this device was chosen, in words that can follow "because". */
  public String reason() {
    return reason;
  }

  public boolean isGpu() {
    return hardware.gpu;
  }

  /** The heap that one run needs here, its samples included. */
  public long memoryBytes(Parameters run) {
    return backend().memory.applyAsLong(run)
        + SAMPLE_BYTES * new Schedule(run).samples()
        + FIXED_BYTES;
  }

  @Override
  public String toString() {
    return engine().key() + " on " + name();
  }

  Engine start(Parameters run, long seed, Population population) {
    return backend().starter.start(run, run.noiseKey(seed), population);
  }

  private Backend backend() {
    return Objects.requireNonNull(hardware.backends.get(arithmetic));
  }

  private static Optional<Device> firstGpu() {
    return openCl().stream().filter(Device::isGpu).findFirst();
  }

  private static Device of(OpenClDevices.Handle handle) {
    Backend portable =
        new Backend(
            (run, key, start) -> new OpenClEngine(run, key, start, handle),
            OpenClEngine::memoryBytes);
    Backend legacy =
        new Backend(
            (run, key, start) -> new LegacyOpenClEngine(run, key, start, handle),
            LegacyOpenClEngine::memoryBytes);
    return new Device(
        new Hardware(
            EngineKind.OPENCL,
            handle.name(),
            handle.isGpu(),
            Map.of(Arithmetic.PORTABLE, portable, Arithmetic.LEGACY, legacy)),
        Arithmetic.PORTABLE,
        ASKED);
  }

  private static Device simd(String reason) {
    if (ModuleLayer.boot().findModule("jdk.incubator.vector").isEmpty()) {
      throw new DeviceUnavailableException(
          "The simd engine needs the Vector API: start Java with --add-modules=jdk.incubator.vector");
    }
    if (lacksFusedMultiplyAdd()) {
      throw new DeviceUnavailableException(
          "The simd engine needs a CPU with fused multiply-add (AVX2 or 64-bit ARM), which this JVM"
              + " does not see. Use the opencl or the reference engine.");
    }
    String name =
        System.getProperty("os.arch") + " CPU, " + SimdEngine.vectorBits() + "-bit vectors";
    Map<Arithmetic, Backend> backends =
        Map.of(
            Arithmetic.PORTABLE,
            new Backend(SimdEngine::new, SimdEngine::memoryBytes),
            Arithmetic.LEGACY,
            new Backend(LegacySimdEngine::new, LegacySimdEngine::memoryBytes));
    return new Device(
        new Hardware(EngineKind.SIMD, name, false, backends), Arithmetic.PORTABLE, reason);
  }

  /** HotSpot would emulate it with BigDecimal, thousands of times slower. */
  private static boolean lacksFusedMultiplyAdd() {
    HotSpotDiagnosticMXBean vm = ManagementFactory.getPlatformMXBean(HotSpotDiagnosticMXBean.class);
    return vm != null && vm.getVMOption("UseFMA").getValue().equals("false");
  }

  private static DeviceUnavailableException noOpenCl() {
    return new DeviceUnavailableException(
        "The opencl engine found no OpenCL device. Install your GPU's OpenCL driver and the loader"
            + " (Debian, Ubuntu: ocl-icd-libopencl1), or pocl-opencl-icd to run on the CPU. Aparapi"
            + " also needs an x86-64 machine and a temporary folder that may hold executables"
            + " (java.io.tmpdir). The simd engine needs none of these.");
  }
}
