package org.topoflock.internal.store;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import javax.tools.ToolProvider;
import org.apache.commons.io.FileUtils;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.topoflock.internal.design.Run;
import org.topoflock.internal.store.runs.Observation;
import org.topoflock.internal.store.runs.RunFiles.Depth;
import org.topoflock.internal.store.runs.StoredRun;
import org.topoflock.model.Parameter;

/** Builds the release that adds a parameter, and lets it loose on a store of release 0.1.0. */
@Tag("process")
class LaterReleaseTest {
  private static final Path PARAMETER =
      Path.of("../sim-kernel/src/main/java/org/topoflock/model/Parameter.java");

  @Test
  void itReadsTheOldRunsAndOtherProgramsReadTheMixedStore(@TempDir Path folder) throws Exception {
    Path store = folder.resolve("store");
    FileUtils.copyDirectory(
        new File(FormatOneTest.class.getResource("format-1").toURI()), store.toFile());
    Path source =
        Files.writeString(
            folder.resolve("Parameter.java"),
            Files.readString(PARAMETER).replace("0, 1e12);", "0, 1e12), FRICTION(0.5, 0, 1);"));
    assertThat(
            ToolProvider.getSystemJavaCompiler()
                .run(
                    null,
                    null,
                    null,
                    "-encoding",
                    "UTF-8",
                    "-d",
                    folder.toString(),
                    source.toString()))
        .isZero();
    Process later =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-cp",
                folder + File.pathSeparator + System.getProperty("java.class.path"),
                Later.class.getName(),
                store.toString())
            .redirectErrorStream(true)
            .start();
    assertThat(new String(later.getInputStream().readAllBytes(), UTF_8))
        .contains("4 done, 0 unsound, 1 failed; friction [0.5, 0.5, 0.5, 0.9]");

    try (Connection duck = DriverManager.getConnection("jdbc:duckdb:");
        Statement sql = duck.createStatement()) {
      String runs = "'" + store + "/runs/*.parquet'";
      assertThat(rows(sql, "select * from " + runs)).isEqualTo(4 * 4);
      assertThat(rows(sql, "select particles, time, avg(gop) from " + runs + " group by all"))
          .isEqualTo(4);
      assertThat(
              rows(
                  sql,
                  "select kappa, time, avg(density_contrast) from "
                      + runs
                      + " join '"
                      + store
                      + "/observables/density/*.parquet' using (run_id, time) group by all"))
          .isEqualTo(4);
      // pandas takes the columns of the first file for all.
      assertThat(
              rows(
                  sql,
                  "select distinct list(name || type order by name, type) from parquet_schema("
                      + runs
                      + ") where type is not null group by file_name"))
          .isOne();
    }
  }

  private static int rows(Statement sql, String query) throws SQLException {
    int count = 0;
    try (ResultSet rows = sql.executeQuery(query)) {
      while (rows.next()) {
        count++;
      }
    }
    return count;
  }

  /** Adds a run with the new parameter, and one from a field with an observable. */
  static final class Later {
    private Later() {}

    public static void main(String[] arguments) {
      Store store = Store.open(arguments[0]);
      Parameter friction = Parameter.valueOf("FRICTION");
      store
          .runs()
          .publish(
              TinyRuns.finished(
                  new Run(TinyRuns.point(0.3).toBuilder().set(friction, 0.9).build(), 1)));
      StoredRun field =
          TinyRuns.finished(new Run(TinyRuns.point(0.3).toBuilder().field("roll = z").build(), 1));
      store
          .trajectory(field.run().id())
          .publish(
              field,
              List.of(
                  new Observation(
                      "density",
                      new Observation.Definition(List.of("density_contrast"), ""),
                      field.samples().stream()
                          .map(sample -> Observation.row(sample, new double[] {1}))
                          .toList())));
      Status status = Status.of(store);
      System.out.printf(
          "%s done, %s unsound, %s failed; friction %s%n",
          status.done(),
          status.unsound().size(),
          status.failed().size(),
          store.runs().survey(Depth.CONTENTS).sound().values().stream()
              .map(run -> run.run().parameters().get(friction))
              .sorted()
              .toList());
    }
  }
}
