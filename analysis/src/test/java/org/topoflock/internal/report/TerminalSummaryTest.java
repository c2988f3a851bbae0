package org.topoflock.internal.report;

import static org.assertj.core.api.Assertions.assertThat;
import static org.topoflock.internal.outcome.Story.flock;
import static org.topoflock.internal.outcome.Story.mill;
import static org.topoflock.internal.outcome.Story.turmoil;

import java.util.List;
import java.util.function.BiFunction;
import org.junit.jupiter.api.Test;
import org.topoflock.internal.ensemble.Results;
import org.topoflock.internal.outcome.Story;
import org.topoflock.internal.point.Coordinate;
import org.topoflock.model.Parameter;
import org.topoflock.model.Sample;

/** Each case has points at N = 50000, 100000 and 200000, and a dwell time of 1. */
final class TerminalSummaryTest {
  /** The 12 double mills end at 3, 4, … 14, and the single ones turn 10⁴/N too fast. */
  private static final Results LIKE_THE_QUICK_START =
      FindingsTest.results(
          12,
          (n, seed) ->
              n < 1e5
                  ? new Story().until(2 + seed, mill(2)).through(20, seed < 9 ? flock() : mill(1))
                  : new Story().through(3, mill(1, -0.3048528 - 1e4 / n - (seed - 6.5) * 1e-4)));

  @Test
  void itLeadsWithTheLifetimeTheOutcomesAndTheConvergence() {
    assertThat(words(TerminalSummary.of(LIKE_THE_QUICK_START)))
        .startsWith(
            "Runs that began as a double mill (N = 50000) persist for a median time of 8.5 [")
        .containsSubsequence(
            "All 12 runs that began as a double mill left that state by t = 19.",
            "mill(2) > flock (8 runs) and mill(2) > mill(1) (4 runs).",
            "From N = 100000 to 200000 the yaw rate's excess over theory falls as N^-a with a = 1.00 [",
            "consistent with 1/N.",
            "persistence:",
            "transitions:",
            "convergence:");
  }

  @Test
  void theReportOpensWithTheSameSentences() {
    String printed = TerminalSummary.of(LIKE_THE_QUICK_START);
    assertThat(words(String.join(" ", Findings.all(LIKE_THE_QUICK_START))))
        .startsWith(words(printed.substring(0, printed.indexOf("\n\n"))));
  }

  @Test
  void pointsWithoutAnEventShareOneSentenceAndHaveNoRow() {
    assertThat(words(TerminalSummary.of(LIKE_THE_QUICK_START)))
        .contains(
            "No event in 24 runs that began as a single mill at 2 points (N = 100000 to 200000) by t = 2.")
        .doesNotContain("throughout", "not reached", "do not bound");
  }

  @Test
  void aShareStillCountsThePointsWithoutAnEvent() {
    assertThat(
            summary(
                (n, seed) -> new Story().until(n < 1e5 ? 5 : 9.05, mill(1)).through(9, flock())))
        .contains("2 of the 6 runs that began as a single mill left that state by t = 8.");
  }

  @Test
  void pointsInDifferentStatesAreToldApart() {
    assertThat(summary((n, seed) -> new Story().through(3, n < 1e5 ? flock() : mill(1))))
        .contains("as a flock at 1 point (N = 50000)", "as a single mill at 2 points")
        .doesNotContain("persistence");
  }

  @Test
  void runsThatAreTooShortForAnyEventAreNotSaidToHaveHadNone() {
    assertThat(summary((n, seed) -> new Story().through(n < 1e5 ? 1 : 3, mill(1))))
        .contains("No event could be confirmed in 2 runs", "No event in 4 runs");
  }

  @Test
  void aPointWithUndecidedRunsKeepsItsRows() {
    assertThat(summary((n, seed) -> new Story().through(n < 1e5 ? 2 + seed : 4, mill(1))))
        .contains("50000 mill(1), 1 undecided 2 of 2", "No event in 4 runs");
    assertThat(summary((n, seed) -> new Story().through(4, turmoil())))
        .contains("undecided 2 of 2")
        .doesNotContain("No event");
  }

  @Test
  void aRegressionThatCannotBeMadeIsNotMentioned() {
    assertThat(summary((n, seed) -> new Story().until(3, Story.helix(1)).through(9, flock())))
        .contains("transitions:")
        .doesNotContain("convergence", "regression");
  }

  @Test
  void itIsAsciiInAHundredColumns() {
    Results results = LIKE_THE_QUICK_START;
    List<Coordinate> varying = List.of(Coordinate.PARTICLES, Coordinate.of(Parameter.KAPPA));
    String printed =
        TerminalSummary.of(
            new Results(varying, results.points(), List.of(), results.convergence(), List.of()));
    assertThat(printed).contains("kappa = 10");
    assertThat(printed.lines()).allMatch(line -> line.matches("[ -~]{0,100}"));
  }

  private static String summary(BiFunction<Double, Integer, List<Sample>> series) {
    return words(TerminalSummary.of(FindingsTest.results(2, series)));
  }

  private static String words(String text) {
    return text.replaceAll("[\\s\\u00a0]+", " ");
  }
}
