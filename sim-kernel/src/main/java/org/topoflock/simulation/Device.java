package org.topoflock.simulation;

import java.util.List;
import java.util.Optional;
import org.topoflock.internal.continuum.Continuum;
import org.topoflock.internal.devices.Backend;
import org.topoflock.internal.devices.BitCheck;
import org.topoflock.internal.engine.Engine;
import org.topoflock.internal.engine.Population;
import org.topoflock.internal.indicators.Schedule;
import org.topoflock.internal.noise.JumpClock;
import org.topoflock.internal.opencl.OpenClDevice;
import org.topoflock.internal.opencl.OpenClDevices;
import org.topoflock.model.Parameter;
import org.topoflock.model.Parameters;

/** An engine together with the hardware that it runs on. */
public final class Device {
  /** A sample, and the tables and scratch space that do not grow with the particles. */
  private static final long SAMPLE_BYTES = 1500;

  private static final long FIXED_BYTES = 2 << 20;

  private final EngineKind engine;
  private final Backend backend;
  private final String reason;

  Device(EngineKind engine, Backend backend, String reason) {
    this.engine = engine;
    this.backend = backend;
    this.reason = reason;
  }

  /**
   * The best device of this machine for an engine. One that is named is never replaced by another.
   *
   * @throws DeviceUnavailableException if the engine cannot run here
   */
  public static Device choose(EngineKind kind) {
    return DeviceChoice.of(kind).single();
  }

  /**
   * The OpenCL devices that this process may use, in the drivers' order and each GPU once. Empty on
   * a machine without OpenCL.
   */
  public static List<Device> openCl() {
    try {
      return OpenClDevices.list().devices().stream()
          .map(handle -> new Device(EngineKind.OPENCL, Backend.openCl(handle), DeviceChoice.ASKED))
          .toList();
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
    return backend.name();
  }

  /** The version of an OpenCL device's driver, and otherwise empty. */
  public String driver() {
    OpenClDevice handle = backend.handle();
    return handle == null ? "" : handle.driverVersion();
  }

  /** Why this device was chosen, in words that can follow "because". */
  public String reason() {
    return reason;
  }

  /** This device, unless the run has no particles for it. */
  public Device suiting(Parameters run) {
    return run.hasParticles() ? this : DeviceChoice.WITHOUT_PARTICLES.single();
  }

  public boolean isGpu() {
    OpenClDevice handle = backend.handle();
    return handle != null && handle.kind() == OpenClDevice.Kind.GPU;
  }

  /**
   * How many runs like this one keep the device busy, each advanced by a thread of its own. It is
   * zero if an OpenCL device's memory cannot hold one.
   */
  public int runsAtOnce(Parameters run) {
    OpenClDevice handle = backend.handle();
    return handle == null || !run.hasParticles()
        ? Runtime.getRuntime().availableProcessors()
        : handle.runsAtOnce(run);
  }

  /**
   * Makes sure that an OpenCL device gives the CPU's bits on a short case. A device does this by
   * itself before its first run.
   *
   * @throws DeviceUnavailableException if it fails, or gives other bits
   */
  public void check() {
    require(BitCheck.QUICK);
  }

  /** As {@link #check}, and then on larger cases that take seconds. */
  public void checkAtLength() {
    check();
    require(BitCheck.LONG);
  }

  /** The memory that one run needs of the host, its samples included. */
  public long memoryBytes(Parameters run) {
    long state =
        run.hasParticles()
            ? backend.memory().applyAsLong(run) + JumpClock.memoryBytes(run.get(Parameter.NU_DT))
            : Continuum.bytes(run);
    return state + SAMPLE_BYTES * new Schedule(run).samples() + FIXED_BYTES;
  }

  @Override
  public String toString() {
    return engine().key() + " on " + name();
  }

  Device because(String why) {
    return new Device(engine, backend, why);
  }

  Engine start(Parameters run, long key, Population population) {
    check();
    return backend.starter().start(run, key, population);
  }

  private void require(BitCheck check) {
    Optional<String> fault = check.faultOf(backend);
    if (fault.isPresent()) {
      throw new DeviceUnavailableException(fault.get());
    }
  }
}
