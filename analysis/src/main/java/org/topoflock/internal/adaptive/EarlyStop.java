package org.topoflock.internal.adaptive;

import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import org.topoflock.internal.config.Section;
import org.topoflock.internal.ensemble.AnalysisSettings;
import org.topoflock.internal.initial.KappaSchedule;
import org.topoflock.internal.outcome.Outcome;
import org.topoflock.internal.outcome.Thresholds;
import org.topoflock.internal.outcome.Wave;
import org.topoflock.internal.sweep.settings.StopRule;
import org.topoflock.model.Parameters;
import org.topoflock.model.Sample;

/**
 * The {@code early-stop} block: ends a run once it has been a flock for a set time.
 *
 * <p>A flock that counts has been confirmed, and so has every time before it. It must count at all
 * three settings of the thresholds, so that the sensitivity table is unchanged too. A run that
 * began as a flock never stops, since its times would be censored sooner, unless it is a child
 * whose line came to flock. Nor does a run whose κ has yet to settle.
 */
public record EarlyStop(double flockFor, AnalysisSettings settings) implements StopRule {
  /** Reads the block from the top of a configuration; empty if there is none. */
  public static Optional<EarlyStop> read(Section root, AnalysisSettings settings) {
    Section block = root.section("early-stop");
    OptionalDouble time = block.optionalNumber("flock-for", 1e-9, 1e12);
    if (block.isPresent()) {
      block.require("flock-for");
    }
    return time.stream().mapToObj(flockFor -> new EarlyStop(flockFor, settings)).findAny();
  }

  @Override
  public boolean stops(Parameters run, List<Sample> samples) {
    return couldBeDue(samples)
        && KappaSchedule.of(run).isConstantFrom(samples.get(samples.size() - 1).time() - flockFor)
        && settings.variants(run).stream().allMatch(each -> isDue(run, samples, each));
  }

  /** A cheap necessary condition, which avoids classifying the whole run at every sample. */
  private boolean couldBeDue(List<Sample> samples) {
    double from = samples.get(samples.size() - 1).time() - flockFor;
    for (int i = samples.size() - 1; i >= 0; i--) {
      if (!Wave.of(samples.get(i).modes().get(0)).equals(Wave.UNTWISTED)) {
        return false;
      } else if (samples.get(i).time() <= from) {
        return true;
      }
    }
    return false;
  }

  private boolean isDue(Parameters run, List<Sample> samples, Thresholds thresholds) {
    Outcome outcome = Outcome.of(run, samples, thresholds);
    return outcome.flocked() && outcome.lastEpisode().lasted(flockFor);
  }
}
