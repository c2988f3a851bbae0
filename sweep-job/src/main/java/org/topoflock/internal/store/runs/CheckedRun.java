package org.topoflock.internal.store.runs;

import java.io.Serializable;
import java.util.List;
import java.util.Map;

/**
 * A stored run whose every page has been read and found sound.
 *
 * @param observables the columns of each observable that it has at all of its samples
 */
public record CheckedRun(ListedRun file, RunHeader header, Map<String, List<String>> observables)
    implements Serializable {
  /**
   * A file in {@code runs/}, as a listing shows it.
   *
   * @param version changes when the file does, or that of one of its observables
   */
  public record ListedRun(String name, String version) implements Serializable {}
}
