package org.topoflock.internal.tables;

import java.util.Locale;
import java.util.function.DoubleFunction;
import org.topoflock.internal.ensemble.PathCounts;
import org.topoflock.internal.ensemble.PathFrequency;
import org.topoflock.internal.input.Decimals;
import org.topoflock.internal.statistics.Estimate;

/** Numbers and paths for people to read, in any locale. Files keep every digit instead. */
public final class Digits {
  /** What stands for an undefined value. */
  public static final String NOTHING = "-";

  private static final int LONGEST_PATH = 4;

  private Digits() {}

  public static String two(double value) {
    return significant(value, 2);
  }

  public static String three(double value) {
    return significant(value, 3);
  }

  public static String significant(double value, int digits) {
    if (!Double.isFinite(value)) {
      return NOTHING;
    }
    if (value != 0 && (Math.abs(value) < 1e-4 || Math.abs(value) >= 1e7)) {
      return String.format(Locale.ROOT, "%.1e", value);
    }
    return Decimals.rounded(value, digits);
  }

  public static String percent(double share) {
    return Double.isNaN(share) ? NOTHING : significant(Math.rint(share * 1000) / 10, 3) + "%";
  }

  public static String hundredths(double value) {
    return Double.isNaN(value)
        ? NOTHING
        : String.format(Locale.ROOT, "%.2f", Math.abs(value) < 0.005 ? 0 : value);
  }

  /** As in {@code 7.2 [6.1, 8]}; the value alone if it has no interval at all. */
  public static String interval(Estimate estimate, DoubleFunction<String> digits) {
    String value = digits.apply(estimate.value());
    return Double.isNaN(estimate.low()) && Double.isNaN(estimate.high())
        ? value
        : value + " [" + digits.apply(estimate.low()) + ", " + digits.apply(estimate.high()) + "]";
  }

  /** A path with its middle left out if it is long, as in {@code a > b > ... > z (13 entries)}. */
  public static String path(String path) {
    String[] entries = path.split(" > ", -1);
    return entries.length <= LONGEST_PATH
        ? path
        : "%s > %s > ... > %s (%s entries)"
            .formatted(entries[0], entries[1], entries[entries.length - 1], entries.length);
  }

  /** A path, or for one that ends in no state, how far its runs had come. */
  public static String outcome(String path) {
    if (!PathCounts.isBetweenStates(path)) {
      return path(path);
    }
    return path.contains(">") ? "undecided after " + path(PathCounts.route(path)) : "undecided";
  }

  /** A row's path, with what a reader could not tell from it. */
  public static String outcome(PathFrequency row) {
    boolean open = row.undecided() > 0 && !row.betweenStates();
    return outcome(row.path())
        + (open
            ? ", " + row.undecided() + " undecided"
            : row.inFirstState() && row.undecided() == 0 ? " throughout" : "");
  }

  /** A quantile of a survival curve, which the curve may never reach. */
  public static String quantile(Estimate estimate) {
    if (estimate.isDefined()) {
      return interval(estimate, Digits::three);
    }
    return "not reached"
        + (Double.isNaN(estimate.low()) ? "" : " [" + three(estimate.low()) + ", -]");
  }
}
