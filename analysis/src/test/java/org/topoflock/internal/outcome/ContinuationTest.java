package org.topoflock.internal.outcome;

import static org.assertj.core.api.Assertions.assertThat;
import static org.topoflock.internal.outcome.Story.flock;
import static org.topoflock.internal.outcome.Story.mill;
import static org.topoflock.internal.outcome.Story.turmoil;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.topoflock.internal.statistics.Lifetime;
import org.topoflock.model.Parameter;
import org.topoflock.model.Parameters;
import org.topoflock.model.Sample;

/** The outcomes of children of a single mill. */
final class ContinuationTest {
  @Test
  void theInheritedStateStandsHoweverSoonItIsLost() {
    List<Sample> series = new Story().until(0.2, mill(1)).until(2, turmoil()).through(5, flock());
    assertThat(Outcome.of(Story.RUN, series, Thresholds.DEFAULT).path())
        .isEqualTo("unclassified > flock");
    assertThat(childAt(6, series).path()).isEqualTo("mill(1) > flock");
    assertThat(childAt(6, series).transition()).isEqualTo(Story.endedAt(0.2));
  }

  @Test
  void aTwistTooBentToBeginIsStillInherited() {
    var bent = Story.mixture(new Wave(0, 0, 1), new Wave(1, 0, 1), 0.4);
    assertThat(childAt(6, new Story().until(1, bent).through(5, flock())).path())
        .isEqualTo("mill(1) > flock");
    assertThat(childAt(6, new Story().until(1, turmoil()).through(5, flock())).path())
        .isEqualTo("unclassified > flock");
  }

  /** The relaxation lasts 0.5, and the dwell time 1. */
  @Test
  void theParentHasServedTheRelaxation() {
    List<Sample> series = new Story().through(1.3, mill(1));
    assertThat(childAt(6, series).persistence()).isEqualTo(Lifetime.censoredAt(0.3));
    assertThat(childAt(0.2, series).persistence()).isEqualTo(Lifetime.censoredAt(0.3));
    assertThat(childAt(0.1, series).persistence()).isEqualTo(Lifetime.censoredAt(0));
  }

  @Test
  void aChildOfTimeZeroIsReadAsAFreshRun() {
    List<Sample> series = new Story().until(4, mill(1)).until(5, turmoil()).through(9, flock());
    assertThat(childAt(0, series)).isEqualTo(Outcome.of(Story.RUN, series, Thresholds.DEFAULT));
  }

  private static Outcome childAt(double time, List<Sample> series) {
    Parameters child =
        Story.RUN.childAt(1, time).set(Parameter.DURATION, Story.end(series)).build();
    return Outcome.of(child, series, Thresholds.DEFAULT);
  }
}
