package org.topoflock.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.topoflock.internal.cli.CommandRunner.topoflock;

import java.io.File;
import java.io.IOException;
import java.net.URISyntaxException;
import java.nio.file.Path;
import org.apache.commons.io.FileUtils;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.topoflock.internal.cli.CommandRunner.Reply;

/** Release 0.2.0 wrote this store, with a run for each way in which a formula has since changed. */
@Tag("slow")
@Tag("spark")
class StoredFieldsTest {
  private static final String TYPOGRAPHIC_MINUS = "f21d771f5e514829";
  private static final String DECIMAL_COMMA = "1ea70992e2b33839";
  private static final String GREEK_PI = "16fd800261424af4";
  private static final String MISSED_DROPLET = "4b4905da7bdfc2ae";

  private CommandRunner runner;

  @BeforeEach
  void openACopy(@TempDir Path folder) throws IOException, URISyntaxException {
    runner = new CommandRunner(folder);
    FileUtils.copyDirectory(
        new File(getClass().getResource("fields-0.2.0").toURI()), runner.store().toFile());
  }

  @Test
  void everyRunIsAnalysed() {
    topoflock("analyze", runner.store(), "--master", "local[1]").output();
    assertThat(runner.store().resolve("analysis/outcomes.csv"))
        .content()
        .hasLineCount(6)
        .contains(TYPOGRAPHIC_MINUS, DECIMAL_COMMA, GREEK_PI, MISSED_DROPLET);
    assertThat(
            topoflock("remove", runner.store(), "--where", "field.yaw=1-z", "--dry-run").output())
        .contains("yaw=1−z");
  }

  @Test
  void aRightRunReplaysAndAWrongOneSaysWhyNot() {
    for (String id : new String[] {TYPOGRAPHIC_MINUS, GREEK_PI}) {
      assertThat(topoflock("replay", runner.store(), id).output()).contains("All 2 samples equal");
    }
    assertThat(topoflock("replay", runner.store(), MISSED_DROPLET).refusal())
        .contains("release 0.2.0 started or measured this field wrongly");
    assertThat(topoflock("replay", runner.store(), DECIMAL_COMMA).refusal())
        .contains("decimals take a point");
  }

  @Test
  void onlyARightRunCountsAsDone() throws IOException {
    Path conf =
        runner.write(
            "a.conf",
            """
            initial = field, N = 50, R = 0.2, slices = 4, duration = 0.01, sample-every = 0.01
            cases = [
              {field.yaw = ["2*π*z", "sign(1.7 % 0.1)"]}
              {field.density = "1 + 1e9*exp(-((x-0.31)^2+(y-0.47)^2+(z-0.53)^2)/2e-6)"}
            ]
            """);
    Reply plan = topoflock("plan", conf, "--out", runner.store(), "--csv");
    assertThat(plan.column("done")).containsExactly("true", "false", "false");
  }
}
