package org.topoflock.internal.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.topoflock.internal.cli.CommandRunner.topoflock;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.topoflock.internal.cli.CommandRunner.Reply;

/** The observable {@code topology}, from a configuration to the tables. */
class TopologyCommandsTest {
  /** The particles hardly jump or move, so each start stays as it is. */
  private static final String STILL =
      """
      particles = 4000, radius = 0.1, box-y = 0.2, jump-rate = 0.1, speed = 0.01, slices = 10
      duration = 0.2, observables = [topology]
      """;

  private static final String PAIR =
      "initial = field, field.roll = \"atan2(sin(2*pi*z), 1 + cos(2*pi*x) + cos(2*pi*z))\"";

  @TempDir Path folder;

  @Test
  void runPrintsAMillsParityAndNothingForAGas() throws IOException {
    Path conf = new CommandRunner(folder).write("a.conf", STILL);
    Reply mill = topoflock("run", conf, "--engine", "reference");
    assertThat(mill.column("defects")).containsOnly("0.0");
    assertThat(mill.column("odd_z")).containsOnly("1.0");
    Reply gas = topoflock("run", conf, "--engine", "reference", "--set", "initial=disorder");
    for (String column : List.of("defects", "defect_length", "odd_x", "odd_y", "odd_z")) {
      assertThat(gas.column(column)).containsExactly("", "", "");
    }
  }

  @Test
  @Tag("slow")
  @Tag("spark")
  void aGasStaysEmptyInTheTablesAndAPairIsCounted() throws IOException {
    CommandRunner runner = new CommandRunner(folder);
    Path conf =
        runner.write("a.conf", STILL + "seeds = 2, cases = [{initial = disorder}, {" + PAIR + "}]");
    Reply sweep = topoflock("sweep", conf, "--out", runner.store(), "--engine", "reference");
    assertThat(sweep.output()).contains("with defects");

    Path tables = runner.store().resolve("studies/a");
    // The formula holds commas.
    String csv = Files.readString(tables.resolve("defects.csv")).replaceAll("\"[^\"]*\"", "");
    Reply defects = new Reply(0, csv, "");
    assertThat(defects.column("with_defects")).containsExactly("0", "2");
    assertThat(defects.column("undecided")).containsExactly("2", "0");
    assertThat(defects.column("frequency")).containsExactly("", "1.0");
    assertThat(defects.column("median")).containsExactly("", "0.0");

    List<String> series = Files.readAllLines(tables.resolve("series.csv"));
    assertThat(series.stream().filter(row -> row.contains(",defects,")))
        .hasSize(6)
        .allMatch(row -> row.contains(row.contains("disorder") ? ",0,,,,,," : ",2,2.0,"));
    assertThat(tables.resolve("report.html")).content(UTF_8).contains("2 of 2");
  }
}
