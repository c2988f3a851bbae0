package org.topoflock.internal.store.runs;

import java.util.List;
import java.util.stream.Stream;
import org.topoflock.simulation.Arithmetic;
import org.topoflock.simulation.Device;
import org.topoflock.simulation.EngineKind;

/** Picks the device on which a stored run can be computed again. */
public final class Devices {
  private Devices() {}

  /**
   * Any fast device for a portable run. Otherwise the device that made the run if this machine has
   * it, or else one of the same engine.
   */
  public static Device toRepeat(Provenance made, Device preferred) {
    if (made.arithmetic() == Arithmetic.PORTABLE) {
      return preferred.engine() == EngineKind.REFERENCE
          ? Device.choose(EngineKind.AUTO)
          : preferred;
    }
    List<Device> others = made.engine() == EngineKind.OPENCL ? Device.openCl() : List.of();
    return Stream.concat(Stream.of(preferred), others.stream())
        .filter(each -> isTheOne(made, each))
        .findFirst()
        .orElseGet(() -> Device.choose(made.engine()))
        .with(made.arithmetic());
  }

  /** A longer copy of a legacy run starts with the same samples wherever that is possible. */
  public static Device toExtend(Provenance made, Device offered) {
    return isTheOne(made, offered) ? offered.with(made.arithmetic()) : offered;
  }

  private static boolean isTheOne(Provenance made, Device device) {
    return device.engine() == made.engine() && device.name().equals(made.device());
  }
}
