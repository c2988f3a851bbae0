package org.topoflock.internal.ensemble;

import java.io.Serializable;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.topoflock.internal.config.Section;
import org.topoflock.internal.outcome.Thresholds;
import org.topoflock.model.Parameters;

/**
 * The {@code analysis} block of a configuration.
 *
 * @param sensitivity the factor by which the thresholds are tightened and loosened
 * @param horizon of restricted means; null for each point's duration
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

  /** The settings in a sentence, for a reader who must repeat the analysis. */
  public String describe() {
    return "Thresholds: dwell = "
        + Objects.toString(thresholds.dwell(), "min(shortest side / speed, 200 / jump-rate)")
        + ", relaxation = "
        + Objects.toString(
            thresholds.relaxation(), "min(shortest side / (2 speed), 20 / jump-rate)")
        + (", order = " + thresholds.order())
        + (", coherence = " + thresholds.coherence())
        + (", dominance = " + thresholds.dominance())
        + (", angle = " + thresholds.angle())
        + (", band = " + thresholds.band())
        + (". They are tightened and loosened by a factor of " + sensitivity)
        + (". The bootstrap draws " + resamples + " resamples with seed " + bootstrapSeed + ".");
  }

  /** The thresholds as set, tightened and loosened. */
  public List<Thresholds> variants(Parameters run) {
    return List.of(
        thresholds,
        thresholds.tightened(sensitivity, run),
        thresholds.tightened(1 / sensitivity, run));
  }

  double horizon(Parameters point) {
    return horizon == null ? point.duration() : horizon;
  }

  private static @Nullable Double time(Section block, String key, double least) {
    return block.optionalNumber(key, least, 1e12).stream().boxed().findAny().orElse(null);
  }
}
