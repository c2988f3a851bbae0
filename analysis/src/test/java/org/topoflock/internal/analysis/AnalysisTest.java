package org.topoflock.internal.analysis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;
import static org.assertj.core.api.Assertions.within;
import static org.topoflock.internal.outcome.Story.flock;
import static org.topoflock.internal.outcome.Story.helix;
import static org.topoflock.internal.outcome.Story.mill;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.apache.parquet.example.data.Group;
import org.apache.parquet.hadoop.ParquetFileReader;
import org.apache.parquet.hadoop.ParquetReader;
import org.apache.parquet.hadoop.example.GroupReadSupport;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.topoflock.internal.config.Configuration;
import org.topoflock.internal.design.Run;
import org.topoflock.internal.ensemble.AnalysisSettings;
import org.topoflock.internal.input.BadInputException;
import org.topoflock.internal.outcome.Story;
import org.topoflock.internal.outcome.Thresholds;
import org.topoflock.internal.store.Store;
import org.topoflock.internal.store.parquet.ParquetIo;
import org.topoflock.internal.store.records.FailedRuns.Failure;
import org.topoflock.model.Parameter;
import org.topoflock.model.Parameters;
import org.topoflock.model.Sample;
import org.topoflock.simulation.EngineKind;
import org.topoflock.testing.Tools;

/**
 * One constructed and untidy store, analysed once. At each of two κ and three N, four mills turn
 * 10⁴/N faster than at κ = 10 in theory. Three of them end, at 2, 4 and 6 times κ/10. A side mode
 * grows on each at the rate 0.3.
 */
@Tag("slow")
@Tag("spark")
final class AnalysisTest {
  private static final String NAME = "<img src=x onerror=alert(1)> & $1 100%";
  private static final List<String> TABLES =
      List.of(
          "outcomes",
          "persistence",
          "transition_times",
          "transitions",
          "convergence",
          "agreement",
          "instability",
          "lifetime",
          "comparisons",
          "sensitivity",
          "survival",
          "incidence",
          "series");

  @TempDir static Path folder;
  private static Store store;
  private static String printed;
  private static final List<String> WARNINGS = new ArrayList<>();

  @BeforeAll
  static void analyse() {
    store = Store.create(folder.resolve(NAME).toString());
    List<Run> planned = new ArrayList<>();
    for (int kappa : new int[] {10, 20}) {
      for (int particles : new int[] {50_000, 100_000, 200_000}) {
        for (int seed = 1; seed <= 4; seed++) {
          Run run = new Run(point(kappa, particles), seed);
          boolean other = kappa == 20 && particles == 50_000 && seed == 1;
          Fixtures.publish(
              store,
              run,
              other
                  ? EngineKind.REFERENCE
                  : run.seed() % 2 == 0 ? EngineKind.OPENCL : EngineKind.SIMD,
              series(run));
          planned.add(run);
        }
      }
    }
    Run failed = new Run(point(10, 50_000), 5);
    Run damaged = new Run(point(10, 50_000), 6);
    planned.addAll(List.of(failed, damaged, new Run(point(30, 50_000), 1)));
    store.plans().record("plan", planned, /* earlyStop= */ false, List.of());
    store.failures().record(new Failure(failed, "device error", "host", Instant.EPOCH));
    store.folder().writeText("runs/" + damaged.id() + ".parquet", "PAR1 and no more");
    printed = Fixtures.analyse(store, AnalysisSettings.DEFAULT, WARNINGS::add);
  }

  @Test
  void outcomesHaveARowForEachRun() throws IOException {
    assertThat(Fixtures.table(store, "outcomes")).hasSize(24);
    assertThat(first("outcomes"))
        .extracting("seed", "path", "persistence_time", "persistence_censored", "wave_speed")
        .containsExactly(
            tuple("1", "mill(1) > flock", "2.0", "false", ""),
            tuple("2", "mill(1) > flock", "4.0", "false", ""),
            tuple("3", "mill(1) > helix(1)", "6.0", "false", ""),
            tuple("4", "mill(1)", "14.0", "true", ""));
  }

  @Test
  void persistenceCountsCensoredFailedAndMissingRuns() throws IOException {
    assertThat(first("persistence"))
        .extracting(
            "runs",
            "events",
            "median",
            "median_high",
            "restricted_mean",
            "horizon",
            "failed",
            "missing")
        .containsExactly(tuple("4", "3", "5.0", "", "6.5", "14.0", "1", "1"));
    assertThat(rows("persistence", "30.0", "50000"))
        .extracting("runs", "median", "missing", "note")
        .containsExactly(tuple("0", "", "1", "no run has finished"));
    for (String table : TABLES) {
      assertThat(Fixtures.table(store, table).get(0)).as(table).containsEntry("failed", "1");
    }
    assertThat(WARNINGS).singleElement().asString().contains(new Run(point(10, 50_000), 6).id());
  }

