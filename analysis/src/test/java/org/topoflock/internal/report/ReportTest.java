package org.topoflock.internal.report;

import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.mapping;
import static java.util.stream.Collectors.toSet;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.openqa.selenium.Keys;
import org.topoflock.internal.analysis.Fixtures;
import org.topoflock.internal.store.Store;
import org.topoflock.testing.Tools;

/** The reports of {@link ReportStores}, as Chromium lays them out, saves and prints them. */
@Tag("slow")
@Tag("spark")
@Tag("browser")
final class ReportTest {
  private static final int PHONE = 390;
  private static final int LAPTOP = 1280;

  /** Those at which the yaw rate was measured: all but the one whose runs failed. */
  private static final List<String> POINTS =
      List.of(
          "N = 50000, κ = 10",
          "N = 100000, κ = 10",
          "N = 200000, κ = 10",
          "N = 50000, κ = 20",
          "N = 100000, κ = 20",
          "N = 200000, κ = 20",
          "N = 100000, κ = 30",
          "N = 200000, κ = 30");

  @TempDir static Path folder;
  @AutoClose private static ReportBrowser browser;
  private static Path sweep;
  private static Path wordy;
  private static Store observed;

  @BeforeAll
  static void analyse() throws IOException {
    browser = new ReportBrowser();
    sweep = ReportStores.sweep(folder);
    wordy = ReportStores.wordy(folder);
    observed = ReportStores.observed(folder);
  }

  @AfterEach
  void nothingFailedOrWasFetched() {
    assertThat(browser.ask("errors")).isEmpty();
  }

  @Test
  void everyFigureIsDrawnAndTheFirstCurvesIncludeAPointWhereNoRunEnded() {
    browser.open(sweep, LAPTOP);
    assertThat(String.join(" ", browser.ask("figures")))
        .isEqualTo(
            "order persistence transition-time medians median-map paths ends end-map frequencies map"
                + " incidence growth-rate lifetime growth-map bias spread yaw-rate twisted-gop flock-gop run roll");
    assertThat(text("header")).contains("slices").doesNotContain("walls");
    assertThat(text("#findings")).contains("5 failed and 1 missing");
    assertThat(browser.ask("ticked")).hasSize(4).contains("N = 200000, κ = 30");
    browser.type("input[type=range]", Keys.END);
    assertThat(text("#figure-roll")).contains("t = 15");
  }

  @ParameterizedTest
  @ValueSource(ints = {PHONE, 768, LAPTOP})
  void thePageFitsItsWindowAndNoTextIsCutOrOverprinted(int width) {
    // One page is opened at this width, and the other resized to it.
    browser.open(sweep, width);
    assertThat(browser.ask("layoutFaults")).isEmpty();
    assertThat(Double.valueOf(browser.ask("unitWidth", "paths").get(0))).isGreaterThan(0.75);
    browser.open(wordy, 1000);
    browser.resize(width);
    assertThat(browser.ask("layoutFaults")).isEmpty();
  }

  @Test
  void savedFiguresDoNotDependOnTheWindow() {
    browser.open(sweep, LAPTOP);
    List<String> wide = browser.ask("savedFiles");
    assertThat(browser.ask("savedMisprints")).isEmpty();
    browser.resize(PHONE);
    List<String> narrow = browser.ask("savedFiles");
    List<String> names = browser.ask("figures");
    assertThat(names)
        .isNotEmpty()
        .allMatch(name -> narrow.get(names.indexOf(name)).equals(wide.get(names.indexOf(name))));
  }

  @Test
  void aSavedFigureSaysWhatItShows() {
    browser.open(sweep, PHONE);
    for (String figure : List.of("yaw-rate", "twisted-gop", "growth-rate")) {
      assertThat(saved(figure)).contains("against theory", "95% intervals").contains(POINTS);
    }
    assertThat(saved("growth-map")).contains("Which waves grow", "κ = 10", "growth rate, per unit");
    assertThat(saved("map")).contains("mill(1) > flock over N and κ", "share of the finished runs");
    browser.click("#convergence option", "κ = 20");
    assertThat(saved("bias")).contains("excess over theory against N κ = 20");
    assertThat(browser.ask("figures"))
        .allSatisfy(figure -> assertThat(saved(figure)).contains("sweep: 32 runs at 9 points"));
  }

  @Test
  void aSingleRunGivesItsIdAndItsTimes() {
    browser.open(sweep, LAPTOP);
    browser.click("#runs option", "mill(1) > flock · N = 50000, κ = 10");
    String id = ReportStores.point(10, 50).runId(2);
    assertThat(List.of(text("#figure-run p"), saved("run")))
        .allSatisfy(
            words ->
                assertThat(words)
                    .contains(
                        id,
                        "Persistence time 6; transition time 6; flocking time 6.7;",
                        "flock from 6.7 to 15"));
    assertThat(saved("roll")).contains(id);
    browser.click("#runs option", "mill(1) throughout · N = 200000, κ = 30");
    assertThat(saved("run")).contains("flocking time not reached by 14");
  }

