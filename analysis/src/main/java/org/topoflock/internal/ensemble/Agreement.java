package org.topoflock.internal.ensemble;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.topoflock.internal.input.Messages;
import org.topoflock.internal.outcome.Outcome;
import org.topoflock.internal.outcome.Rate;
import org.topoflock.internal.outcome.State;
import org.topoflock.internal.statistics.Estimate;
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

  static List<Agreement> of(Ensemble ensemble) {
    List<Agreement> rows = new ArrayList<>();
    List<Outcome> alike = ensemble.alike();
    if (alike.isEmpty()) {
      return rows;
    }
    Theory theory = Theory.of(ensemble.point().parameters());
    State first = alike.get(0).firstState();
    rows.addAll(rate(ensemble.point(), alike, YAW_RATE, Outcome::yawRate));
    rows.addAll(rate(ensemble.point(), alike, WAVE_SPEED, Outcome::waveSpeed));
    if (first.isTwisted()) {
      double predicted = theory.twistedGop();
      String brief = "it did not outlast the relaxation";
      Function<Outcome, Rate> level = outcome -> level(outcome.plateauGop(), predicted, brief);
      rows.addAll(rate(ensemble.point(), alike, "twisted_gop", level));
    }
    List<Rate> flocks =
        ensemble.outcomes().stream()
            .filter(outcome -> !outcome.flocking().censored())
            .map(o -> level(o.flockGop(), theory.flockGop(), "the flock had not settled"))
            .toList();
    if (!flocks.isEmpty()) {
      rows.add(row(ensemble.point(), "flock_gop", State.FLOCK, flocks, new ArrayList<>()));
    }
    return rows;
  }

  public Estimate relativeError() {
    return measured.relativeTo(predicted);
  }

  /** Why rates were not measured, with how many runs each reason cost. */
  static List<String> refusals(List<Rate> rates) {
    Map<String, Long> counts =
        rates.stream()
            .filter(rate -> !rate.refusal().isEmpty())
            .collect(Collectors.groupingBy(Rate::refusal, TreeMap::new, Collectors.counting()));
    return counts.entrySet().stream()
        .map(each -> Messages.count(each.getValue(), "run") + " not measured: " + each.getKey())
        .toList();
  }

  private static Rate level(double measured, double predicted, String refusal) {
    return new Rate(measured, predicted, Double.isNaN(measured) ? refusal : "");
  }

  private static List<Agreement> rate(
      Point point, List<Outcome> alike, String quantity, Function<Outcome, Rate> rate) {
    List<Rate> rates = alike.stream().map(rate).toList();
    if (rates.stream()
        .allMatch(each -> Double.isNaN(each.predicted()) && each.refusal().isEmpty())) {
      return List.of();
    }
    List<String> notes = new ArrayList<>();
    if (alike.size() < point.runs()) {
      notes.add(Messages.count(point.runs() - alike.size(), "run") + " began in another state");
    }
    return List.of(row(point, quantity, alike.get(0).firstState(), rates, notes));
  }

  private static Agreement row(
      Point point, String quantity, State state, List<Rate> rates, List<String> notes) {
    notes.addAll(refusals(rates));
    List<Rate> measured = rates.stream().filter(rate -> !Double.isNaN(rate.measured())).toList();
    double predicted =
        (measured.isEmpty() ? rates : measured)
            .stream().mapToDouble(Rate::predicted).average().orElseThrow();
    Estimate mean = Estimate.mean(measured.stream().mapToDouble(Rate::measured).toArray());
    return new Agreement(
        point, quantity, state.label(), measured.size(), mean, predicted, List.copyOf(notes));
  }
}
