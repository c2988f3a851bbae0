package org.topoflock.internal.ensemble;

import java.util.List;
import java.util.Locale;
import org.topoflock.internal.outcome.Outcome;
import org.topoflock.internal.statistics.Lifetime;

/** The two times whose distributions are estimated. */
public enum Clock {
  PERSISTENCE,
  TRANSITION;

  /** Its column in the table of outcomes. */
  public String key() {
    return name().toLowerCase(Locale.ROOT) + "_time";
  }

  public List<Lifetime> read(List<Outcome> outcomes) {
    return outcomes.stream()
        .map(outcome -> this == PERSISTENCE ? outcome.persistence() : outcome.transition())
        .toList();
  }
}
