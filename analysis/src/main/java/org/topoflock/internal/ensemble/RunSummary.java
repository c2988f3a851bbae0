package org.topoflock.internal.ensemble;

import java.io.Serializable;
import java.util.List;
import org.topoflock.internal.outcome.Outcome;
import org.topoflock.internal.outcome.Thresholds;
import org.topoflock.model.Parameters;
import org.topoflock.model.Sample;

/** All that the statistics need of one run: its outcome at three settings of the thresholds. */
public record RunSummary(
    Parameters parameters,
    long seed,
    String engine,
    boolean stoppedEarly,
    Outcome outcome,
    Outcome tightened,
    Outcome loosened,
    GopTrace gop)
    implements Serializable {

  public static RunSummary of(
      Parameters run,
      long seed,
      String engine,
      boolean stoppedEarly,
      List<Sample> samples,
      AnalysisSettings settings) {
    List<Thresholds> variants = settings.variants(run);
    return new RunSummary(
        run,
        seed,
        engine,
        stoppedEarly,
        Outcome.of(run, samples, variants.get(0)),
        Outcome.of(run, samples, variants.get(1)),
        Outcome.of(run, samples, variants.get(2)),
        new GopTrace(samples));
  }

  public String id() {
    return parameters.runId(seed);
  }
}
