package org.topoflock.internal.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.topoflock.internal.store.TinyRuns.finished;
import static org.topoflock.internal.store.TinyRuns.run;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.topoflock.internal.design.Run;
import org.topoflock.internal.input.BadInputException;
import org.topoflock.internal.store.files.Folder;
import org.topoflock.internal.store.records.PlannedRun;
import org.topoflock.internal.store.runs.ParameterTable;

class ParameterTableTest {
  private final List<String> warnings = new ArrayList<>();
  private Store store;
  private Path table;

  @BeforeEach
  void storeOneRun(@TempDir Path folder) {
    store = Store.create(folder.toString());
    table = folder.resolve("parameters.parquet");
    store.runs().publish(finished(run(0.1, 1)));
    update();
  }

  @Test
  void aPlannedRunHasItsRowBeforeItIsStored() throws SQLException {
    store.plans().record("a", List.of(run(0.2, 1), run(0.2, 2)), false, List.of());
    update();
    assertThat(seeds()).containsExactly(1L, 2L);
    store.runs().publish(finished(run(0.2, 2)));
    assertThat(Status.of(store).staleParameters()).isFalse();
  }

  @Test
  void aRunThatCameBehindItsBackIsNoticed() throws SQLException {
    store.runs().publish(finished(run(0.1, 3)));
    assertThat(Status.of(store).staleParameters()).isTrue();
    update();
    assertThat(seeds()).containsExactly(1L, 3L);
    assertThat(Status.of(store).staleParameters()).isFalse();
    assertThat(warnings).isEmpty();
  }

  @Test
  void aSweepThatReplacesAnothersTableKeepsItsRows() throws SQLException {
    store.plans().record("a", List.of(run(0.1, 2)), false, List.of());
    Supplier<List<Run>> overtaken =
        () -> {
          List<Run> read = store.plans().all().stream().map(PlannedRun::run).toList();
          store.plans().record("b", List.of(run(0.1, 3)), false, List.of());
          update();
          return read;
        };
    assertThat(new ParameterTable(store.folder(), overtaken).update()).isEmpty();
    assertThat(seeds()).containsExactly(1L, 2L, 3L);
    assertThat(warnings).isEmpty();
  }

  @Test
  void aCurrentTableIsNotWrittenAgain() throws IOException {
    Files.setLastModifiedTime(table, FileTime.fromMillis(0));
    update();
    assertThat(Files.getLastModifiedTime(table).toMillis()).isZero();
  }

  @Test
  void anUnsoundFileHasNoRowAndMakesNothingStale() throws SQLException {
    store.folder().writeText("runs/0123456789abcdef.parquet", "mine");
    update();
    assertThat(seeds()).containsExactly(1L);
    assertThat(Status.of(store).staleParameters()).isFalse();
  }

  @Test
  void aDamagedPlanIsNoSilentReasonToStayBehind() {
    store.plans().record("a", List.of(run(0.1, 2)), false, List.of());
    store.folder().writeText("plans/a.csv", "initial,initial_file,kappa\nmill,,high\n");
    update();
    assertThat(warnings).singleElement().asString().contains("out of date", "a.csv");
  }

  @Test
  void aUsersFileOfItsNameIsNotReplaced() throws IOException, SQLException {
    try (Connection duck = DriverManager.getConnection("jdbc:duckdb:");
        Statement sql = duck.createStatement()) {
      sql.execute("create table mine as select *, 'odd' as remark from '" + table + "'");
      sql.execute("copy mine to '" + table + "'");
    }
    for (byte[] mine : List.of(Files.readAllBytes(table), new byte[] {'h', 'i'})) {
      Files.write(table, mine);
      warnings.clear();
      update();
      assertThat(table).hasBinaryContent(mine);
      assertThat(warnings)
          .singleElement()
          .asString()
          .contains(table + " is damaged or not topoflock's");
    }
  }

  @Test
  void itsNameIsTakenEvenWhileItIsMissing() throws IOException {
    Files.delete(table);
    assertThatThrownBy(() -> Layout.requireFree(Folder.at(table.toString())))
        .isInstanceOf(BadInputException.class);
  }

  private void update() {
    store.parameters().update().ifPresent(warnings::add);
  }

  private List<Long> seeds() throws SQLException {
    List<Long> seeds = new ArrayList<>();
    try (Connection duck = DriverManager.getConnection("jdbc:duckdb:");
        Statement sql = duck.createStatement();
        ResultSet row = sql.executeQuery("select seed from '" + table + "' order by seed")) {
      while (row.next()) {
        seeds.add(row.getLong(1));
      }
    }
    return seeds;
  }
}