  @Test
  void afterBackTheFiguresShowWhatTheControlsDo() {
    browser.open(sweep, LAPTOP);
    List<String> atFirst = browser.ask("text", "figure");
    browser.click(".chips label", "N = 100000, κ = 10");
    browser.click("#transitions option", "mill(1) > helix(1)");
    browser.click("#convergence option", "κ = 20");
    browser.click("#runs option", "mill(1) throughout · N = 200000, κ = 30");
    browser.click("nav a", "Settings");
    List<String> menus = browser.ask("menus");
    List<String> ticked = browser.ask("ticked");
    List<String> figures = browser.ask("text", "figure");
    assertThat(figures).isNotEqualTo(atFirst);
    browser.type("input[type=range]", Keys.END);

    browser.leave();
    browser.back();
    assertThat(browser.ask("menus")).isEqualTo(menus);
    assertThat(browser.ask("ticked")).isEqualTo(ticked);
    assertThat(browser.ask("text", "figure")).isEqualTo(figures);
    assertThat(browser.ask("slider")).containsExactly("0");
  }

  @Test
  void axesHoldTheirIntervals() {
    browser.open(sweep, LAPTOP);
    assertThat(browser.ask("barEnds"))
        .contains("figure-growth-rate inside", "figure-yaw-rate inside", "figure-bias inside")
        .noneMatch(end -> end.endsWith("outside"));
  }

  @Test
  void aPointOrAPathHasOneColourOfItsOwn() {
    browser.open(sweep, LAPTOP);
    Map<String, Set<String>> colours =
        browser.ask("colours").stream()
            .map(pair -> pair.split("\\|", -1))
            .collect(groupingBy(pair -> pair[0], mapping(pair -> pair[1], toSet())));
    for (List<String> names :
        List.of(POINTS, List.of("mill(1) > flock", "mill(1) > helix(1)", "mill(1) throughout"))) {
      assertThat(names).allSatisfy(name -> assertThat(colours.get(name)).as(name).hasSize(1));
      assertThat(names).map(colours::get).doesNotHaveDuplicates();
    }
  }

  @Test
  void ofManyPointsTheTickedOnesAreNamed() {
    browser.open(wordy, LAPTOP);
    String point = "field, field.density = 1+(x<y)*(z>0.5), κ = 11";
    assertThat(text("#figure-yaw-rate")).contains("other points").doesNotContain(point);
    browser.click(".chips label", point);
    assertThat(text("#figure-yaw-rate")).contains(point);
  }

  @Test
  void undecidedFailedAndMissingRunsShowAsSuch() {
    browser.open(sweep, LAPTOP);
    assertThat(browser.ask("cell", "100000", "20")).containsExactly("?", "3 of 4 undecided");
    assertThat(browser.ask("cell", "50000", "30")).containsExactly("no run");
    assertThat(browser.ask("cell", "50000", "10")).containsExactly("0.50", "2 of 4*");
    assertThat(browser.ask("cell", "200000", "30")).containsExactly("0.00", "0 of 4");
    assertThat(text("#figure-paths svg"))
        .contains("undecided", "4 runs to t = 15, 1 failed, 1 missing", "no run, 4 failed");
    assertThat(text("#transitions select, #transitions svg")).doesNotContain("unclassified");
    browser.click("#transitions option", "helix(1) throughout");
    assertThat(browser.ask("cell", "100000", "20")).containsExactly("ruled out†");
  }

  @Test
  void noCurveGoesOnPastWhatWasSimulated() {
    browser.open(sweep, LAPTOP);
    browser.click(".chips label", "N = 200000, κ = 20");
    assertThat(browser.ask("curveEnds", "order", "N = 200000, κ = 20"))
        .as("the median, and the four runs")
        .containsExactly("9", "9", "15", "15", "15");
    assertThat(browser.ask("curveEnds", "incidence", "mill(1) > flock"))
        .as("a dwell time before the end")
        .containsExactly("14");
  }

  @ParameterizedTest
  @ValueSource(ints = {PHONE, LAPTOP})
  void theMarksOfNotesAreInSight(int width) {
    browser.open(sweep, width);
    assertThat(browser.ask("noteMarks")).containsOnly("in sight");
  }

  @Test
  void paperHasEveryTableWholeWhateverTheWindow() throws Exception {
    browser.open(sweep, LAPTOP);
    List<String> folded = browser.ask("text", "details:not([open]) summary");
    String paper = browser.print(folder.resolve("wide.pdf"));
    assertThat(folded).isNotEmpty().isEqualTo(browser.ask("text", "details:not([open]) summary"));
    assertThat(paper.replace(" ", ""))
        .contains(
            browser.ask("text", "tr, .notes, figure h3, figure p").stream()
                .map(line -> line.replace(" ", ""))
                .toList());

    browser.resize(PHONE);
    assertThat(browser.print(folder.resolve("narrow.pdf"))).isEqualTo(paper);
    assertThat(browser.ask("misfits")).isEmpty();
  }