  @Test
  void runsStillInTheirFirstStateHaveTheirOwnRow() throws IOException {
    assertThat(first("transitions"))
        .extracting("path", "count", "frequency", "in_first_state")
        .containsExactly(
            tuple("mill(1) > flock", "2", "0.5", "false"),
            tuple("mill(1)", "1", "0.25", "true"),
            tuple("mill(1) > helix(1)", "1", "0.25", "false"));
    assertThat(first("incidence"))
        .extracting("transition", "time", "incidence")
        .containsExactly(
            tuple("mill(1) > flock", "2.0", "0.25"),
            tuple("mill(1) > flock", "4.0", "0.5"),
            tuple("mill(1) > helix(1)", "6.0", "0.25"));
  }

  @Test
  void convergenceKeepsEachKappaApart() throws IOException {
    List<Map<String, String>> family = rows("convergence", "10.0", "");
    assertThat(family)
        .extracting("quantity", "runs")
        .containsExactly(tuple("bias", "12"), tuple("spread", "12"));
    assertThat(Double.valueOf(family.get(0).get("exponent"))).isCloseTo(1, within(1e-5));
    assertThat(Double.valueOf(family.get(1).get("exponent"))).isCloseTo(0.5, within(1e-5));
    assertThat(Double.valueOf(rows("convergence", "20.0", "").get(0).get("exponent")))
        .isLessThan(0.5);
  }

  @Test
  void agreementIsAgainstTheoryAtThePointsKappa() throws IOException {
    Map<String, String> yaw = first("agreement").get(0);
    assertThat(yaw).containsEntry("quantity", "yaw_rate");
    assertThat(Double.valueOf(yaw.get("relative_error"))).isCloseTo(0.2 / 0.3048528, within(1e-6));
  }

  /** The times do not depend on N. The predictions are those of {@code stability}. */
  @Test
  void instabilityAndLifetimeStandBesideTheLinearTheory() throws IOException {
    Map<String, String> growth = first("instability").get(0);
    assertThat(List.of(growth))
        .extracting("kx", "ky", "kz", "runs")
        .contains(tuple("1", "0", "0", "3"));
    assertThat(Double.valueOf(growth.get("measured"))).isCloseTo(0.3, within(1e-6));
    assertThat(growth.get("note")).contains("1 run not measured: the twist's mode dipped");
    assertThat(rows("instability", "30.0", "50000"))
        .extracting("kx", "measured", "note")
        .containsExactly(tuple("", "", "no run has finished"));

    Map<String, String> law = rows("lifetime", "10.0", "").get(0);
    assertThat(law).containsEntry("runs", "12").containsEntry("events", "9");
    assertThat(Double.valueOf(law.get("slope"))).isCloseTo(0, within(1e-6));
    assertThat(Double.valueOf(law.get("predicted")))
        .isCloseTo(0.5 / Double.parseDouble(growth.get("predicted")), within(1e-9));
  }

  @Test
  void onlyPointsThatDifferInOneParameterAreCompared() throws IOException {
    assertThat(first("comparisons"))
        .filteredOn(row -> row.get("quantity").equals("persistence_time"))
        .extracting("parameter", "other_value", "other_median")
        .containsExactly(
            tuple("particles", "100000", "5.0"),
            tuple("particles", "200000", "5.0"),
            tuple("kappa", "20", "10.0"));
  }

  @Test
  void theTerminalShowsWhatVariesAndSaysWhatIsAmiss() {
    assertThat(printed)
        .contains("persistence:", "transitions:", "convergence:", "particles  kappa", "5 [2, -]")
        .contains("mixes engines (3 portable, 1 reference)", "mill(1) throughout")
        .doesNotContain("radius", "NaN");
  }

  @Test
  void parquetHoldsWhatTheCsvHolds() throws IOException {
    Path copy =
        Files.copy(
            Path.of(store.folder().locate("analysis/outcomes.parquet")),
            folder.resolve("o.parquet"));
    try (ParquetReader<Group> reader =
        ParquetReader.builder(new GroupReadSupport(), new org.apache.hadoop.fs.Path(copy.toUri()))
            .build()) {
      for (Map<String, String> expected : Fixtures.table(store, "outcomes")) {
        Group row = reader.read();
        expected.forEach(
            (column, text) -> {
              int field = row.getType().getFieldIndex(column);
              assertThat(
                      row.getFieldRepetitionCount(field) == 0 ? "" : row.getValueToString(field, 0))
                  .isEqualTo(text);
            });
      }
      assertThat(reader.read()).isNull();
    }
  }

