package org.topoflock.internal.store;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.net.URISyntaxException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.StringJoiner;
import javax.tools.ToolProvider;
import org.apache.commons.io.FileUtils;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.topoflock.internal.config.Configuration;
import org.topoflock.internal.design.Design;
import org.topoflock.internal.design.Run;
import org.topoflock.internal.design.Selection;
import org.topoflock.internal.input.BadInputException;
import org.topoflock.internal.store.runs.Observation;
import org.topoflock.internal.store.runs.RunFiles.Depth;
import org.topoflock.internal.store.runs.RunHeader;
import org.topoflock.internal.store.runs.StoredRun;

/**
 * Builds the release that adds a parameter of each kind, by a line each, and lets it loose on a
 * store with runs of releases 0.1.0 and 0.2.0.
 */
@Tag("process")
class LaterReleaseTest {
  private static final Path PARAMETER =
      Path.of("../sim-kernel/src/main/java/org/topoflock/model/Parameter.java");
  private static final String PLACE = "// A new parameter goes here";
  private static final String DECLARATIONS =
      """
      FRICTION("friction", MODEL, real(0.5, 0, 1)),
      LINING("lining", MODEL, choice(List.of("bare", "felt", "cork"))),
      DRAG("ramp.drag", MODEL, formula(), run -> !run.text(Parameter.valueOf("LINING")).equals("cork")),
      LENS("lens", SAMPLING, choice(List.of("wide", "narrow"))),
      """;

  private static final String CONFIGURATION =
      """
      N = 200, R = 0.2, nu-dt = 0.1, slices = 10, duration = 0.3
      cases = [
        { friction = [0.8, 0.9] }
        { lining = [Felt, cork], ramp.drag = ["-2 * t", "t^2"] }
        { lens = narrow }
        { initial = field, field.roll = z }
      ]
      """;

  @TempDir static Path folder;
  private static Path store;
  private static String printed;

