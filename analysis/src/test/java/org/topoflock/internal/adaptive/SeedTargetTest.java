package org.topoflock.internal.adaptive;

import static java.util.Collections.nCopies;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.topoflock.internal.adaptive.SeedTarget.Standing;
import org.topoflock.internal.adaptive.SeedTarget.Verdict;
import org.topoflock.internal.statistics.Counts;
import org.topoflock.internal.statistics.Estimate;
import org.topoflock.internal.statistics.KaplanMeier;
import org.topoflock.internal.statistics.Lifetime;

final class SeedTargetTest {
  private static final int TRIALS = 2000;
  private static final double MEDIAN = 10;

  /** "Close to 95%" is taken as 92% or more. The standard error of 2000 trials is 0.5%. */
  private static final double LEAST_COVERAGE = 0.92;

  @ParameterizedTest
  @CsvSource({"1, 10, 100", "1, 5, 100", "1, 5, 15", "6, 2, 100", "6, 1, 100", "6, 1, 11"})
  void theMediansIntervalKeepsItsCoverage(double shape, double width, double duration) {
    Random random = new Random(1);
    SeedTarget target = new SeedTarget(width, null, 500);
    int covered = 0;
    long runs = 0;
    for (int trial = 0; trial < TRIALS; trial++) {
      List<Lifetime> times = new ArrayList<>();
      for (int wanted = 10;
          wanted > times.size();
          wanted = target.judge(times, nCopies(wanted, "")).runs()) {
        while (times.size() < wanted) {
          double time = MEDIAN * Math.pow(-Math.log(random.nextDouble()) / Math.log(2), 1 / shape);
          times.add(
              new Lifetime(Math.min(time, duration), Math.min(time, duration), time > duration));
        }
      }
      Estimate median = new KaplanMeier(Counts.of(times)).median();
      boolean belowHigh = Double.isNaN(median.high()) || MEDIAN <= median.high();
      covered += median.low() <= MEDIAN && belowHigh ? 1 : 0;
      runs += times.size();
    }
    check("Weibull shape " + shape + ", duration " + duration + ", width " + width, covered, runs);
  }

  @ParameterizedTest
  @CsvSource({"0.05, 0.1", "0.05, 0.2", "0.2, 0.1", "0.2, 0.3", "0.5, 0.2"})
  void aFrequencysIntervalKeepsItsCoverage(double chance, double width) {
    Random random = new Random(1);
    SeedTarget target = new SeedTarget(null, width, 500);
    int covered = 0;
    long runs = 0;
    for (int trial = 0; trial < TRIALS; trial++) {
      List<String> paths = new ArrayList<>();
      for (int wanted = 10; wanted > paths.size(); wanted = target.judge(List.of(), paths).runs()) {
        while (paths.size() < wanted) {
          paths.add(random.nextDouble() < chance ? "rare" : "usual");
        }
      }
      Estimate frequency = Estimate.frequency(Collections.frequency(paths, "rare"), paths.size());
      covered += frequency.low() <= chance && chance <= frequency.high() ? 1 : 0;
      runs += paths.size();
    }
    check("frequency " + chance + ", width " + width, covered, runs);
  }

  @Test
  void aMedianBeyondTheDurationAsksForNoMoreSeeds() {
    assertThat(judge(new SeedTarget(1.0, null, 500), Lifetime.censoredAt(5), 20))
        .isEqualTo(new Verdict(Standing.TOO_SHORT, 20));
  }

  /** Wilson's lower bound for 10 of 20 is 0.30, and for 1 of 20 it is 0.01. */
  @Test
  void manyUndecidedRunsAskForALongerDuration() {
    SeedTarget target = new SeedTarget(null, 0.2, 500);
    List<String> paths = new ArrayList<>(nCopies(20, "mill(1) > flock"));
    assertThat(target.judge(List.of(), paths).standing()).isEqualTo(Standing.MET);
    paths.set(0, "mill(1) > unclassified");
    assertThat(target.judge(List.of(), paths).standing()).isEqualTo(Standing.GROWING);
    Collections.fill(paths.subList(0, 10), "mill(1) > unclassified");
    assertThat(target.judge(List.of(), paths)).isEqualTo(new Verdict(Standing.TOO_SHORT, 20));
  }

  @Test
  void equalTimesMeetAnyTargetButNotWithAHandfulOfRuns() {
    SeedTarget target = new SeedTarget(0.01, null, 500);
    assertThat(judge(target, Lifetime.endedBetween(5, 5), 3))
        .isEqualTo(new Verdict(Standing.GROWING, 20));
    assertThat(judge(target, Lifetime.endedBetween(5, 5), 20))
        .isEqualTo(new Verdict(Standing.MET, 20));
  }

  @Test
  void theCapHolds() {
    SeedTarget target = new SeedTarget(null, 0.001, 50);
    assertThat(judge(target, Lifetime.endedBetween(5, 5), 20))
        .isEqualTo(new Verdict(Standing.GROWING, 50));
    assertThat(judge(target, Lifetime.endedBetween(5, 5), 50))
        .isEqualTo(new Verdict(Standing.CAPPED, 50));
  }

  private static Verdict judge(SeedTarget target, Lifetime time, int runs) {
    return target.judge(nCopies(runs, time), nCopies(runs, "mill(1)"));
  }

  private static void check(String scenario, int covered, long runs) {
    double coverage = (double) covered / TRIALS;
    System.out.printf(
        "%s: coverage %.3f with %d runs on average%n", scenario, coverage, runs / TRIALS);
    assertThat(coverage).isBetween(LEAST_COVERAGE, 0.99);
  }
}