  @Test
  void theWarningsOfPlanStandBesideTheComparisonWithTheory() {
    browser.open(wordy, LAPTOP);
    assertThat(text("#agreement"))
        .contains(
            "too few neighbours", "slices are too thin", "nu-dt is too large", "expected lifetime");
    assertThat(text("#findings")).contains("4 warnings");
  }

  @Test
  void aUsersTextStaysText() {
    browser.open(wordy, LAPTOP);
    assertThat(text("h1")).isEqualTo(ReportStores.MARKUP);
    assertThat(text("#settings")).contains("</script>");
    assertThat(browser.ask("text", "img")).isEmpty();
    assertThat(browser.ask("text", "td"))
        .containsAll(ReportStores.FORMULAS.stream().map(each -> each.split("=", 2)[1]).toList());
    assertThat(saved("end-map").replace(" ", ""))
        .contains("field.roll(1):2*pi*z")
        .contains(ReportStores.FORMULAS.get(2).replace("roll=", "field.roll(2):"))
        .contains(ReportStores.MARKUP.replace(" ", ""));
    assertThat(browser.ask("savedMisprints")).isEmpty();
    assertThat(browser.ask("tip", "end-map").get(0)).contains("field.roll", "2*pi*z");
  }

  @Test
  void mediansAndEndStatesAreDrawnOverTheSweep() {
    browser.open(sweep, LAPTOP);
    assertThat(text("nav")).doesNotContain("Observables");
    // Three runs end at 4, 6 and 8, and the fourth lasts.
    assertThat(browser.ask("cell", "100000", "10", "median-map")).containsExactly("7", "[4, –]");
    assertThat(browser.ask("cell", "200000", "30", "median-map")).containsExactly("> 14");
    assertThat(browser.ask("cell", "100000", "10", "end-map")).containsExactly("0.50", "2 of 4");
    assertThat(browser.ask("cell", "100000", "20", "end-map")).startsWith("?");
    assertThat(saved("ends")).contains("chance of each end state", "flock", "helix(1)", "mill(1)");
    assertThat(saved("medians")).contains("persistence time against");
  }

  @Test
  void everyObservableIsDrawnAsTheSeriesTableHasIt() throws IOException {
    openObserved(LAPTOP);
    assertThat(browser.ask("figures"))
        .filteredOn(name -> name.startsWith("observed"))
        .map(name -> name.replace("observed-", ""))
        .containsExactly(
            "s_density-k-k",
            "s_density-k-time",
            "defect_length",
            "defects",
            "lift",
            "odd_x",
            "odd_y",
            "odd_z");
    assertThat(browser.ask("heights", "observed-lift", "15")).containsExactly("27", "37");
    assertThat(saved("observed-s_density-k-k")).contains("S(k) of the density against k at t = 15");
    browser.click("#figure-observed-s_density-k-time option", "8");
    assertThat(saved("observed-s_density-k-time")).contains("against time at k = 8");
    browser.click("#observables .chips label", "κ = 10");
    assertThat(browser.ask("heights", "observed-lift", "15")).containsExactly("37");
    assertThat(browser.ask("ticked")).containsExactly("κ = 20", "κ = 20");

    assertThat(Fixtures.table(observed, "series"))
        .filteredOn(row -> !row.get("axis").isEmpty() || row.get("quantity").startsWith("k_"))
        .filteredOn(row -> row.get("time").equals("14.0") && row.get("kappa").equals("10.0"))
        .extracting("quantity", "axis", "position", "mean")
        .containsExactly(
            tuple("s_density", "k", "2.0", "40.0"),
            tuple("s_density", "k", "4.0", "10.0"),
            tuple("s_density", "k", "8.0", "2.5"));
  }

  @Test
  void aSingleRunShowsItsTopologyAndTheCommandThatViewsIt() throws Exception {
    openObserved(PHONE);
    assertThat(saved("run")).contains("defects", "parity");
    assertThat(browser.ask("heights", "run", "3.5")).contains("4");
    assertThat(browser.ask("heights", "run", "1.8")).filteredOn("null"::equals).hasSize(4);
    assertThat(Tools.output("bash", "-c", "printf '%s\\n' " + text("#runs code")).lines())
        .containsExactly(
            "topoflock", "view", observed.location(), ReportStores.point(10, 50).runId(2));
    assertThat(browser.ask("layoutFaults")).isEmpty();
  }

  private static void openObserved(int width) {
    browser.open(Path.of(observed.folder().locate("analysis/report.html")), width);
  }

  private static String text(String selector) {
    return String.join(" ", browser.ask("text", selector));
  }

  private static String saved(String figure) {
    return browser.ask("savedWords", figure).get(0);
  }
}
