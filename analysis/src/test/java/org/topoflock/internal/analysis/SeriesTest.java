package org.topoflock.internal.analysis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.topoflock.internal.config.Configuration;
import org.topoflock.internal.design.Run;
import org.topoflock.internal.ensemble.AnalysisSettings;
import org.topoflock.internal.outcome.Story;
import org.topoflock.internal.store.Store;
import org.topoflock.model.Parameter;
import org.topoflock.model.Parameters;
import org.topoflock.simulation.EngineKind;

/** The series table of constructed runs, whose GOP at seed s and time t is s²/100 + t/1000. */
@Tag("slow")
@Tag("spark")
final class SeriesTest {
  private static final Parameters POINT =
      Story.RUN.toBuilder().set(Parameter.DURATION, 120).build();

  @TempDir Path folder;

  /** Over 1000 samples make two blocks. The expected values are R's, from t.test, sd and median. */
  @Test
  void itHoldsTheStatisticsOfEachTime() throws IOException {
    Store store = Store.create(folder.toString());
    for (int seed = 1; seed <= 4; seed++) {
      publish(store, seed, 120, 120);
    }
    publish(store, 5, 0.5, 0.5);
    Fixtures.analyse(store, AnalysisSettings.DEFAULT, warning -> {});
    assertThat(rows(store, "gop"))
        .hasSize(1201)
        .extracting(row -> Double.valueOf(row.get("time")))
        .isSorted();
    assertThat(rows(store, "gop").get(5)).containsEntry("runs", "5");
    Map<String, String> late = rows(store, "gop").get(1100);
    assertThat(
            Stream.of("time", "runs", "mean", "low", "high", "sd", "median")
                .mapToDouble(key -> Double.parseDouble(late.get(key)))
                .toArray())
        .containsExactly(
            new double[] {110, 4, 0.185, 0.0806565200, 0.2893434800, 0.0655743852, 0.175},
            within(1e-9));
    assertThat(Double.valueOf(rows(store, "unwrapped_yaw").get(1100).get("mean")))
        .isCloseTo(-0.305 * 110, within(1e-9));
    assertThat(rows(store, "w_z").get(0)).containsEntry("runs", "0").containsEntry("mean", "");
  }

  @Test
  void runsThatStoppedEarlyLeaveNoBiasedMean() throws IOException {
    Store store = Store.create(folder.toString());
    publish(store, 1, 2, 1);
    publish(store, 2, 2, 2);
    Fixtures.analyse(store, AnalysisSettings.DEFAULT, warning -> {});
    assertThat(rows(store, "gop").get(10).get("mean")).isNotEmpty();
    assertThat(rows(store, "gop").get(11))
        .containsEntry("mean", "")
        .extractingByKey("note")
        .asString()
        .contains("stopped early");
  }

  @Test
  void itIsKeptUntilTheRunsOrItsFilesChange() throws IOException {
    Store store = Store.create(folder.toString());
    Path csv = folder.resolve("analysis/series.csv");
    publish(store, 1, 1, 1);
    Fixtures.analyse(store, AnalysisSettings.DEFAULT, warning -> {});
    FileTime written = Files.getLastModifiedTime(csv);
    String first = Files.readString(csv);
    Fixtures.analyse(
        store,
        AnalysisSettings.read(Configuration.stored("analysis.dwell = 0.2", List.of()).root()),
        warning -> {});
    assertThat(Files.getLastModifiedTime(csv)).isEqualTo(written);
    Files.writeString(csv, "edited");
    Fixtures.analyse(store, AnalysisSettings.DEFAULT, warning -> {});
    assertThat(csv).hasContent(first);
    publish(store, 2, 1, 1);
    Fixtures.analyse(store, AnalysisSettings.DEFAULT, warning -> {});
    assertThat(rows(store, "gop")).extracting("runs").containsOnly("2");
  }

  private static void publish(Store store, int seed, double duration, double end) {
    Fixtures.publish(
        store,
        new Run(POINT.toBuilder().set(Parameter.DURATION, duration).build(), seed),
        EngineKind.SIMD,
        new Story()
            .through(end, Story.withGop(Story.mill(1), time -> seed * seed / 100.0 + time / 1000)));
  }

  private static List<Map<String, String>> rows(Store store, String quantity) throws IOException {
    return Fixtures.table(store, "series").stream()
        .filter(row -> row.get("quantity").equals(quantity))
        .toList();
  }
}
