package org.topoflock.internal.adaptive;

import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.topoflock.internal.config.Limits;
import org.topoflock.internal.config.Section;
import org.topoflock.internal.ensemble.PathCounts;
import org.topoflock.internal.statistics.Counts;
import org.topoflock.internal.statistics.Estimate;
import org.topoflock.internal.statistics.KaplanMeier;
import org.topoflock.internal.statistics.Lifetime;

/**
 * The {@code target} block: how many runs a point needs, judged from those that it has.
 *
 * @param medianWidth of the interval of the median persistence time; null if any will do
 * @param frequencyWidth of the interval of every path's frequency; null if any will do
 */
public record SeedTarget(
    @Nullable Double medianWidth, @Nullable Double frequencyWidth, int maxSeeds) {
  /**
   * With fewer runs an interval is often narrow by luck, and stopping on it spoils its coverage.
   */
  static final int FEWEST_RUNS = 20;

  /**
   * The least factor by which a round grows a point's runs. Many small rounds would give many
   * chances to stop by luck.
   */
  private static final double LEAST_GROWTH = 1.5;

  private static final double MOST_GROWTH = 3;

  /** Whether a point has met the target, needs more runs, or cannot meet it. */
  public enum Standing {
    MET,
    GROWING,
    CAPPED,
    /**
     * The median lies beyond the duration, or the share of undecided runs is clearly wider than the
     * target. No number of seeds can mend either.
     */
    TOO_SHORT
  }

  /** A point's standing, and the number of runs that it should have in all. */
  public record Verdict(Standing standing, int runs) {}

  /**
   * Reads the {@code target} block; empty if there is none. The number of points limits {@code
   * max-seeds}.
   */
  public static Optional<SeedTarget> read(Section root, int points) {
    Section block = root.section("target");
    SeedTarget target =
        new SeedTarget(
            width(block, "median-width", 1e12),
            width(block, "frequency-width", 1),
            (int) block.wholeNumber("max-seeds", 1, 1, Limits.RUNS / Math.max(1, points)));
    if (!block.isPresent()) {
      return Optional.empty();
    }
    block.require("max-seeds");
    if (!block.has("median-width") && !block.has("frequency-width")) {
      root.reject("target", "needs median-width or frequency-width, or both");
    }
    return Optional.of(target);
  }

  private static @Nullable Double width(Section block, String key, double most) {
    return block.optionalNumber(key, 1e-6, most).stream().boxed().findAny().orElse(null);
  }

  /**
   * Decides whether a point needs more runs, given the persistence time and the path of each run so
   * far.
   */
  public Verdict judge(List<Lifetime> persistence, List<String> paths) {
    int runs = paths.size();
    KaplanMeier curve = new KaplanMeier(Counts.of(persistence));
    PathCounts counts = PathCounts.of(paths);
    boolean lateMedian = medianWidth != null && isBeyondReach(curve);
    boolean undecided =
        frequencyWidth != null
            && Estimate.frequency(counts.undecided().total(), runs).low() > frequencyWidth;
    boolean tooShort = lateMedian || undecided;
    double excess =
        Math.max(
            medianWidth == null || lateMedian ? 0 : widthOfMedian(curve) / medianWidth,
            frequencyWidth == null || undecided ? 0 : widthOfFrequencies(counts) / frequencyWidth);
    if (excess <= 1 + 1e-9 && runs >= Math.min(FEWEST_RUNS, maxSeeds)) {
      return new Verdict(tooShort ? Standing.TOO_SHORT : Standing.MET, runs);
    }
    if (runs >= maxSeeds) {
      return new Verdict(Standing.CAPPED, runs);
    }
    // Widths fall as 1/√runs.
    double growth = Math.min(MOST_GROWTH, Math.max(LEAST_GROWTH, excess * excess));
    double wanted = runs < FEWEST_RUNS ? FEWEST_RUNS : Math.ceil(runs * growth);
    return new Verdict(Standing.GROWING, (int) Math.min(maxSeeds, wanted));
  }

  /**
   * Whether the median is clearly not reached: even the curve's lower confidence bound stays above
   * one half.
   */
  private static boolean isBeyondReach(KaplanMeier curve) {
    return !curve.median().isDefined() && Double.isNaN(curve.median().low());
  }

  /**
   * The width of the median's interval. Where the curve falls to zero and its band is undefined,
   * that time is the upper bound.
   */
  private static double widthOfMedian(KaplanMeier curve) {
    KaplanMeier.Step last = curve.steps().get(curve.steps().size() - 1);
    double latest = last.censored() == 0 ? last.time() : Double.POSITIVE_INFINITY;
    Estimate median = curve.median();
    double high = Double.isNaN(median.high()) ? latest : median.high();
    double low = Double.isNaN(median.low()) ? median.value() : median.low();
    return Math.max(high - low, usualWidthOfMedian(curve));
  }

  /**
   * The large-sample width of the median's interval, 1.96 / (density × √runs), with the density
   * estimated from the quartiles. It is far steadier than the actual interval, so it guards against
   * one that is narrow by luck.
   */
  private static double usualWidthOfMedian(KaplanMeier curve) {
    double lower = curve.quantile(0.25).value();
    double range = curve.quantile(0.75).value() - lower;
    if (Double.isNaN(range)) {
      range = 2 * (curve.median().value() - lower);
    }
    int runs = curve.steps().get(0).atRisk();
    return Double.isNaN(range) ? Double.POSITIVE_INFINITY : 1.96 * 2 * range / Math.sqrt(runs);
  }

  private static double widthOfFrequencies(PathCounts counts) {
    return counts.all().commonestFirst().stream()
        .mapToDouble(path -> counts.frequency(path).width())
        .max()
        .orElseThrow();
  }
}
