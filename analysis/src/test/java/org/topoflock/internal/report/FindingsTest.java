package org.topoflock.internal.report;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.function.BiFunction;
import org.junit.jupiter.api.Test;
import org.topoflock.internal.design.Run;
import org.topoflock.internal.ensemble.AnalysisSettings;
import org.topoflock.internal.ensemble.Convergence;
import org.topoflock.internal.ensemble.Ensemble;
import org.topoflock.internal.ensemble.LifetimeLaw;
import org.topoflock.internal.ensemble.PointSummary;
import org.topoflock.internal.ensemble.Results;
import org.topoflock.internal.ensemble.Tally;
import org.topoflock.internal.ensemble.WatchedRun;
import org.topoflock.internal.outcome.Story;
import org.topoflock.internal.point.Coordinate;
import org.topoflock.model.Parameter;
import org.topoflock.model.Parameters;
import org.topoflock.model.Sample;
import org.topoflock.simulation.Arithmetic;

/** A finding needs an interval that bears it out. */
final class FindingsTest {
  private static final double THEORY = -0.3048528;

  @Test
  void anExponentThatMayBeZeroIsNoFinding() {
    List<String> findings =
        findings(3, (particles, seed) -> mill(THEORY - 1e4 / particles - (seed - 2) * 1e-3, 15));
    assertThat(findings)
        .anyMatch(sentence -> sentence.contains("excess over theory falls as"))
        .noneMatch(sentence -> sentence.contains("spread"));
  }

  @Test
  void anExponentIsHeldAgainstOneOverN() {
    assertThat(findings(3, (n, seed) -> mill(THEORY - 1e4 / n - (seed - 2) * 1e-3, 15)))
        .anyMatch(s -> s.matches("From N.=.50000 to 200000 .*a = 1.00 .*is consistent with 1/N."));
    assertThat(findings(3, (n, seed) -> mill(THEORY - 30 / Math.sqrt(n) - (seed - 2) * 1e-3, 15)))
        .anyMatch(sentence -> sentence.matches(".*a = 0.50 .*differs from 1/N.*"));
  }

  @Test
  void aRateWithinItsErrorOfTheoryDoesNotDifferFromIt() {
    assertThat(findings(3, (particles, seed) -> mill(THEORY - 0.001 - (seed - 2) * 0.01, 15)))
        .anyMatch(sentence -> sentence.contains("shows no difference from theory"))
        .noneMatch(sentence -> sentence.contains("differs"));
  }

  @Test
  void mediansDifferOnlyIfTheirIntervalsDo() {
    assertThat(findings(3, (particles, seed) -> mill(THEORY, particles / 5e4 + seed)))
        .anyMatch(sentence -> sentence.startsWith("There are too few runs"));
    assertThat(findings(12, (particles, seed) -> mill(THEORY, 2 + particles / 1e6 + seed / 2.0)))
        .anyMatch(sentence -> sentence.endsWith("whose intervals overlap."));
    assertThat(findings(12, (particles, seed) -> mill(THEORY, particles / 2e4 + seed / 10.0)))
        .anyMatch(sentence -> sentence.contains("ranges from"));
  }

  @Test
  void countsOverRunsOfUnequalLengthSaySo() {
    assertThat(
            findings(1, (particles, seed) -> new Story().through(particles / 1e4, Story.mill(1))))
        .contains(
            "No event in 3 runs that began as a single mill at 3 points (N\u00a0=\u00a050000 to 200000) by t = 4 to 19, as far as each shows.");
  }

  @Test
  void aRunThatIsCutOffBetweenTwoStatesIsUndecided() {
    BiFunction<Double, Integer, List<Sample>> series =
        (particles, seed) ->
            new Story()
                .until(5, Story.mill(1))
                .through(9, seed < 3 ? Story.turmoil() : Story.flock());
    assertThat(findings(3, series).get(1))
        .endsWith(
            "The path was mill(1) > flock (3 runs). 6 runs ended too soon to show an outcome, and are undecided.");
    assertThat(findings(2, series))
        .noneMatch(sentence -> sentence.matches(".*(unclassified|path was|frequency).*"));
  }

