package org.topoflock.internal.series;

import java.io.Serializable;
import java.nio.ByteBuffer;
import java.nio.DoubleBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import org.apache.commons.math3.stat.descriptive.rank.Median;
import org.topoflock.internal.point.Point;
import org.topoflock.internal.store.runs.Observation;
import org.topoflock.model.Parameter;
import org.topoflock.model.Sample;

/**
 * Cuts a point's series into blocks of samples, so that one block of all its runs fits in memory
 * however many or long they are. A median needs all the values of a time in one place.
 *
 * @param length the samples in a block
 * @param firstStop when the first of the runs stopped early; infinite if none did
 * @param firstGap likewise, when the first observable ends before its run
 */
public record SeriesBlocks(
    Point point,
    List<Quantities.Observed> observed,
    List<String> quantities,
    int length,
    double firstStop,
    double firstGap)
    implements Serializable {
  private static final int MOST_VALUES = 2_000_000;
  private static final int LONGEST = 1000;

  /**
   * Lays out a point's blocks. Its cautions are dropped, since they depend on thresholds and a
   * series does not.
   */
  public static SeriesBlocks of(
      Point point, List<Quantities.Observed> observed, double firstStop, double firstGap) {
    List<String> quantities = Quantities.names(point.parameters(), observed);
    int length =
        Math.max(1, Math.min(LONGEST, MOST_VALUES / quantities.size() / Math.max(1, point.runs())));
    return new SeriesBlocks(
        new Point(point.parameters(), point.runs(), point.failed(), point.missing(), List.of()),
        observed,
        quantities,
        length,
        firstStop,
        firstGap);
  }

  /** How many quantities it has beyond those of every point. */
  public int extras() {
    return (int) quantities.stream().filter(this::isExtra).count();
  }

  /** κ counts as one where it follows a schedule. */
  public boolean isExtra(String quantity) {
    return quantity.equals(Quantities.KAPPA)
        ? !point.parameters().isDefault(Parameter.SCHEDULE_KAPPA)
        : !Quantities.BUILT_IN.contains(quantity);
  }

  /**
   * Cuts one run into a slice for each block. For every sample, a slice holds the time and then the
   * quantities.
   */
  public List<byte[]> cut(List<Sample> samples, List<Observation> observations) {
    List<double[]> series = Quantities.of(point.parameters(), samples, observed, observations);
    List<byte[]> slices = new ArrayList<>();
    for (int first = 0; first < samples.size(); first += length) {
      int end = Math.min(samples.size(), first + length);
      ByteBuffer slice = ByteBuffer.allocate((end - first) * (1 + series.size()) * Double.BYTES);
      for (int i = first; i < end; i++) {
        slice.putDouble(samples.get(i).time());
        for (double[] values : series) {
          slice.putDouble(values[i]);
        }
      }
      slices.add(slice.array());
    }
    return slices;
  }

  /** Computes the rows of one block from every run's slice of it. */
  public List<SeriesRow> rows(List<byte[]> slices) {
    // Group by time rather than index, because a run's last sample may lie between two regular
    // ones.
    Map<Double, List<DoubleBuffer>> byTime = new TreeMap<>();
    int width = 1 + quantities.size();
    for (byte[] slice : slices) {
      DoubleBuffer numbers = ByteBuffer.wrap(slice).asDoubleBuffer();
      for (int at = 0; at < numbers.limit(); at += width) {
        byTime
            .computeIfAbsent(numbers.get(at), time -> new ArrayList<>())
            .add(numbers.slice(at + 1, quantities.size()));
      }
    }
    Map<Integer, Integer> positions = Quantities.positions(point.parameters(), observed);
    Set<Integer> ofAxes = Set.copyOf(positions.values());
    List<SeriesRow> rows = new ArrayList<>();
    byTime.forEach(
        (time, runs) -> {
          for (int quantity = 0; quantity < quantities.size(); quantity++) {
            Integer position = positions.get(quantity);
            if (position != null) {
              rows.add(row(time, quantity, runs).at(median(position, runs)));
            } else if (!ofAxes.contains(quantity)) {
              rows.add(row(time, quantity, runs));
            }
          }
        });
    return rows;
  }

  /** Unlike a mean, it gives back to the last bit a position that all the runs share. */
  private static double median(int quantity, List<DoubleBuffer> runs) {
    return new Median().evaluate(runs.stream().mapToDouble(run -> run.get(quantity)).toArray());
  }

  private SeriesRow row(double time, int quantity, List<DoubleBuffer> runs) {
    double[] values = new double[runs.size()];
    int count = 0;
    for (DoubleBuffer run : runs) {
      values[count] = run.get(quantity);
      count += Double.isNaN(values[count]) ? 0 : 1;
    }
    String name = quantities.get(quantity);
    Optional<String> objection =
        count == 0 ? Quantities.objection(point.parameters(), name) : Optional.empty();
    if (objection.isPresent()) {
      return SeriesRow.without(point, name, time, 0, objection.get());
    }
    // Such an observable often ends at an early stop, so the runs that go on were chosen by their
    // fate.
    if (time > firstGap && quantity >= quantities.size() - observed.size()) {
      return SeriesRow.without(
          point,
          name,
          time,
          count,
          "no estimate: a run's observable ends before this time (sweep with it to complete them)");
    }
    if (time <= firstStop && count < runs.size() && name.equals(Quantities.UNWRAPPED_YAW)) {
      return SeriesRow.without(
          point,
          name,
          time,
          count,
          "no estimate: a run's samples are too sparse to unwrap (lower sample-every)");
    }
    return time > firstStop
        ? SeriesRow.without(
            point,
            name,
            time,
            count,
            point.parameters().hasParticles()
                ? "no estimate: the runs that flocked have stopped early, and the rest are no fair sample"
                : "no estimate: some runs have flocked or outgrown their grid, and the rest are no fair sample")
        : SeriesRow.of(point, name, time, Arrays.copyOf(values, count));
  }
}
