package org.topoflock.internal.ensemble;

import java.io.Serializable;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.topoflock.model.Sample;

/** A run's GOP against time, thinned to what a figure can show. */
public final class GopTrace implements Serializable {
  private static final long serialVersionUID = 1;
  private static final int MOST_SAMPLES = 240;
  private static final int PAIR = Double.BYTES + Float.BYTES;

  /** A time and a GOP for each sample. Java serializes bytes many times faster than doubles. */
  private final byte[] pairs;

  private final boolean stoppedEarly;

  GopTrace(List<Sample> samples, boolean stoppedEarly) {
    this.stoppedEarly = stoppedEarly;
    List<Sample> kept = thin(samples, MOST_SAMPLES);
    ByteBuffer buffer = ByteBuffer.allocate(kept.size() * PAIR);
    kept.forEach(sample -> buffer.putDouble(sample.time()).putFloat((float) sample.gop()));
    pairs = buffer.array();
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
    return ByteBuffer.wrap(pairs).getDouble(pairs.length - PAIR);
  }

  public int size() {
    return pairs.length / PAIR;
  }

  public boolean stoppedEarly() {
    return stoppedEarly;
  }

  /** The GOP at the given times, interpolated linearly; NaN after the run's end. */
  public double[] at(List<Double> wanted) {
    ByteBuffer buffer = ByteBuffer.wrap(pairs);
    double[] times = new double[size()];
    double[] gops = new double[size()];
    for (int i = 0; i < times.length; i++) {
      times[i] = buffer.getDouble();
      gops[i] = buffer.getFloat();
    }
    return wanted.stream().mapToDouble(time -> interpolate(times, gops, time)).toArray();
  }

  private static double interpolate(double[] times, double[] values, double time) {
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
