package org.topoflock.internal.view;

import java.util.Collections;
import java.util.List;
import org.topoflock.internal.design.Run;
import org.topoflock.internal.ensemble.GopTrace;
import org.topoflock.internal.outcome.Outcome;
import org.topoflock.internal.outcome.State;
import org.topoflock.internal.outcome.Thresholds;
import org.topoflock.internal.store.runs.StoredRun;
import org.topoflock.model.Axis;
import org.topoflock.model.Box;
import org.topoflock.model.Sample;

/**
 * A whole run in outline, in which its scenes are placed: its GOP and its states.
 *
 * @param low the round lower end of an axis for the GOP
 * @param high its upper end
 */
public record History(
    String id,
    Box box,
    List<Axis> walls,
    double speed,
    double end,
    List<Double> times,
    List<Double> gops,
    double low,
    double high,
    List<Span> spans) {
  private static final int MOST_SAMPLES = 2000;

  /** In tenths. It keeps the curve off the frame. */
  private static final double MARGIN = 0.2;

  /** An entry of the path, with the report's colour for it. */
  public record Span(String state, double start, double end, String colour) {}

  public static History of(StoredRun stored) {
    Run run = stored.run();
    List<Sample> samples = GopTrace.thin(stored.samples(), MOST_SAMPLES);
    List<Double> gops = samples.stream().map(Sample::gop).toList();
    return new History(
        run.id(),
        run.parameters().box(),
        run.parameters().walls(),
        run.parameters().speed(),
        stored.header().endTime(),
        samples.stream().map(Sample::time).toList(),
        gops,
        Math.floor(10 * Collections.min(gops) - MARGIN) / 10,
        Math.ceil(10 * Collections.max(gops) + MARGIN) / 10,
        Outcome.of(run.parameters(), stored.samples(), Thresholds.DEFAULT).episodes().stream()
            .map(e -> new Span(e.state().label(), e.start(), e.end(), colour(e.state())))
            .toList());
  }

  private static String colour(State state) {
    return switch (state.kind()) {
      case FLOCK -> "#bfe5d6";
      case MILL -> "#c3ddef";
      case HELIX -> "#f8e0ae";
      case GENERALIZED -> "#ebcfe0";
      case DISORDERED -> "#e3d2c3";
      case UNCLASSIFIED -> "#e6e9ed";
    };
  }
}
