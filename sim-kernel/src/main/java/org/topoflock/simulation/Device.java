package org.topoflock.simulation;

import com.sun.management.HotSpotDiagnosticMXBean;
import java.lang.management.ManagementFactory;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;
import org.topoflock.internal.arithmetic.ScalarEngine;
import org.topoflock.internal.engine.Engine;
import org.topoflock.internal.engine.Population;
import org.topoflock.internal.indicators.Schedule;
import org.topoflock.internal.noise.JumpClock;
import org.topoflock.internal.opencl.OpenClDevice;
import org.topoflock.internal.opencl.OpenClDevices;
import org.topoflock.internal.opencl.OpenClEngine;
import org.topoflock.internal.reference.ReferenceEngine;
import org.topoflock.internal.simd.SimdEngine;
import org.topoflock.model.Parameter;
import org.topoflock.model.Parameters;

/** An engine together with the hardware that it runs on. */
public final class Device {
  private static final String ASKED = "it was asked for";

  /** A sample, and the tables and scratch space that do not grow with the particles. */
  private static final long SAMPLE_BYTES = 1500;

  private static final long FIXED_BYTES = 2 << 20;

  @FunctionalInterface
  interface Starter {
    Engine start(Parameters run, long key, Population population);
  }

  /** One engine's code. */
  private record Backend(Starter starter, ToLongFunction<Parameters> memory) {}

  /** The OpenCL devices that have passed {@link #check} in this process. */
  private static final Set<OpenClDevice> TRUSTED = ConcurrentHashMap.newKeySet();

  private final EngineKind engine;
  private final String name;
  private final Backend backend;
  private final String reason;

  /** Null for the engines that run in the JVM. */
  private final @Nullable OpenClDevice handle;

  private Device(
      EngineKind engine,
      String name,
      Backend backend,
      @Nullable OpenClDevice handle,
      String reason) {
    this.engine = engine;
    this.name = name;
    this.backend = backend;
    this.handle = handle;
    this.reason = reason;
  }

  /**
   * The best device of this machine for an engine. One that is named is never replaced by another.
   *
   * @throws DeviceUnavailableException if the engine cannot run here
   */
  public static Device choose(EngineKind kind) {
    return switch (kind) {
      case AUTO -> firstSoundGpu();
      case OPENCL ->
          openCl().stream()
              .min(Comparator.comparing(device -> !device.isGpu()))
              .orElseThrow(Device::noOpenCl);
      case SIMD -> simd(ASKED);
      case REFERENCE ->
          new Device(
              kind,
              "CPU, double precision",
              new Backend(ReferenceEngine::new, ReferenceEngine::memoryBytes),
              null,
              ASKED);
    };
  }

  /**
   * The OpenCL devices that this process may use, in the drivers' order and each GPU once. Empty on
   * a machine without OpenCL.
   */
  public static List<Device> openCl() {
    try {
      return OpenClDevices.list().devices().stream().map(Device::of).toList();
    } catch (IllegalArgumentException badSetting) {
      throw new DeviceUnavailableException(String.valueOf(badSetting.getMessage()));
    }
  }

  /** Never {@link EngineKind#AUTO}. */
  public EngineKind engine() {
    return engine;
  }

  public Arithmetic arithmetic() {
    return engine == EngineKind.REFERENCE ? Arithmetic.DOUBLE : Arithmetic.PORTABLE;
  }

  /** The hardware. */
  public String name() {
    return name;
  }

  /** The version of an OpenCL device's driver, and otherwise empty. */
  public String driver() {
    return handle == null ? "" : handle.driverVersion();
  }

  /** Why this device was chosen, in words that can follow "because". */
  public String reason() {
    return reason;
  }

  public boolean isGpu() {
    return handle != null && handle.kind() == OpenClDevice.Kind.GPU;
  }

