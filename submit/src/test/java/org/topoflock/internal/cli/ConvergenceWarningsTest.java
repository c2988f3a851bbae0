package org.topoflock.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.topoflock.internal.study.Study;

class ConvergenceWarningsTest {
  @Test
  void theQuickStartsSingleMillsAreAStudyOfConvergenceAndGetNoWarning() {
    assertThat(
            Study.load(Path.of("..", "conf", "quickstart.conf"), List.of(), any -> {})
                .physicsWarnings())
        .isEmpty();
  }

  /**
   * These mills have 1.3 neighbours for each 1000 particles, and last about 5. Their rates are
   * measured by t = 2, and the dwell time is 1.
   */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          [5e3, 1e4, 4e4] | 3   | slices=100          |
          [5e3, 1e4, 4e4] | 2   | slices=100          |
          [5e3, 1e4, 4e4] | 3   | slices=1000         | too thin
          [5e3, 4e4]      | 3   | slices=100          | neighbours, lifetime
          [5e3, 1e4, 2e4] | 2   | slices=100          | neighbours, lifetime
          [5e3, 1e4, 4e4] | 3.2 | slices=100          | neighbours, lifetime
          [5e3, 1e4, 4e4] | 1.9 | slices=100          | neighbours, lifetime
          [5e3, 1e4, 4e4] | 3.2 | analysis.window=2.7 |
          [5e3, 1e4, 4e4] | 3   | initial=disorder    | neighbours
          """)
  void onlyAStudyOfConvergenceMayBeSparseAndShort(
      String sizes, String duration, String setting, String expected, @TempDir Path folder)
      throws IOException {
    Path conf = Files.writeString(folder.resolve("a.conf"), "box-y = 0.05, slices = 100");
    List<String> overrides = List.of("particles=" + sizes, "duration=" + duration, setting);
    assertThat(Study.load(conf, overrides, any -> {}).physicsWarnings())
        .zipSatisfy(
            expected == null ? List.of() : List.of(expected.split(", ", -1)),
            (warning, words) -> assertThat(warning).contains(words));
  }
}
