package org.topoflock.internal.report;

import static org.assertj.core.api.Assertions.assertThat;
import static org.topoflock.internal.outcome.Story.flock;
import static org.topoflock.internal.outcome.Story.mill;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.topoflock.internal.outcome.Story;

/** Of two runs of duration 12, one flocks at t = 3 and is stopped at 5.5. */
final class PointFigureTest {
  private static final PointFigure FIGURE =
      PointFigure.of(
          Story.ensemble(
              samples -> 12,
              List.of(
                  new Story().until(3, mill(1)).through(5.5, flock()),
                  new Story().through(12, mill(1)))));

  @Test
  void aStoppedRunAndTheMedianEndAtTheStop() {
    assertThat(FIGURE.gop()).hasSize(121);
    assertThat(FIGURE.traces().get(0).subList(0, 55)).allMatch(Double::isFinite);
    assertThat(FIGURE.traces().get(0).subList(56, 121)).containsOnly(Double.NaN);
    assertThat(FIGURE.traces().get(1)).allMatch(Double::isFinite);
    assertThat(FIGURE.gop().subList(0, 55)).allMatch(step -> Double.isFinite(step.value()));
    assertThat(FIGURE.gop().subList(56, 121))
        .allMatch(step -> Double.isNaN(step.value()) && Double.isNaN(step.high()));
  }

  @Test
  void anIncidenceEndsWhereNoArrivalCouldBeConfirmed() {
    assertThat(FIGURE.incidence().get("mill(1) > flock"))
        .extracting(PointFigure.Step::time)
        .containsExactly(3.0, 11.0);
  }
}
