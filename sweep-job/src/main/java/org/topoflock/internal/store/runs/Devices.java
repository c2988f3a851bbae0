package org.topoflock.internal.store.runs;

import java.util.List;
import org.topoflock.simulation.Device;
import org.topoflock.simulation.EngineKind;

/** Picks the device on which a stored run can be computed again. */
public final class Devices {
  private Devices() {}

  /** The device that made the run if this machine has it, or else one of the same engine. */
  public static Device toRepeat(Provenance made, Device preferred) {
    List<Device> candidates = made.engine() == EngineKind.OPENCL ? Device.openCl() : List.of();
    if (preferred.engine() == made.engine() && preferred.name().equals(made.device())) {
      return preferred;
    }
    return candidates.stream()
        .filter(each -> each.name().equals(made.device()))
        .findFirst()
        .orElseGet(() -> Device.choose(made.engine()));
  }
}
