package org.topoflock.internal.ensemble;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.topoflock.internal.outcome.State;
import org.topoflock.internal.point.Coordinate;
import org.topoflock.internal.point.Point;
import org.topoflock.internal.statistics.Counts;
import org.topoflock.internal.statistics.KaplanMeier;
import org.topoflock.internal.statistics.Lifetime;
import org.topoflock.internal.statistics.LogRank;
import org.topoflock.model.Parameter;

/**
 * A log-rank test between two points that differ in one coordinate.
 *
 * @param holmP the p-value corrected for all the tests of this time along the same line
 */
public record Comparison(
    Coordinate coordinate, EventKind event, Side side, Side other, LogRank test, double holmP)
    implements Serializable {

  /** Along a line of more points than this, only neighbours are compared. */
  private static final int MOST_FOR_ALL_PAIRS = 8;

  /** With fewer events than this, the χ² law is a rough guide. */
  private static final int FEW_EVENTS = 20;

  /** One of the two points. */
  public record Side(Point point, int events, double median) implements Serializable {}

  /**
   * One point's event times, keyed by a coordinate so that Spark can group the points to be
   * compared.
   *
   * @param stateless whether most of its runs began in no lasting state
   */
  public record Arm(
      Coordinate coordinate,
      Point point,
      boolean stateless,
      Counts<Lifetime> persistence,
      Counts<Lifetime> transition)
      implements Serializable {

    public static Arm of(Coordinate coordinate, Ensemble ensemble) {
      return new Arm(
          coordinate,
          ensemble.point(),
          2 * ensemble.tally().firstStates.get(State.UNCLASSIFIED) > ensemble.point().runs(),
          ensemble.times(EventKind.PERSISTENCE),
          ensemble.times(EventKind.TRANSITION));
    }

    private Counts<Lifetime> times(EventKind event) {
      return event == EventKind.PERSISTENCE ? persistence : transition;
    }

    private Side side(EventKind event) {
      KaplanMeier curve = new KaplanMeier(times(event));
      return new Side(point, curve.events(), curve.median().value());
    }
  }

  /**
   * Whether points are compared along this coordinate. The sampling only changes how the same
   * trajectories are observed, and starts are compared as wholes, along {@code initial}.
   */
  public static boolean appliesTo(Coordinate coordinate) {
    Parameter parameter = coordinate.parameter();
    return parameter.role() != Parameter.Role.SAMPLING && parameter.defines().isEmpty();
  }

  /** Children are compared only with those of the same moment, which have the same past. */
  public static boolean admits(Coordinate coordinate, Point point) {
    return !(point.isOfChildren() && coordinate.equals(Coordinate.INITIAL));
  }

  /** The tests among the points of one line, that is, points that differ in only one coordinate. */
  public static List<Comparison> along(Iterable<Arm> line) {
    List<Arm> arms = new ArrayList<>();
    line.forEach(arms::add);
    arms.sort(Comparator.comparing(arm -> arm.point().parameters(), Coordinate.ORDER));
    int reach = arms.size() <= MOST_FOR_ALL_PAIRS ? arms.size() : 1;
    List<Comparison> all = new ArrayList<>();
    for (EventKind event : EventKind.values()) {
      List<Comparison> family = new ArrayList<>();
      for (int i = 0; i < arms.size(); i++) {
        for (int j = i + 1; j < arms.size() && j <= i + reach; j++) {
          Arm one = arms.get(i);
          Arm two = arms.get(j);
          if (event == EventKind.TRANSITION && one.stateless() != two.stateless()) {
            continue; // One time marks the end of a state, and the other the start of one.
          }
          LogRank test = LogRank.of(one.times(event), two.times(event));
          family.add(
              new Comparison(
                  one.coordinate(), event, one.side(event), two.side(event), test, Double.NaN));
        }
      }
      double[] adjusted = LogRank.holm(family.stream().map(Comparison::test).toList());
      for (int i = 0; i < adjusted.length; i++) {
        Comparison raw = family.get(i);
        all.add(new Comparison(raw.coordinate, event, raw.side, raw.other, raw.test, adjusted[i]));
      }
    }
    return all;
  }

  /** Whether there are enough events to trust the p-value. */
  public boolean hasEnoughEvents() {
    return side.events() + other.events() >= FEW_EVENTS;
  }

  public List<String> notes() {
    List<String> notes = new ArrayList<>();
    if (Double.isNaN(test.chiSquared())) {
      notes.add("no test: no event tells the two points apart");
    } else if (!hasEnoughEvents()) {
      notes.add("under " + FEW_EVENTS + " events, so the p-value is rough");
    }
    Point theirs = other.point();
    if (theirs.failed() + theirs.missing() > 0) {
      notes.add(
          "the other point has "
              + theirs.failed()
              + " failed and "
              + theirs.missing()
              + " missing");
    }
    theirs.cautions().forEach(caution -> notes.add("the other point: " + caution));
    return notes;
  }
}