  @Test
  void runsAreCountedAmongThoseThatBeganAlike() {
    assertThat(
            findings(
                4,
                (particles, seed) ->
                    particles < 1e5
                        ? new Story()
                            .until(5, Story.mill(2))
                            .through(9, seed < 4 ? Story.flock() : Story.mill(1))
                        : new Story().through(3, Story.mill(1))))
        .containsSubsequence(
            "All 4 runs that began as a double mill left that state by t = 8."
                + " The paths were mill(2) > flock (3 runs) and mill(2) > mill(1) (1 run).",
            "No event in 8 runs that began as a single mill at 2 points (N\u00a0=\u00a0100000 to 200000) by t = 2.");
  }

  /** The linear theory gives 0.48 at these parameters, and so a slope of 1. */
  @Test
  void growthAndLifetimeAreHeldAgainstTheTheory() {
    assertThat(findings(3, (particles, seed) -> unstable(0.46 + seed / 100.0, particles, seed, 1)))
        .anyMatch(sentence -> sentence.contains("lies within the interval at 3 of 3"))
        .anyMatch(sentence -> sentence.matches(".*grows with ln N: the slope is 1 .*consistent.*"));
    assertThat(findings(3, (particles, seed) -> unstable(0.28 + seed / 100.0, particles, seed, 2)))
        .anyMatch(
            sentence -> sentence.matches(".*at 0 of 3.*0.3 .*differs from the theory's 0.48.*"))
        .anyMatch(sentence -> sentence.matches(".*the slope is 2 .*differs.*"));
    assertThat(findings(3, (particles, seed) -> unstable(0, particles, seed, 0)))
        .noneMatch(sentence -> sentence.contains("grows"))
        .anyMatch(
            sentence ->
                sentence.startsWith(
                    "No wave rose clear of the noise before the runs ended at 3 points"))
        .anyMatch(sentence -> sentence.contains("no clear trend with ln N"));
  }

  private static List<Sample> unstable(double rate, double particles, int seed, double slope) {
    return new Story()
        .until(
            5 + slope * Math.log(particles / 5e4) + seed / 5.0, Story.growing(Story.mill(1), rate))
        .through(15, Story.flock());
  }

  private static List<Sample> mill(double yawRate, double end) {
    return new Story().until(end, Story.mill(1, yawRate)).through(15, Story.flock());
  }

  private static List<String> findings(
      int seeds, BiFunction<Double, Integer, List<Sample>> series) {
    return Findings.all(results(seeds, series));
  }

  /** Three points that differ in N. */
  static Results results(int seeds, BiFunction<Double, Integer, List<Sample>> series) {
    List<Ensemble> ensembles = new ArrayList<>();
    for (double particles : new double[] {5e4, 1e5, 2e5}) {
      Tally tally = new Tally();
      Parameters.Builder point = Story.RUN.toBuilder().set(Parameter.PARTICLES, particles);
      for (int seed = 1; seed <= seeds; seed++) {
        List<Sample> samples = series.apply(particles, seed);
        point.set(Parameter.DURATION, samples.get(samples.size() - 1).time());
        tally.add(
            new WatchedRun(
                new Run(point.build(), seed), "simd", Arithmetic.PORTABLE, false, samples),
            AnalysisSettings.DEFAULT);
      }
      ensembles.add(Ensemble.of(point.build(), tally, null));
    }
    return new Results(
        List.of(Coordinate.PARTICLES),
        ensembles.stream().map(each -> PointSummary.of(each, AnalysisSettings.DEFAULT)).toList(),
        List.of(),
        Convergence.of(
            ensembles.stream().map(Convergence.Member::of).toList(), AnalysisSettings.DEFAULT),
        List.of(
            LifetimeLaw.of(
                ensembles.stream().map(LifetimeLaw.Member::of).toList(),
                AnalysisSettings.DEFAULT)));
  }
}
