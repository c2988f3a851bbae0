package org.topoflock.internal.ensemble;

import static java.util.Collections.nCopies;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;
import static org.assertj.core.api.Assertions.within;
import static org.topoflock.internal.outcome.Story.flock;
import static org.topoflock.internal.outcome.Story.helix;
import static org.topoflock.internal.outcome.Story.mill;
import static org.topoflock.internal.outcome.Story.turmoil;

import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.topoflock.internal.outcome.Story;
import org.topoflock.internal.point.Coordinate;
import org.topoflock.internal.statistics.Estimate;
import org.topoflock.model.Sample;

/** The expected bounds are Wilson's, from his closed form with z = 1.959964. */
final class UndecidedTest {
  private static final List<Sample> LASTING = new Story().through(15, mill(1));
  private static final List<Sample> BETWEEN = new Story().until(9, mill(1)).through(15, turmoil());
  private static final List<Sample> FLOCKED = new Story().until(3, mill(1)).through(15, flock());

  /** The bounds are Wilson's lower for 3 of 6 and upper for 4 of 6, from his closed form. */
  @Test
  void anEndStatePoolsItsPathsAndAllowsForEveryUndecidedRun() {
    PathCounts counts =
        PathCounts.of(
            List.of("a > flock", "a > b > flock", "flock", "a > b", "a", "b > unclassified"));
    Estimate flock = counts.endFrequency("flock");
    assertThat(new double[] {flock.value(), flock.low(), flock.high()})
        .containsExactly(new double[] {0.5, 0.1876163, 0.9032286}, within(1e-6));
  }

  @Test
  void aPathThatFiveOfSixRunsMayYetTakeHasNoFrequency() {
    PointSummary point = point(nCopies(5, BETWEEN), List.of(LASTING));
    assertThat(point.paths())
        .extracting(PathFrequency::path, PathFrequency::count, PathFrequency::undecided)
        .containsExactly(tuple("mill(1)", 1, 0), tuple("mill(1) > unclassified", 5, 5));
    check(point, "mill(1) > flock", Double.NaN, 0, 0.9699);
    check(point, "mill(1)", 1 / 6.0, 0.0301, 0.5635);
    check(point, "mill(2) > flock", 0, 0, 0.3903);
  }

  @Test
  void aFewUndecidedRunsOnlyWidenTheInterval() {
    PointSummary point = point(nCopies(10, FLOCKED), nCopies(9, LASTING), List.of(BETWEEN));
    check(point, "mill(1) > flock", 0.5, 0.2993, 0.7418);
  }

  @Test
  void shorterRunsAreUndecidedUnlessTheyFlocked() {
    List<Sample> changed = new Story().until(9, mill(1)).through(15, helix(1));
    PointSummary point =
        point(nCopies(4, LASTING.subList(0, 61)), List.of(FLOCKED.subList(0, 61), changed));
    assertThat(point.pathCounts().undecided().total()).isEqualTo(4);
    check(point, "mill(1)", Double.NaN, 0, 0.9032);
    check(point, "mill(1) > helix(1)", Double.NaN, 0.0301, 0.9699);
  }

  @Test
  void aRunThatIsBackInItsFirstStateIsUndecided() {
    List<Sample> back = new Story().until(9, mill(1)).until(12, turmoil()).through(15, mill(1));
    PointSummary point = point(nCopies(5, back), List.of(LASTING));
    assertThat(point.paths())
        .extracting(PathFrequency::count, PathFrequency::departed)
        .containsExactly(tuple(6, 5));
    check(point, "mill(1) > flock", Double.NaN, 0, 0.9699);
  }

  @Test
  void leavingAStateIsNotComparedWithReachingOne() {
    List<Sample> stateless = new Story().until(5, turmoil()).through(15, flock());
    assertThat(
            Comparison.along(
                Stream.of(FLOCKED, stateless)
                    .map(
                        run ->
                            Comparison.Arm.of(
                                Coordinate.INITIAL, Story.ensemble(Story::end, List.of(run))))
                    .toList()))
        .extracting(Comparison::event)
        .containsExactly(EventKind.PERSISTENCE);
  }

  private static void check(
      PointSummary point, String path, double value, double low, double high) {
    Estimate found = point.pathCounts().frequency(path);
    assertThat(found.value()).as(path).isCloseTo(value, within(1e-12));
    assertThat(new double[] {found.low(), found.high()})
        .as(path)
        .containsExactly(new double[] {low, high}, within(1e-4));
  }

  @SafeVarargs
  private static PointSummary point(List<List<Sample>>... groups) {
    Stream.Builder<List<Sample>> runs = Stream.builder();
    for (List<List<Sample>> group : groups) {
      group.forEach(runs);
    }
    return PointSummary.of(
        Story.ensemble(Story::end, runs.build().toList()), AnalysisSettings.DEFAULT);
  }
}
