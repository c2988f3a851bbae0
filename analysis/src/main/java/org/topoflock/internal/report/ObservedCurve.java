package org.topoflock.internal.report;

import com.fasterxml.jackson.annotation.JsonFormat;
import com.fasterxml.jackson.annotation.JsonPropertyOrder;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.topoflock.internal.ensemble.GopTrace;
import org.topoflock.internal.series.SeriesBlocks;
import org.topoflock.internal.series.SeriesRow;

/**
 * The series of one observed quantity at one point, cut down to its share of the page.
 *
 * @param axis empty for a quantity with one value at a time
 * @param means for each time, one for each position along the axis
 */
public record ObservedCurve(
    String quantity, String axis, List<Double> times, List<List<Mean>> means)
    implements Serializable {

  public static final int MOST_TIMES = 121;
  private static final int FEWEST_TIMES = 5;

  /** Over all the points; about 2 MB of the page. */
  private static final int MOST_MEANS = 70_000;

  /** A mean over the runs, with its interval. */
  @JsonFormat(shape = JsonFormat.Shape.ARRAY)
  @JsonPropertyOrder({"position", "value", "low", "high"})
  public record Mean(double position, double value, double low, double high)
      implements Serializable {}

  /** Of the points that have curves, those whose observables the page has room for. */
  public static List<SeriesBlocks> choose(List<SeriesBlocks> points) {
    List<SeriesBlocks> observed = points.stream().filter(p -> p.extras() > 0).toList();
    int widest = observed.stream().mapToInt(SeriesBlocks::extras).max().orElse(1);
    return GopTrace.thin(observed, Math.max(2, MOST_MEANS / FEWEST_TIMES / widest));
  }

  /** The curves of one of so many points, from rows in any order. */
  public static List<ObservedCurve> of(List<SeriesRow> rows, int points) {
    Collection<List<SeriesRow>> quantities =
        rows.stream()
            .collect(
                Collectors.groupingBy(
                    row -> row.quantity() + " " + row.axis(), TreeMap::new, Collectors.toList()))
            .values();
    return quantities.stream()
        .map(own -> curve(own, MOST_MEANS / points / quantities.size()))
        .toList();
  }

  /** The rows of at most so many evenly spaced times. */
  public static List<SeriesRow> thin(List<SeriesRow> rows, int times) {
    Set<Double> kept =
        Set.copyOf(
            GopTrace.thin(rows.stream().map(SeriesRow::time).distinct().sorted().toList(), times));
    return rows.stream().filter(row -> kept.contains(row.time())).toList();
  }

  private static ObservedCurve curve(List<SeriesRow> rows, int room) {
    long positions = rows.stream().filter(row -> row.time() == rows.get(0).time()).count();
    int times = (int) Math.max(FEWEST_TIMES, Math.min(MOST_TIMES, room / positions));
    Map<Double, List<Mean>> byTime = new TreeMap<>();
    thin(rows, times).stream()
        .sorted(Comparator.comparingDouble(SeriesRow::position))
        .forEach(
            row ->
                byTime
                    .computeIfAbsent(row.time(), time -> new ArrayList<>())
                    .add(
                        new Mean(
                            row.position(),
                            row.mean().value(),
                            row.mean().low(),
                            row.mean().high())));
    return new ObservedCurve(
        rows.get(0).quantity(),
        rows.get(0).axis(),
        List.copyOf(byTime.keySet()),
        List.copyOf(byTime.values()));
  }
}
