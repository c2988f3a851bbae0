package org.topoflock.internal.store.runs;

import java.io.Serializable;
import java.util.Optional;
import org.topoflock.simulation.Arithmetic;
import org.topoflock.simulation.Device;
import org.topoflock.simulation.DeviceChoice;
import org.topoflock.simulation.EngineKind;
import org.topoflock.simulation.Simulation;

/**
 * What computed a run.
 *
 * @param engine the one that finished the run
 * @param device the device's name and driver, or several joined by " then " if the run moved
 * @param wallSeconds the time spent simulating, over all the attempts that the result rests on
 * @param breakdown why the solver could follow the run no further; else empty
 */
public record Provenance(
    EngineKind engine,
    Arithmetic arithmetic,
    String device,
    String programVersion,
    double wallSeconds,
    String breakdown)
    implements Serializable {
  private static final String THEN = " then ";

  public Provenance {
    if (engine == EngineKind.AUTO) {
      throw new IllegalArgumentException("A run is computed by a particular engine");
    }
  }

  public Provenance(
      EngineKind engine,
      Arithmetic arithmetic,
      String device,
      String programVersion,
      double wallSeconds) {
    this(engine, arithmetic, device, programVersion, wallSeconds, "");
  }

  /** The provenance of a single attempt by this release. */
  public static Provenance of(Device device, double wallSeconds) {
    return new Provenance(
        device.engine(),
        device.arithmetic(),
        DeviceChoice.describe(device),
        Release.VERSION,
        wallSeconds);
  }

  /** The same, in the arithmetic that a simulation has had since time zero. */
  public static Provenance of(Simulation simulation, double wallSeconds) {
    Device device = simulation.device();
    return new Provenance(
        device.engine(),
        simulation.arithmetic(),
        DeviceChoice.describe(device),
        Release.VERSION,
        wallSeconds,
        simulation.breakdown().orElse(""));
  }

  /** Where a file names no arithmetic, it follows from the engine. */
  public static Arithmetic unnamedArithmetic(EngineKind engine) {
    return engine == EngineKind.REFERENCE ? Arithmetic.DOUBLE : Arithmetic.LEGACY;
  }

  public boolean brokeDown() {
    return !breakdown.isEmpty();
  }

  public boolean isRepeatable() {
    return whyUnrepeatable().isEmpty();
  }

  /** Why this release cannot compute the run again from time zero; empty if it can. */
  public Optional<String> whyUnrepeatable() {
    return switch (arithmetic) {
      case PORTABLE, DOUBLE -> Optional.empty();
      case LEGACY -> Optional.of("it needs release 0.2.0, the last with the fast engines of 0.1.0");
      case MIXED ->
          Optional.of(
              "it is mixed. Its start needs release 0.2.0, the last with the fast engines of 0.1.0,"
                  + " and no release repeats the whole. Remove it and sweep again for a portable run");
    };
  }

  /**
   * The offered device if it has the run's kind of engine, fast or reference, or else one that has.
   */
  public Device deviceLike(Device offered) {
    boolean reference = engine == EngineKind.REFERENCE;
    return reference == (offered.engine() == EngineKind.REFERENCE)
        ? offered
        : Device.choose(reference ? EngineKind.REFERENCE : EngineKind.AUTO);
  }

  /** What a run's checkpoints and snapshots are marked with: its arithmetic, or else one engine. */
  public String lineage() {
    return arithmetic == Arithmetic.PORTABLE || arithmetic == Arithmetic.MIXED
        ? arithmetic.key()
        : engine.key();
  }

  /** All that decides a run's bits besides its parameters and its seed. */
  public String maker() {
    return lineage() + (arithmetic == Arithmetic.PORTABLE ? " arithmetic" : " on " + device);
  }

  /** Combines this attempt with the later one that went on from it. */
  public Provenance then(Provenance later) {
    return new Provenance(
        later.engine,
        later.arithmetic,
        join(device, later.device),
        join(programVersion, later.programVersion),
        wallSeconds + later.wallSeconds,
        later.breakdown);
  }

  private static String join(String earlier, String later) {
    return (THEN + earlier + THEN).contains(THEN + later + THEN) ? earlier : earlier + THEN + later;
  }
}
