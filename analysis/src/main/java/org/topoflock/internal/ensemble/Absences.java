package org.topoflock.internal.ensemble;

import java.io.Serializable;
import org.topoflock.model.Parameters;

/**
 * The runs that a point should have and lacks.
 *
 * @param longest the longest of them
 */
public record Absences(Parameters longest, int failed, int missing) implements Serializable {
  public Absences plus(Absences other) {
    return new Absences(
        other.longest.duration() > longest.duration() ? other.longest : longest,
        failed + other.failed,
        missing + other.missing);
  }
}
