package org.topoflock.internal.store.runs;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import org.topoflock.internal.extension.Observer;
import org.topoflock.model.Sample;

/**
 * What one observable measured in one run.
 *
 * @param rows for each sample its time, its GOP and then the values. The GOP identifies the
 *     trajectory, so rows from another engine's copy of the run can be detected.
 */
public record Observation(String name, Definition definition, List<double[]> rows) {
  /**
   * Which version of an observable measured something.
   *
   * @param code a digest of a user's class; empty if it is built in, or was not recorded
   */
  public record Definition(List<String> columns, String code) implements Serializable {
    public Definition {
      columns = List.copyOf(columns);
    }

    public static Definition of(Observer observer) {
      return new Definition(observer.columns(), observer.code());
    }

    /** Whether a run's values will do. Any version's must, if it cannot be measured again. */
    public boolean serves(Definition wanted, Provenance run) {
      return equals(wanted) || !run.isRepeatable();
    }
  }

  /** What measured a run, and up to which time. */
  public record Extent(Definition definition, double end) implements Serializable {}

  /** The number of leading entries in a row (time and GOP) before its values. */
  public static final int KEYS = 2;

  public static double[] row(Sample sample, double[] values) {
    return DoubleStream.concat(DoubleStream.of(sample.time(), sample.gop()), Arrays.stream(values))
        .toArray();
  }

  public List<String> columns() {
    return definition.columns();
  }

  /** One that reaches the run's end has no end of its own, and so is the same for many runs. */
  public Extent extentIn(StoredRun run) {
    return new Extent(
        definition, end() < run.header().endTime() ? end() : Double.POSITIVE_INFINITY);
  }

  /** Keeps the leading rows whose time and GOP match these samples, up to the first mismatch. */
  public Observation matching(List<Sample> samples) {
    int count = 0;
    while (count < Math.min(rows.size(), samples.size())
        && rows.get(count)[0] == samples.get(count).time()
        && rows.get(count)[1] == samples.get(count).gop()) {
      count++;
    }
    return new Observation(name, definition, rows.subList(0, count));
  }

  public boolean covers(List<Sample> samples) {
    return matching(samples).rows.size() == samples.size();
  }

  /** The time of the last row. */
  public double end() {
    return rows.isEmpty() ? Double.NEGATIVE_INFINITY : rows.get(rows.size() - 1)[0];
  }
}
