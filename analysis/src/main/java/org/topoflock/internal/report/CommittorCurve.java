package org.topoflock.internal.report;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.topoflock.internal.ensemble.Committor;
import org.topoflock.internal.ensemble.Committor.Branching;
import org.topoflock.internal.ensemble.Results;
import org.topoflock.internal.input.Decimals;
import org.topoflock.internal.input.Messages;
import org.topoflock.internal.point.Coordinate;
import org.topoflock.internal.statistics.Estimate;
import org.topoflock.internal.tables.Digits;
import org.topoflock.model.Parameter;
import org.topoflock.model.Parameters;

/** A {@link Committor} as the page draws it, and as a finding puts it. */
record CommittorCurve(String label, List<String> outcomes, List<Moment> moments) {
  private static final Coordinate PARENT = Coordinate.of(Parameter.FROM_RUN);
  private static final int MOST_CURVES = 100;
  private static final int MOST_FINDINGS = 3;

  /**
   * The children of one time.
   *
   * @param counts of each of the outcomes, as are the chances
   * @param never the chance of an outcome that only other curves have
   */
  record Moment(
      double time,
      String inherited,
      int runs,
      int undecided,
      double duration,
      List<Integer> counts,
      List<Estimate> chances,
      Estimate never) {}

  static List<CommittorCurve> of(Results results) {
    List<Committor> all = Committor.of(results);
    return all.stream()
        .limit(MOST_CURVES)
        .map(
            curve ->
                new CommittorCurve(
                    label(curve, all),
                    curve.outcomes(),
                    curve.branchings().stream().map(at -> moment(at, curve.outcomes())).toList()))
        .toList();
  }

  /**
   * A sentence or two for each of a few curves, first those with an outcome. Nothing is pooled over
   * parents.
   */
  static List<String> findings(Results results) {
    return of(results).stream()
        .sorted(Comparator.comparing(curve -> curve.outcomes.isEmpty()))
        .limit(MOST_FINDINGS)
        .map(CommittorCurve::inWords)
        .toList();
  }

  /** The parent, and what tells these children from its others. */
  private static String label(Committor curve, List<Committor> all) {
    Parameters own = curve.earliest();
    List<Parameters> kin =
        all.stream()
            .map(Committor::earliest)
            .filter(other -> PARENT.order().compare(own, other) == 0)
            .toList();
    Labels labels =
        new Labels(Coordinate.varying(kin, digest -> Optional.empty()))
            .without(Coordinate.of(Parameter.FROM_TIME), Coordinate.DURATION);
    boolean plain = labels.coordinates().stream().noneMatch(each -> each.isSetAt(own));
    return "run " + PARENT.show(own) + (plain ? "" : labels.aside(own));
  }

  private static Moment moment(Branching at, List<String> outcomes) {
    return new Moment(
        at.time(),
        at.inherited(),
        at.point().runs(),
        at.undecided(),
        at.point().parameters().duration(),
        outcomes.stream().map(at.outcomes()::get).toList(),
        outcomes.stream().map(at::chance).toList(),
        at.chance(""));
  }

  private String inWords() {
    int children = moments.stream().mapToInt(Moment::runs).sum();
    int undecided = moments.stream().mapToInt(Moment::undecided).sum();
    if (outcomes.isEmpty()) {
      return "No child of " + label + " lasted long enough to show an outcome.";
    }
    Moment first = moments.get(0);
    Moment last = moments.get(moments.size() - 1);
    return ("For children of " + label + ", the chance of ending as " + outcomes.get(0) + " is ")
        + (moments.size() > 1 ? chanceAt(first) + ", and " : "")
        + (chanceAt(last) + likelyFrom() + ". ")
        + "That holds for this parent alone, since its children are no independent starts."
        + (undecided == 0
            ? ""
            : " Of "
                + Messages.count(children, "run")
                + ", "
                + undecided
                + (undecided == 1 ? " is" : " are")
                + " undecided.");
  }

  private static String chanceAt(Moment moment) {
    Estimate chance = moment.chances.get(0);
    return (chance.isDefined()
            ? Digits.interval(chance, Digits::hundredths)
            : "between "
                + Digits.hundredths(chance.low())
                + " and "
                + Digits.hundredths(chance.high()))
        + " if they branch at t\u00a0=\u00a0"
        + Decimals.rounded(moment.time, 6);
  }

  /** The time from which every interval lies above one half, if that is not so throughout. */
  private String likelyFrom() {
    int from = moments.size();
    while (from > 0 && moments.get(from - 1).chances.get(0).low() > 0.5) {
      from--;
    }
    return from == 0 || from >= moments.size() - 1
        ? ""
        : "; it is clearly above one half for all branchings from t\u00a0=\u00a0"
            + Decimals.rounded(moments.get(from).time, 6)
            + " on";
  }
}
