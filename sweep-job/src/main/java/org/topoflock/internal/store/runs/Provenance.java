package org.topoflock.internal.store.runs;

import java.io.Serializable;
import org.topoflock.internal.devices.DeviceChoice;
import org.topoflock.simulation.Arithmetic;
import org.topoflock.simulation.Device;
import org.topoflock.simulation.EngineKind;

/**
 * What computed a run.
 *
 * @param engine the one that finished the run
 * @param device the device's name and driver, or several joined by " then " if the run moved
 * @param wallSeconds the time spent simulating, over all the attempts that the result rests on
 */
public record Provenance(
    EngineKind engine,
    Arithmetic arithmetic,
    String device,
    String programVersion,
    double wallSeconds)
    implements Serializable {
  private static final String THEN = " then ";

  public Provenance {
    if (engine == EngineKind.AUTO) {
      throw new IllegalArgumentException("A run is computed by a particular engine");
    }
  }

  /** The provenance of a single attempt by this release. */
  public static Provenance of(Device device, double wallSeconds) {
    // A legacy run is matched to its device by the bare name, as release 0.1.0 stored it.
    String name =
        device.arithmetic() == Arithmetic.LEGACY ? device.name() : DeviceChoice.describe(device);
    return new Provenance(device.engine(), device.arithmetic(), name, Release.VERSION, wallSeconds);
  }

  /** Where a file names no arithmetic, it follows from the engine. */
  public static Arithmetic unnamedArithmetic(EngineKind engine) {
    return engine == EngineKind.REFERENCE ? Arithmetic.DOUBLE : Arithmetic.LEGACY;
  }

  /** What a run can be resumed with: the portable arithmetic, or else one engine. */
  public String lineage() {
    return arithmetic == Arithmetic.PORTABLE ? arithmetic.key() : engine.key();
  }

  /** All that decides a run's bits besides its parameters and its seed. */
  public String maker() {
    return lineage() + (arithmetic == Arithmetic.PORTABLE ? " arithmetic" : " on " + device);
  }

  /** Combines this attempt with a later one of the same lineage. */
  public Provenance then(Provenance later) {
    return new Provenance(
        later.engine,
        arithmetic,
        join(device, later.device),
        join(programVersion, later.programVersion),
        wallSeconds + later.wallSeconds);
  }

  private static String join(String earlier, String later) {
    return (THEN + earlier + THEN).contains(THEN + later + THEN) ? earlier : earlier + THEN + later;
  }
}
