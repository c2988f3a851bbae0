package org.topoflock.internal.report;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;
import static org.assertj.core.api.Assertions.within;
import static org.topoflock.internal.outcome.Story.flock;
import static org.topoflock.internal.outcome.Story.helix;
import static org.topoflock.internal.outcome.Story.mill;
import static org.topoflock.internal.outcome.Story.turmoil;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.topoflock.internal.analysis.Fixtures;
import org.topoflock.internal.design.Run;
import org.topoflock.internal.ensemble.AnalysisSettings;
import org.topoflock.internal.outcome.Story;
import org.topoflock.internal.store.Store;
import org.topoflock.model.Parameter;
import org.topoflock.model.Parameters;
import org.topoflock.model.Sample;
import org.topoflock.simulation.EngineKind;

/**
 * Two mills that flock, and ten children of the first at each of four times. The second has
 * children at one time, which all become helices.
 */
@Tag("slow")
@Tag("spark")
final class CommittorTest {
  /** Children inherit the schedule, each time with another text. */
  private static final Parameters PARENT =
      Story.RUN.toBuilder()
          .set(Parameter.DURATION, 5)
          .set(Parameter.SCHEDULE_KAPPA, "10 + t/100")
          .build();

  private static final List<Sample> FLOCKS = new Story().until(2, mill(1)).through(5, flock());
  private static final List<Sample> TURNS = new Story().until(2, mill(1)).through(5, helix(1));
  private static final List<Sample> LASTS = new Story().through(5, mill(1));
  private static final List<Sample> IS_CUT_OFF =
      new Story().until(2, mill(1)).through(5, turmoil());

  @TempDir static Path folder;
  private static Store store;
  private static String printed;

  @BeforeAll
  static void analyse() {
    store = Store.create(folder.resolve("children").toString());
    Fixtures.publish(store, new Run(PARENT, 1), EngineKind.SIMD, FLOCKS);
    Fixtures.publish(store, new Run(PARENT, 2), EngineKind.SIMD, FLOCKS);
    for (int seed = 1; seed <= 10; seed++) {
      publish(1, 0, seed, seed <= 2 ? FLOCKS : seed <= 9 ? LASTS : IS_CUT_OFF);
      publish(1, 1, seed, seed <= 5 ? FLOCKS : seed <= 9 ? TURNS : LASTS);
      publish(1, 1.5, seed, FLOCKS);
      publish(1, 3, seed, new Story().through(5, flock()));
      publish(2, 1, seed, TURNS);
    }
    printed =
        Fixtures.analyse(store, AnalysisSettings.DEFAULT, warning -> {})
            .replaceAll("[\\s\u00a0]+", " ");
  }

  @Test
  void eachParentHasEveryOutcomeAtEveryTime() throws IOException {
    assertThat(rowsOf(1))
        .extracting("from_time", "inherited", "outcome", "count", "undecided", "chance")
        .containsExactly(
            tuple("0.0", "mill(1)", "flock", "2", "8", ""),
            tuple("0.0", "mill(1)", "helix(1)", "0", "8", ""),
            tuple("1.0", "mill(1)", "flock", "5", "1", "0.5"),
            tuple("1.0", "mill(1)", "helix(1)", "4", "1", "0.4"),
            tuple("1.5", "mill(1)", "flock", "10", "0", "1.0"),
            tuple("1.5", "mill(1)", "helix(1)", "0", "0", "0.0"),
            tuple("3.0", "flock", "flock", "10", "0", "1.0"),
            tuple("3.0", "flock", "helix(1)", "0", "0", "0.0"));
    assertThat(rowsOf(2)).extracting("outcome", "chance").containsExactly(tuple("helix(1)", "1.0"));
  }

  /** Wilson's lower bound for 5 of 10 and his upper one for 6 of 10, from his formula. */
  @Test
  void anIntervalAllowsForEitherFateOfAnUndecidedChild() throws IOException {
    Map<String, String> row = rowsOf(1).get(2);
    assertThat(Double.parseDouble(row.get("low"))).isCloseTo(0.2366, within(1e-4));
    assertThat(Double.parseDouble(row.get("high"))).isCloseTo(0.8318, within(1e-4));
  }

  @Test
  void childrenAreNotPassedOffAsIndependentStarts() throws IOException {
    assertThat(printed)
        .contains("All 2 runs that began as a single mill left that state")
        .contains("For children of run " + PARENT.runId(1).substring(0, 8))
        .contains("for all branchings from t = 1.5 on");
    assertThat(Fixtures.table(store, "comparisons")).isEmpty();
    assertThat(Fixtures.table(store, "lifetime")).extracting("runs").containsExactly("2");
    assertThat(Fixtures.table(store, "persistence"))
        .allMatch(row -> row.get("note").contains("children") == row.get("initial").equals("run"));
  }

  @Test
  @Tag("browser")
  void theReportDrawsACurveForEachParent() throws IOException {
    try (ReportBrowser browser = new ReportBrowser()) {
      browser.open(folder.resolve("children/analysis/report.html"), 1280);
      assertThat(browser.ask("figures")).contains("committor", "committors");
      assertThat(browser.ask("savedWords", "committors").get(0))
          .contains(PARENT.runId(1).substring(0, 8), PARENT.runId(2).substring(0, 8));
      assertThat(browser.ask("layoutFaults")).isEmpty();
      assertThat(browser.ask("errors")).isEmpty();
    }
  }

  private static void publish(int parent, double time, int seed, List<Sample> series) {
    Fixtures.publish(
        store, new Run(PARENT.childAt(parent, time).build(), seed), EngineKind.SIMD, series);
  }

  private static List<Map<String, String>> rowsOf(int parent) throws IOException {
    return Fixtures.table(store, "committor").stream()
        .filter(row -> row.get("from_run").equals(PARENT.runId(parent)))
        .toList();
  }
}
