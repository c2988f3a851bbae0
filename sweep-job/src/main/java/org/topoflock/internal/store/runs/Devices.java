package org.topoflock.internal.store.runs;

import java.util.List;
import java.util.Optional;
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

  /**
   * The first of the offered devices, unless the run has been begun in another arithmetic. A stored
   * run keeps its trajectory, except a legacy one whose device and checkpoint are both absent.
   *
   * @param shorter of the copy that the store holds
   * @param lineage of the furthest checkpoint
   */
  public static Device toContinue(
      Optional<Provenance> shorter, Optional<String> lineage, List<Device> offered) {
    if (shorter.isPresent() && shorter.get().arithmetic() != Arithmetic.LEGACY) {
      return toRepeat(shorter.get(), offered.get(0));
    }
    Optional<Device> same =
        shorter
            .flatMap(made -> offered.stream().filter(each -> isTheOne(made, each)).findFirst())
            .map(device -> device.with(Arithmetic.LEGACY));
    return same.or(
            () ->
                offered.stream()
                    .filter(each -> lineage.equals(Optional.of(each.engine().key())))
                    .findFirst())
        .orElse(offered.get(0));
  }

  private static boolean isTheOne(Provenance made, Device device) {
    return device.engine() == made.engine() && device.name().equals(made.device());
  }
}
