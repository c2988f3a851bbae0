package org.topoflock.internal.ensemble;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.topoflock.model.Sample;

/** A run's GOP against time, thinned to what a figure can show. */
public final class GopTrace implements Serializable {
  private static final long serialVersionUID = 1;
  private static final int MOST_SAMPLES = 240;

  private final double[] times;
  private final double[] values;

  GopTrace(List<Sample> samples) {
    List<Sample> kept = thin(samples, MOST_SAMPLES);
    times = kept.stream().mapToDouble(Sample::time).toArray();
    values = kept.stream().mapToDouble(Sample::gop).toArray();
  }

  /** At most so many evenly spaced items, the first and the last among them. */
  public static <T> List<T> thin(List<T> items, int most) {
    if (items.size() <= most) {
      return items;
    }
    return IntStream.range(0, most)
        .mapToObj(i -> items.get((int) Math.round(i * (items.size() - 1.0) / (most - 1))))
        .toList();
  }

  public double end() {
    return times[times.length - 1];
  }

  public int size() {
    return times.length;
  }

  /** Interpolated linearly; NaN after the end. */
  public double at(double time) {
    int found = Arrays.binarySearch(times, time);
    if (found >= 0) {
      return values[found];
    }
    int after = -found - 1;
    if (after == 0 || after == times.length) {
      return Double.NaN;
    }
    double share = (time - times[after - 1]) / (times[after] - times[after - 1]);
    return values[after - 1] + share * (values[after] - values[after - 1]);
  }
}
