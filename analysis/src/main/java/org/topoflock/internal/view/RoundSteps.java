package org.topoflock.internal.view;

import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.LongStream;

/** Intervals that read well on an axis or a clock. */
public final class RoundSteps {
  private static final double ALMOST = 1 - 1e-9;

  private RoundSteps() {}

  /** The least of 1, 2 and 5 times a power of ten that is at least a positive number. */
  public static double atLeast(double least) {
    double decade = Math.pow(10, Math.floor(Math.log10(least)));
    return DoubleStream.of(1, 2, 5, 10)
        .map(factor -> factor * decade)
        .filter(step -> step >= least * ALMOST)
        .findFirst()
        .orElseThrow();
  }

  /** Round values between two different ends, with at most so many gaps between them. */
  public static List<Double> between(double start, double end, double mostGaps) {
    double step = atLeast((end - start) / Math.max(2, mostGaps));
    return LongStream.rangeClosed(
            (long) Math.ceil(start / step * ALMOST), (long) (end / step / ALMOST))
        .mapToObj(i -> i * step)
        .toList();
  }
}
