package org.topoflock.internal.ensemble;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.topoflock.internal.initial.KappaSchedule;
import org.topoflock.internal.input.Messages;
import org.topoflock.internal.outcome.Outcome;
import org.topoflock.internal.outcome.Rate;
import org.topoflock.internal.outcome.State;
import org.topoflock.internal.point.Point;
import org.topoflock.internal.statistics.Estimate;
import org.topoflock.model.Parameters;
import org.topoflock.model.Theory;

/**
 * A mean over a point's runs, beside the prediction of the macroscopic model.
 *
 * @param state the state in which it was measured
 * @param used how many runs gave a measurement
 */
public record Agreement(
    Point point,
    String quantity,
    String state,
    int used,
    Estimate measured,
    double predicted,
    List<String> notes)
    implements Serializable {

  public static final String YAW_RATE = "yaw_rate";
  public static final String WAVE_SPEED = "wave_speed";

  private static final String TWISTED_GOP = "twisted_gop";
  private static final String FLOCK_GOP = "flock_gop";

  /** What one run adds to the means of its point. */
  static Map<Measurements.Key, Rate> rates(Parameters run, Outcome outcome) {
    Theory theory = Theory.of(KappaSchedule.steadied(run));
    State first = outcome.firstState();
    Map<Measurements.Key, Rate> rates = new HashMap<>();
    rates.put(new Measurements.Key(YAW_RATE, first), outcome.yawRate());
    rates.put(new Measurements.Key(WAVE_SPEED, first), outcome.waveSpeed());
    if (first.isTwisted()) {
      rates.put(
          new Measurements.Key(TWISTED_GOP, first),
          level(outcome.plateauGop(), theory.twistedGop(), "it was too brief to have a plateau"));
    }
    if (!outcome.flocking().censored()) {
      rates.put(
          new Measurements.Key(FLOCK_GOP, State.FLOCK),
          level(outcome.flockGop(), theory.flockGop(), "the flock had not settled"));
    }
    return rates;
  }

  static List<Agreement> of(Ensemble ensemble) {
    Point point = ensemble.point();
    List<Agreement> rows = new ArrayList<>();
    for (String quantity :
        point.runs() == 0
            ? List.<String>of()
            : List.of(YAW_RATE, WAVE_SPEED, TWISTED_GOP, FLOCK_GOP)) {
      boolean atTheEnd = quantity.equals(FLOCK_GOP);
      State state = atTheEnd ? State.FLOCK : ensemble.commonestFirstState();
      Measurements rates = ensemble.tally().measurements(quantity, state);
      if (Double.isNaN(rates.predicted()) && rates.refusals().isEmpty()) {
        continue;
      }
      List<String> notes = new ArrayList<>();
      if (!atTheEnd && rates.runs() < point.runs()) {
        notes.add(Messages.count(point.runs() - rates.runs(), "run") + " began in another state");
      }
      notes.addAll(rates.refusals());
      Optional<String> objection = Theory.objection(KappaSchedule.steadied(point.parameters()));
      objection.ifPresent(why -> notes.add("no prediction: " + why));
      double[] values = rates.values();
      rows.add(
          new Agreement(
              point,
              quantity,
              state.label(),
              values.length,
              Estimate.mean(values),
              objection.isPresent() ? Double.NaN : rates.predicted(),
              List.copyOf(notes)));
    }
    return rows;
  }

  public Estimate relativeError() {
    return measured.relativeTo(predicted);
  }

  private static Rate level(double measured, double predicted, String refusal) {
    return new Rate(measured, predicted, Double.isNaN(measured) ? refusal : "");
  }
}
