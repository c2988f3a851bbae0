package org.topoflock.internal.store.runs;

import java.io.Serializable;
import java.util.Map;

/**
 * A stored run whose every page has been read and found sound.
 *
 * @param observables those that it has sound values of, by name
 */
public record CheckedRun(
    ListedRun file, RunHeader header, Map<String, Observation.Extent> observables)
    implements Serializable {
  /**
   * A file in {@code runs/}, as a listing shows it.
   *
   * @param version changes when the file does, or that of one of its observables
   */
  public record ListedRun(String name, String version) implements Serializable {}
}
