package org.topoflock.internal.ensemble;

import java.io.Serializable;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;
import org.topoflock.internal.config.Section;
import org.topoflock.internal.input.Decimals;
import org.topoflock.internal.outcome.Thresholds;
import org.topoflock.model.Parameters;

/**
 * The {@code analysis} block of a configuration.
 *
 * @param sensitivity the factor by which the thresholds are tightened and loosened
 * @param horizon of restricted means; null for the last time at which an event could be confirmed
 */
public record AnalysisSettings(
    Thresholds thresholds,
    double sensitivity,
    @Nullable Double horizon,
    int resamples,
    long bootstrapSeed)
    implements Serializable {
  public static final AnalysisSettings DEFAULT =
      new AnalysisSettings(Thresholds.DEFAULT, 1.25, null, 2000, 1);

  private static final double SHORTEST_TIME = 1e-9;

  /** Reads the block from the top of a configuration. */
  public static AnalysisSettings read(Section root) {
    Section block = root.section("analysis");
    Thresholds usual = Thresholds.DEFAULT;
    return new AnalysisSettings(
        new Thresholds(
            time(block, "dwell", SHORTEST_TIME),
            time(block, "relaxation", 0),
            time(block, "window", SHORTEST_TIME),
            block.number("order", usual.order(), 0.01, 1),
            block.number("coherence", usual.coherence(), 0, 1),
            block.number("dominance", usual.dominance(), 1, 100),
            block.number("angle", usual.angle(), 0.1, 45),
            block.number("band", usual.band(), 1e-4, 1)),
        block.number("sensitivity", DEFAULT.sensitivity, 1, 4),
        time(block, "horizon", SHORTEST_TIME),
        (int) block.wholeNumber("resamples", DEFAULT.resamples, 100, 1_000_000),
        block.wholeNumber("bootstrap-seed", DEFAULT.bootstrapSeed, 0, Long.MAX_VALUE));
  }

  /**
   * The settings as a block of a configuration, with the values that defaults take at the points.
   */
  public String text(List<Parameters> points) {
    return "analysis {\n"
        + timeLine("dwell", points, thresholds::dwell)
        + timeLine("relaxation", points, thresholds::wholeRelaxation)
        + timeLine("window", points, thresholds::window)
        + line("order", thresholds.order())
        + line("coherence", thresholds.coherence())
        + line("dominance", thresholds.dominance())
        + line("angle", thresholds.angle())
        + line("band", thresholds.band())
        + line("sensitivity", sensitivity)
        + (horizon == null
            ? "  horizon = null  # the last time at which an event could be confirmed\n"
            : line("horizon", horizon))
        + line("resamples", resamples)
        + ("  bootstrap-seed = " + bootstrapSeed + "\n")
        + "}\n";
  }

  /** The thresholds as set, tightened and loosened. */
  public List<Thresholds> variants(Parameters run) {
    return List.of(
        thresholds,
        thresholds.tightened(sensitivity, run),
        thresholds.tightened(1 / sensitivity, run));
  }

  private static String timeLine(
      String key, List<Parameters> points, ToDoubleFunction<Parameters> time) {
    DoubleSummaryStatistics range = points.stream().mapToDouble(time).summaryStatistics();
    return range.getMin() == range.getMax()
        ? line(key, range.getMin())
        : "  %s = null  # each point's default, from %s to %s\n"
            .formatted(key, Decimals.exact(range.getMin()), Decimals.exact(range.getMax()));
  }

  private static String line(String key, double value) {
    return "  " + key + " = " + Decimals.exact(value) + "\n";
  }

  private static @Nullable Double time(Section block, String key, double least) {
    return block.optionalNumber(key, least, 1e12).stream().boxed().findAny().orElse(null);
  }
}
