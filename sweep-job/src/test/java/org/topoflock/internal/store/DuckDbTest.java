package org.topoflock.internal.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.topoflock.internal.store.TinyRuns.finished;
import static org.topoflock.internal.store.TinyRuns.run;

import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.topoflock.internal.design.Run;
import org.topoflock.internal.input.BadInputException;
import org.topoflock.internal.store.runs.RunFiles.Depth;
import org.topoflock.model.InitialState;
import org.topoflock.model.Sample;

/** The store through a Parquet implementation that shares no code with ours. */
class DuckDbTest {
  private static final Run MILL = run(0.2, 1);
  private static final Run DISORDER =
      new Run(TinyRuns.point(0.1).toBuilder().initial(InitialState.DISORDER).build(), 2);

  @TempDir Path folder;
  private Store store;
  private Connection duck;
  private Statement sql;

  @BeforeEach
  void openBoth() throws SQLException {
    store = Store.create(folder.toString());
    store.runs().publish(finished(MILL));
    store.runs().publish(finished(DISORDER));
    duck = DriverManager.getConnection("jdbc:duckdb:");
    sql = duck.createStatement();
    sql.execute("create view runs as from '" + folder + "/runs/*.parquet'");
  }

  @AfterEach
  void close() throws SQLException {
    duck.close();
  }

  @Test
  void theColumnsAreThePromisedOnes() throws SQLException {
    List<String> columns = new ArrayList<>();
    try (ResultSet rows = sql.executeQuery("describe runs")) {
      while (rows.next()) {
        columns.add(rows.getString("column_name"));
      }
    }
    assertThat(String.join(" ", columns))
        .isEqualTo(
            """
            run_id seed initial initial_file particles kappa sigma winding polar_angle radius \
            jump_rate speed box_x box_y box_z nu_dt sample_every slices duration format_version \
            engine device program_version wall_time stopped_early time gop yaw pitch polarization \
            d_x r_x w_x d_y r_y w_y d_z r_z w_z \
            mode1_kx mode1_ky mode1_kz mode1_amplitude mode1_phase \
            mode2_kx mode2_ky mode2_kz mode2_amplitude mode2_phase \
            mode3_kx mode3_ky mode3_kz mode3_amplitude mode3_phase \
            mode4_kx mode4_ky mode4_kz mode4_amplitude mode4_phase \
            roll_cos_x roll_sin_x roll_cos_y roll_sin_y roll_cos_z roll_sin_z\
            """);
  }

  @Test
  void theFolderIsOneTableOfTheSimulatedValues() throws SQLException {
    int undefinedWindings = 0;
    try (ResultSet row = sql.executeQuery("from runs order by seed, time")) {
      for (Run run : List.of(MILL, DISORDER)) {
        for (Sample sample : TinyRuns.samplesOf(run)) {
          assertThat(row.next()).isTrue();
          assertThat(row.getString("run_id")).isEqualTo(run.id());
          assertThat(row.getString("initial")).isEqualTo(run.parameters().initial().key());
          assertThat(row.getObject("particles")).isEqualTo(200L);
          assertThat(row.getDouble("nu_dt")).isEqualTo(0.1);
          assertThat(row.getString("engine")).isEqualTo("reference");
          assertThat(row.getDouble("time")).isEqualTo(sample.time());
          assertThat(row.getDouble("gop")).isEqualTo(sample.gop());
          assertThat(row.getDouble("yaw")).isEqualTo(sample.yaw());
          assertThat(row.getDouble("pitch")).isEqualTo(sample.pitch());
          assertThat(row.getDouble("d_y")).isEqualTo(sample.rollY().centreDistance());
          assertThat(row.getDouble("r_z")).isEqualTo(sample.rollZ().meanRadius());
          assertThat(row.getInt("mode1_kz")).isEqualTo(sample.modes().get(0).kz());
          assertThat(row.getDouble("mode4_phase")).isEqualTo(sample.modes().get(3).phase());
          Object[] outline = (Object[]) row.getArray("roll_sin_z").getArray();
          assertThat(outline).hasSize(10).endsWith(sample.rollZ().sin()[9]);
          if (sample.rollZ().winding().isPresent()) {
            assertThat(row.getObject("w_z")).isEqualTo(sample.rollZ().winding().getAsInt());
          } else {
            assertThat(row.getObject("w_z")).isNull();
            undefinedWindings++;
          }
        }
      }
      assertThat(row.next()).isFalse();
    }
    assertThat(undefinedWindings).as("a disordered start has no winding").isPositive();
  }

  @Test
  void aRunThatDuckDbRewroteIsStillThatRun() throws SQLException {
    rewriteMill("*", "true");
    assertThat(TinyRuns.read(store, MILL)).isEqualTo(finished(MILL));
  }

  @Test
  void otherTablesAreNoRuns() throws SQLException {
    assertThat(reasonAfter("* replace (5.0::double as kappa)", "true")).contains("run_id");
    assertThat(reasonAfter("* exclude (gop)", "true")).contains("no column gop");
    assertThat(reasonAfter("*", "time < 0.15")).contains("before its duration");
    assertThat(reasonAfter("*", "false")).contains("no samples");
    assertThat(reasonAfter("42 as answer", "true")).contains("not a run");
  }

  @Test
  void aRunOfANewerFormatIsRefusedByName() throws SQLException {
    rewriteMill("2 as format_version", "true");
    assertThatThrownBy(() -> store.runs().survey(Depth.FOOTERS))
        .isInstanceOf(BadInputException.class)
        .hasMessageContainingAll(MILL.id() + ".parquet", "format 2");
  }

  private String reasonAfter(String columns, String filter) throws SQLException {
    rewriteMill(columns, filter);
    return store.runs().survey(Depth.FOOTERS).unsound().get(0).reason();
  }

  private void rewriteMill(String columns, String filter) throws SQLException {
    sql.execute("create table if not exists mill as from runs where seed = 1");
    sql.execute(
        "copy (select %s from mill where %s) to '%s/runs/%s.parquet'"
            .formatted(columns, filter, folder, MILL.id()));
  }
}
