package org.topoflock.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.topoflock.internal.cli.CommandRunner.topoflock;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.topoflock.internal.cli.CommandRunner.Reply;

@Tag("slow")
@Tag("spark")
class ParameterColumnsTest {
  private static final String STALE = "parameters.parquet is out of date";

  @Test
  void formulasHaveColumnsAndEveryCommandKeepsTheTable(@TempDir Path folder) throws IOException {
    Path conf =
        new CommandRunner(folder)
            .write(
                "a.conf",
                CommandRunner.SMALL
                    + "initial = field, field.yaw = 1, field.roll = [\"-2*pi*z\", \"4*pi*z\"]");
    Path swept = folder.resolve("swept");
    topoflock("sweep", conf, "--out", swept, "--engine", "reference").output();
    assertCurrent(swept);
    Reply outcomes = new Reply(0, Files.readString(swept.resolve("analysis/outcomes.csv")), "");
    assertThat(outcomes.column("field_roll")).containsExactly("'-2*pi*z", "4*pi*z");
    assertThat(outcomes.column("field_yaw")).containsExactly("1", "1");
    assertThat(outcomes.column("field_pitch")).containsExactly("", "");
    assertThat(outcomes.column("initial_file"))
        .containsExactly("roll=-2*pi*z;yaw=1", "roll=4*pi*z;yaw=1");
    assertThat(Files.readString(swept.resolve("analysis/report.html")))
        .contains("\"symbol\":\"field.roll\"")
        .doesNotContain("initial-file");

    Path merged = folder.resolve("merged");
    topoflock("merge", merged, swept).output();
    assertCurrent(merged);
    topoflock("remove", merged, "--where", "field.roll=4*pi*z").output();
    assertCurrent(merged);

    String byHand = "runs/" + outcomes.column("run_id").get(1) + ".parquet";
    Files.copy(swept.resolve(byHand), merged.resolve(byHand));
    assertThat(topoflock("status", merged).err()).contains(STALE);
    topoflock("analyze", merged).output();
    assertCurrent(merged);

    // These two must work on a read-only store.
    Files.delete(merged.resolve("parameters.parquet"));
    topoflock("analyze", merged, "--out", folder.resolve("elsewhere")).output();
    topoflock("status", merged).output();
    assertThat(merged.resolve("parameters.parquet")).doesNotExist();
  }

  private static void assertCurrent(Path store) {
    assertThat(store.resolve("parameters.parquet")).exists();
    assertThat(topoflock("status", store).err()).doesNotContain(STALE);
  }
}