  @Test
  void theTablesAndTheReportCarryTheirSettings() throws IOException {
    String settings = store.folder().readText("analysis/settings.conf").orElseThrow();
    Configuration stored = Configuration.stored(settings, List.of());
    assertThat(AnalysisSettings.read(stored.root()).thresholds())
        .isEqualTo(new Thresholds(1.0, 0.5, 1.5, 0.3, 0.75, 2, 15, 0.1));
    try (var parquet = store.folder().open("analysis/outcomes.parquet");
        ParquetFileReader table = ParquetIo.reader(ParquetIo.input(parquet))) {
      assertThat(table.getFileMetaData().getKeyValueMetaData())
          .containsEntry("topoflock.settings", settings);
    }
    assertThat(store.folder().readText("analysis/persistence.tex").orElseThrow())
        .contains("% release = ", "%   dwell = 1\n");
    assertThat(store.folder().readText("analysis/report.html").orElseThrow())
        .contains("dwell = 1\\n");
  }

  @Test
  void otherThresholdsGiveOtherOutcomes(@TempDir Path elsewhere) throws IOException {
    Store small = Store.create(elsewhere.toString());
    assertThatThrownBy(() -> Fixtures.analyse(small, AnalysisSettings.DEFAULT, w -> {}))
        .isInstanceOf(BadInputException.class);
    List<Sample> passing = new Story().until(5, mill(1)).until(7.3, helix(1)).through(15, flock());
    Fixtures.publish(small, new Run(point(10, 50_000), 1), EngineKind.SIMD, passing);
    Configuration longer = Configuration.stored("analysis.dwell = 1", List.of("analysis.dwell=2"));
    Fixtures.analyse(small, AnalysisSettings.read(longer.root()), w -> {});
    assertThat(Fixtures.table(small, "sensitivity"))
        .filteredOn(row -> row.get("quantity").equals("frequency"))
        .extracting("path", "value", "tightened", "loosened")
        .containsExactly(
            tuple("mill(1) > flock", "0.0", "1.0", "0.0"),
            tuple("mill(1) > helix(1) > flock", "1.0", "0.0", "1.0"));
  }

  @Test
  @Tag("latex")
  void everyLatexTableCompilesUnderInput(@TempDir Path work) throws Exception {
    String latex = Tools.program("pdflatex").toString();
    StringBuilder paper = new StringBuilder("\\documentclass{article}\\begin{document}\n");
    for (String table : TABLES) {
      Files.copy(
          Path.of(store.folder().locate("analysis/" + table + ".tex")),
          work.resolve(table + ".tex"));
      paper.append("\\input{" + table + "}\n");
    }
    Files.writeString(
        work.resolve("paper.tex"), paper + "\\typeout{All were read.}\\end{document}\n");
    assertThat(
            Fixtures.execute(
                work, List.of(latex, "-halt-on-error", "-interaction=nonstopmode", "paper")))
        .contains("All were read.");
    assertThat(
            Fixtures.execute(
                work, List.of(latex, "-halt-on-error", "-interaction=nonstopmode", "survival")))
        .as("alone, and longer than a page")
        .contains("Output written")
        .doesNotContain("Overfull");
  }

  private static Parameters point(int kappa, int particles) {
    return Parameters.builder()
        .set(Parameter.KAPPA, kappa)
        .set(Parameter.PARTICLES, particles)
        .set(Parameter.DURATION, 15)
        .build();
  }

  private static List<Sample> series(Run run) {
    double particles = run.parameters().particles();
    double rate = -0.3048528 - 1e4 / particles - (run.seed() - 2.5) / Math.sqrt(particles);
    double end = run.seed() == 4 ? 15.05 : run.seed() * run.parameters().kappa() / 5;
    return new Story()
        .until(end, Story.growing(mill(1, rate), 0.3))
        .through(15, run.seed() == 3 ? helix(1) : flock());
  }

  private static List<Map<String, String>> first(String table) throws IOException {
    return rows(table, "10.0", "50000");
  }

  private static List<Map<String, String>> rows(String table, String kappa, String particles)
      throws IOException {
    return Fixtures.table(store, table).stream()
        .filter(row -> row.get("kappa").equals(kappa) && row.get("particles").equals(particles))
        .toList();
  }
}