  @BeforeAll
  static void runTheLaterRelease() throws Exception {
    store = folder.resolve("store");
    FileUtils.copyDirectory(fixture("format-1"), store.toFile());
    FileUtils.copyDirectory(fixture("../sweep/release-0.2.0/runs"), store.resolve("runs").toFile());
    Path source =
        Files.writeString(
            folder.resolve("Parameter.java"),
            Files.readString(PARAMETER).replace(PLACE, DECLARATIONS + PLACE));
    String[] options = {"-encoding", "UTF-8", "-d", folder.toString(), source.toString()};
    assertThat(ToolProvider.getSystemJavaCompiler().run(null, null, null, options)).isZero();
    Process later =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-cp",
                folder + File.pathSeparator + System.getProperty("java.class.path"),
                Later.class.getName(),
                store.toString(),
                Files.writeString(folder.resolve("a.conf"), CONFIGURATION).toString(),
                Files.writeString(folder.resolve("cut.conf"), "ramp.drag = t//2").toString())
            .redirectErrorStream(true)
            .start();
    printed = new String(later.getInputStream().readAllBytes(), UTF_8);
    assertThat(later.waitFor()).as(printed).isZero();
  }

  @Test
  void eachKindIsAKeyAndComesBackFromFootersAndPlans() {
    assertThat(printed.lines())
        .contains(
            "10 done, 0 unsound, 1 failed, the same from footers true and from the plan true",
            "friction={from=0.6} picks 2",
            "lining=[felt, CORK] picks 3",
            "ramp.drag=-2*t picks 1",
            "field.roll=z picks 1");
  }

  @Test
  void aCommentMayNotCutANewFormula() {
    assertThat(printed).contains("// is no operator");
  }

  @Test
  void theModelKeysTheNoiseAndTheSamplingDoesNot() {
    assertThat(printed.lines()).contains("7 ids, 7 noise keys, 1 of them the plain run's");
  }

  @Test
  void sqlGroupsTheRunsOfAllReleasesByEachKind() throws SQLException {
    String runs =
        " from 'STORE/runs/*.parquet' natural join 'STORE/parameters.parquet' group by all";
    assertThat(
            query(
                "select friction, lining, ramp_drag, lens, field_roll, count(distinct run_id)"
                    + runs))
        .containsExactlyInAnyOrder(
            "0.5|bare||wide||3",
            "0.8|bare||wide||1",
            "0.9|bare||wide||1",
            "0.5|felt|-2*t|wide||1",
            "0.5|felt|t^2|wide||1",
            "0.5|cork||wide||1",
            "0.5|bare||narrow||1",
            "0.5|bare||wide|z|1");
  }

  @Test
  void theDocumentedQueriesStillWork() throws SQLException {
    String runs = "'STORE/runs/*.parquet'";
    assertThat(query("select distinct run_id from (select * from " + runs + ")")).hasSize(10);
    assertThat(query("select distinct initial_file from " + runs)).contains("roll=z");
    assertThat(query("select particles, time, avg(gop) from " + runs + " group by all"))
        .filteredOn(row -> row.startsWith("200|0.3|"))
        .hasSize(1);
    assertThat(
            query(
                "select kappa, time, avg(density_contrast) from "
                    + runs
                    + " join 'STORE/observables/density/*.parquet' using (run_id, time) group by all"))
        .hasSize(4);
    // pandas takes the columns of the first file for all.
    assertThat(
            query(
                "select distinct list(name || type order by name, type) from parquet_schema("
                    + runs
                    + ") where type is not null group by file_name"))
        .hasSize(1);
  }

  @Test
  void aSpreadsheetDoesNotRunThePlansFormulas() throws IOException {
    assertThat(Files.readString(store.resolve("plans/later.csv"))).contains(",'-2*t,");
  }

  private static File fixture(String path) throws URISyntaxException {
    return new File(
        new File(FormatOneTest.class.getResource("format-1").toURI()).getParent(), path);
  }

  private static List<String> query(String query) throws SQLException {
    List<String> rows = new ArrayList<>();
    try (Connection duck = DriverManager.getConnection("jdbc:duckdb:");
        Statement sql = duck.createStatement();
        ResultSet row = sql.executeQuery(query.replace("STORE", store.toString()))) {
      while (row.next()) {
        StringJoiner cells = new StringJoiner("|");
        for (int i = 1; i <= row.getMetaData().getColumnCount(); i++) {
          cells.add(row.getString(i));
        }
        rows.add(cells.toString());
      }
    }
    return rows;
  }

  /** Plans and stores the configuration's runs, each with an observable. */
  static final class Later {
    private Later() {}

    public static void main(String[] arguments) {
      Store store = Store.open(arguments[0]);
      Configuration configuration = Configuration.load(Path.of(arguments[1]), List.of());
      List<Run> runs = Design.read(configuration).runs();
      configuration.check();
      store.plans().record("later", runs, false, List.of());
      store.parameters().update().ifPresent(System.out::println);
      runs.forEach(run -> publish(store, TinyRuns.finished(run)));

      Status status = Status.of(store);
      List<Run> stored =
          store.runs().survey(Depth.CONTENTS).sound().values().stream()
              .map(RunHeader::run)
              .toList();
      System.out.printf(
          "%s done, %s unsound, %s failed, the same from footers %s and from the plan %s%n",
          status.done(),
          status.unsound().size(),
          status.failed().size(),
          stored.containsAll(runs),
          store.plans().runs("later").equals(runs));
      for (String where :
          List.of("friction={from=0.6}", "lining=[felt, CORK]", "ramp.drag=-2*t", "field.roll=z")) {
        Selection selection = Selection.parse(List.of(where));
        long picked =
            stored.stream()
                .filter(run -> selection.picks(new Selection.Candidate(run, "")))
                .count();
        System.out.println(where + " picks " + picked);
      }
      try {
        Path cut = Path.of(arguments[2]);
        Configuration.load(cut, List.of()).check();
      } catch (BadInputException e) {
        System.out.println(e.getMessage());
      }
      List<Long> keys = runs.stream().map(run -> run.parameters().noiseKey(1)).toList();
      System.out.printf(
          "%s ids, %s noise keys, %s of them the plain run's%n",
          runs.stream().map(Run::id).distinct().count(),
          keys.stream().distinct().count(),
          Collections.frequency(keys, TinyRuns.point(0.3).noiseKey(1)));
    }

    private static void publish(Store store, StoredRun run) {
      Observation density =
          new Observation(
              "density",
              new Observation.Definition(List.of("density_contrast"), ""),
              run.samples().stream().map(each -> Observation.row(each, new double[] {1})).toList());
      store.trajectory(run.run().id()).publish(run, List.of(density));
    }
  }
}
