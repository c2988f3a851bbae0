package org.topoflock.internal.series;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.topoflock.internal.point.Point;
import org.topoflock.internal.store.runs.Observation;
import org.topoflock.model.Parameter;
import org.topoflock.model.Parameters;
import org.topoflock.model.Sample;
import org.topoflock.simulation.Device;
import org.topoflock.simulation.EngineKind;
import org.topoflock.simulation.Simulation;

class SeriesBlocksTest {
  @Test
  void anObservableHasNoMeanOnceARunLacksIt() {
    Parameters point =
        Parameters.builder().set(Parameter.PARTICLES, 20).set(Parameter.DURATION, 0.3).build();
    List<Sample> samples;
    try (Simulation simulation = Simulation.start(point, 1, Device.choose(EngineKind.REFERENCE))) {
      samples = simulation.run();
    }
    List<double[]> rows =
        samples.stream().map(sample -> Observation.row(sample, new double[] {7})).toList();
    SeriesBlocks blocks =
        SeriesBlocks.of(
            new Point(point, 2, 0, 0, List.of()),
            List.of(new Quantities.Observed("own", "value")),
            Double.POSITIVE_INFINITY,
            samples.get(1).time());
    List<SeriesRow> series =
        blocks.rows(
            Stream.of(rows, rows.subList(0, 2))
                .map(
                    own ->
                        blocks
                            .cut(
                                samples,
                                List.of(
                                    new Observation(
                                        "own",
                                        new Observation.Definition(List.of("value"), ""),
                                        own)))
                            .get(0))
                .toList());
    assertThat(series)
        .filteredOn(row -> row.quantity().endsWith("value"))
        .extracting(SeriesRow::median)
        .containsExactly(7.0, 7.0, Double.NaN, Double.NaN);
    assertThat(series)
        .filteredOn(row -> row.quantity().equals("gop"))
        .hasSize(4)
        .allMatch(row -> row.notes().isEmpty());
  }
}
