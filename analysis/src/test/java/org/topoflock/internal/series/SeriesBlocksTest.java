package org.topoflock.internal.series;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.topoflock.internal.outcome.Story;
import org.topoflock.internal.point.Point;
import org.topoflock.internal.store.runs.Observation;
import org.topoflock.model.Parameter;
import org.topoflock.model.Parameters;
import org.topoflock.model.Sample;
import org.topoflock.simulation.Device;
import org.topoflock.simulation.EngineKind;
import org.topoflock.simulation.Simulation;

class SeriesBlocksTest {
  /**
   * At κ = 2 a mill turns by about 1.26 in a time unit. Every third unit, that looks like 2.5 the
   * other way.
   */
  @Test
  void theYawIsUnwrappedOnlyWhereItsSamplesAreDenseEnough() {
    List<Sample> dense = new Story().through(12, Story.mill(1, -1.26));
    List<Sample> sparse = IntStream.rangeClosed(0, 4).mapToObj(i -> dense.get(30 * i)).toList();
    assertThat(unwrappedYaw(dense).get(120).median()).isCloseTo(-1.26 * 12, within(1e-9));
    assertThat(unwrappedYaw(sparse).subList(1, 5))
        .allMatch(row -> Double.isNaN(row.median()) && row.notes().get(0).contains("too sparse"));
  }

  @Test
  void theYawOfTheOtherRunsIsNoFairSample() {
    List<Sample> steady = new Story().through(2, Story.mill(1, 0));
    List<Sample> flipped = new Story().until(1, Story.mill(1, 0)).through(2, Story.mill(1, 3));
    assertThat(unwrappedYaw(steady, flipped).get(9).median()).isZero();
    assertThat(unwrappedYaw(steady, flipped).get(20).median()).isNaN();
  }

  @Test
  void twoVersionsOfAnObservableAreNeverAveraged() {
    List<Sample> samples = new Story().through(0.1, Story.mill(1, 0));
    List<Observation> versions =
        IntStream.of(1, 100)
            .mapToObj(
                level ->
                    new Observation(
                        "own",
                        new Observation.Definition(List.of("value"), "c" + level),
                        samples.stream()
                            .map(sample -> Observation.row(sample, new double[] {level}))
                            .toList()))
            .toList();
    double never = Double.POSITIVE_INFINITY;
    SeriesBlocks blocks =
        SeriesBlocks.of(
            new Point(Story.RUN, 2, 0, 0, List.of()),
            versions.stream().flatMap(each -> Quantities.Observed.in(each).stream()).toList(),
            never,
            never);

    assertThat(
            blocks.rows(
                versions.stream().map(each -> blocks.cut(samples, List.of(each)).get(0)).toList()))
        .filteredOn(row -> row.quantity().endsWith("value"))
        .extracting(row -> row.quantity() + " " + row.median())
        .containsOnly("own@c1.value 1.0", "own@c100.value 100.0");
  }

  @SafeVarargs
  private static List<SeriesRow> unwrappedYaw(List<Sample>... runs) {
    double never = Double.POSITIVE_INFINITY;
    SeriesBlocks blocks =
        SeriesBlocks.of(
            new Point(Story.RUN, runs.length, 0, 0, List.of()), List.of(), never, never);
    List<byte[]> slices = new ArrayList<>();
    for (List<Sample> run : runs) {
      slices.addAll(blocks.cut(run, List.of()));
    }
    return blocks.rows(slices).stream()
        .filter(row -> row.quantity().equals("unwrapped_yaw"))
        .toList();
  }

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
            List.of(new Quantities.Observed("own", "", "value")),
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
