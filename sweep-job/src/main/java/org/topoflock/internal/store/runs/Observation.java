package org.topoflock.internal.store.runs;

import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import org.topoflock.model.Sample;

/**
 * What one observable measured in one run.
 *
 * @param rows for each sample its time, its GOP and then the values. The GOP identifies the
 *     trajectory, so rows from another engine's copy of the run can be detected.
 */
public record Observation(String name, List<String> columns, List<double[]> rows) {
  /** The number of leading entries in a row (time and GOP) before its values. */
  public static final int KEYS = 2;

  public static double[] row(Sample sample, double[] values) {
    return DoubleStream.concat(DoubleStream.of(sample.time(), sample.gop()), Arrays.stream(values))
        .toArray();
  }

  /** Keeps the leading rows whose time and GOP match these samples, up to the first mismatch. */
  public Observation matching(List<Sample> samples) {
    int count = 0;
    while (count < Math.min(rows.size(), samples.size())
        && rows.get(count)[0] == samples.get(count).time()
        && rows.get(count)[1] == samples.get(count).gop()) {
      count++;
    }
    return new Observation(name, columns, rows.subList(0, count));
  }

  public boolean covers(List<Sample> samples) {
    return matching(samples).rows.size() == samples.size();
  }

  /** The time of the last row. */
  public double end() {
    return rows.isEmpty() ? Double.NEGATIVE_INFINITY : rows.get(rows.size() - 1)[0];
  }
}