  /**
   * How many runs like this one keep the device busy, each advanced by a thread of its own. It is
   * zero if an OpenCL device's memory cannot hold one.
   */
  public int runsAtOnce(Parameters run) {
    return handle == null ? Runtime.getRuntime().availableProcessors() : handle.runsAtOnce(run);
  }

  /**
   * Makes sure that an OpenCL device gives the CPU's bits on a short case. A device does this by
   * itself before its first run.
   *
   * @throws DeviceUnavailableException if it fails, or gives other bits
   */
  public void check() {
    if (handle != null) {
      synchronized (handle) {
        if (!TRUSTED.contains(handle)) {
          require(BitCheck.QUICK);
          TRUSTED.add(handle);
        }
      }
    }
  }

  /** As {@link #check}, and then on larger cases that take seconds. */
  public void checkAtLength() {
    check();
    if (handle != null) {
      require(BitCheck.LONG);
    }
  }

  /** The memory that one run needs of the host, its samples included. */
  public long memoryBytes(Parameters run) {
    return backend.memory.applyAsLong(run)
        + JumpClock.memoryBytes(run.get(Parameter.NU_DT))
        + SAMPLE_BYTES * new Schedule(run).samples()
        + FIXED_BYTES;
  }

  @Override
  public String toString() {
    return engine().key() + " on " + name();
  }

  Engine start(Parameters run, long seed, Population population) {
    check();
    return backend.starter.start(run, run.noiseKey(seed), population);
  }

  private void require(BitCheck check) {
    List<String> failures;
    try {
      Starter trusted = whyNoSimd().isEmpty() ? SimdEngine::new : ScalarEngine::new;
      failures = check.failures(backend.starter, trusted);
    } catch (IllegalStateException e) {
      throw new DeviceUnavailableException(String.valueOf(e.getMessage()));
    }
    if (!failures.isEmpty()) {
      throw new DeviceUnavailableException(
          "%s, driver %s, gives other bits than the CPU for %s"
              .formatted(name, driver(), String.join(" and ", failures)));
    }
  }

  private static Device firstSoundGpu() {
    List<String> faults = new ArrayList<>();
    for (Device gpu : openCl().stream().filter(Device::isGpu).toList()) {
      try {
        gpu.check();
        faults.add(0, "it is a GPU");
        return new Device(
            gpu.engine, gpu.name, gpu.backend, gpu.handle, String.join(", and ", faults));
      } catch (DeviceUnavailableException e) {
        faults.add(e.getMessage());
      }
    }
    return simd(
        faults.isEmpty() ? "OpenCL shows no GPU" + trouble() : String.join(", and ", faults));
  }

  private static Device of(OpenClDevice handle) {
    Starter starter = (run, key, start) -> new OpenClEngine(run, key, start, handle);
    Backend backend = new Backend(starter, OpenClEngine::memoryBytes);
    return new Device(EngineKind.OPENCL, handle.name(), backend, handle, ASKED);
  }

  private static Device simd(String reason) {
    Optional<String> obstacle = whyNoSimd();
    if (obstacle.isPresent()) {
      throw new DeviceUnavailableException(obstacle.get());
    }
    String name =
        System.getProperty("os.arch") + " CPU, " + SimdEngine.vectorBits() + "-bit vectors";
    Backend backend = new Backend(SimdEngine::new, SimdEngine::memoryBytes);
    return new Device(EngineKind.SIMD, name, backend, null, reason);
  }

  private static Optional<String> whyNoSimd() {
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

  private static String trouble() {
    String trouble = OpenClDevices.list().trouble();
    return trouble.isEmpty() ? "" : " (" + trouble + ")";
  }

  private static DeviceUnavailableException noOpenCl() {
    return new DeviceUnavailableException(
        "The opencl engine found no OpenCL device"
            + trouble()
            + ". Install your GPU's OpenCL driver and the loader (Debian, Ubuntu:"
            + " ocl-icd-libopencl1), or pocl-opencl-icd to run on the CPU. The simd engine needs none of these.");
  }
}
