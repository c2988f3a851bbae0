package org.topoflock.internal.store.runs;

import java.io.Serializable;
import org.topoflock.simulation.EngineKind;

/**
 * What computed a run.
 *
 * @param device the device's name, or several joined by " then " if the run was resumed on another
 * @param wallSeconds the time spent simulating, over all the attempts that the result rests on
 */
public record Provenance(
    EngineKind engine, String device, String programVersion, double wallSeconds)
    implements Serializable {
  private static final String THEN = " then ";

  public Provenance {
    if (engine == EngineKind.AUTO) {
      throw new IllegalArgumentException("A run is computed by a particular engine");
    }
  }

  /** The provenance of a single attempt by this release. */
  public static Provenance of(EngineKind engine, String device, double wallSeconds) {
    return new Provenance(engine, device, Release.VERSION, wallSeconds);
  }

  /** The engine and the device, which together determine a run's exact results. */
  public String maker() {
    return engine.key() + " on " + device;
  }

  /** Combines this attempt with a later one on the same engine. */
  public Provenance then(Provenance later) {
    return new Provenance(
        engine,
        join(device, later.device),
        join(programVersion, later.programVersion),
        wallSeconds + later.wallSeconds);
  }

  private static String join(String earlier, String later) {
    return (THEN + earlier + THEN).contains(THEN + later + THEN) ? earlier : earlier + THEN + later;
  }
}
