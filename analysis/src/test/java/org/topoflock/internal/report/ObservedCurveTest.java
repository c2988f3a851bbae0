package org.topoflock.internal.report;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.topoflock.internal.point.Point;
import org.topoflock.internal.series.Quantities;
import org.topoflock.internal.series.SeriesBlocks;
import org.topoflock.internal.series.SeriesRow;
import org.topoflock.internal.statistics.Estimate;

class ObservedCurveTest {
  private static final Point POINT = new Point(ReportStores.point(10, 50), 1, 0, 0, List.of());

  /** A mean takes under 40 bytes, so 75,000 of them are at most 3 MB. */
  @ParameterizedTest
  @CsvSource({"1, 1, 16", "120, 2, 16", "120, 200, 1", "120, 1, 200"})
  void thePageHoldsABoundedNumberOfMeansAndBothEndsOfEachCurve(
      int points, int quantities, int positions) {
    List<Quantities.Observed> columns =
        IntStream.range(0, quantities * positions)
            .mapToObj(i -> new Quantities.Observed("own", "", "c" + i))
            .toList();
    int chosen =
        ObservedCurve.choose(Collections.nCopies(points, SeriesBlocks.of(POINT, columns, 1e9, 1e9)))
            .size();
    List<SeriesRow> rows = new ArrayList<>();
    for (int time = 0; time <= 300; time++) {
      for (int i = 0; i < columns.size(); i++) {
        Estimate one = Estimate.withoutInterval(1);
        rows.add(
            new SeriesRow(
                POINT, "q" + i / positions, "z", i % positions, time, 1, one, 0, 1, List.of()));
      }
    }
    List<ObservedCurve> curves = ObservedCurve.of(rows, chosen);
    assertThat(curves)
        .hasSize(quantities)
        .allSatisfy(curve -> assertThat(curve.times()).startsWith(0.0).endsWith(300.0));
    assertThat(chosen * curves.stream().flatMap(c -> c.means().stream()).mapToInt(List::size).sum())
        .isLessThan(75_000);
  }
}
