package org.topoflock.internal.ensemble;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.TreeMap;
import org.apache.commons.math3.stat.regression.SimpleRegression;
import org.topoflock.internal.outcome.Thresholds;
import org.topoflock.internal.point.Point;
import org.topoflock.internal.stability.Stability;
import org.topoflock.internal.stability.Twist;
import org.topoflock.internal.statistics.CensoredLine;
import org.topoflock.internal.statistics.Counts;
import org.topoflock.internal.statistics.Lifetime;
import org.topoflock.model.Parameters;

/**
 * How the persistence time grows with ln N, in a family of points that differ in nothing else.
 *
 * @param family the family's smallest point, with the counts of all its points
 * @param predicted 1/(2λ), for the fastest damped rate λ
 * @param predictedLocal the slope of the expected lifetimes over the family's own runs
 */
public record LifetimeLaw(
    Point family,
    List<Size> sizes,
    int events,
    CensoredLine line,
    double predicted,
    double predictedLocal,
    List<String> notes)
    implements Serializable {

  /** With fewer, the noise is too strong to leave a stretch of linear growth. */
  private static final double FEWEST_NEIGHBOURS = 45;

  /** The report draws so many times at each N. */
  private static final int MOST_TIMES = 40;

  /** One point's persistence times, as input to its family's fit. */
  public record Member(Point point, Counts<Lifetime> times) implements Serializable {
    public static Member of(Ensemble ensemble) {
      return new Member(ensemble.point(), ensemble.times(EventKind.PERSISTENCE));
    }
  }

  /**
   * One N that has runs.
   *
   * @param times some of its distinct persistence times, from the shortest to the longest
   * @param expected the linear theory's lifetime, or NaN
   */
  public record Size(int particles, List<Lifetime> times, double expected)
      implements Serializable {}

  public static LifetimeLaw of(Iterable<Member> family, AnalysisSettings settings) {
    List<Member> members = new ArrayList<>();
    family.forEach(members::add);
    members.sort(Comparator.comparingInt(member -> member.point.parameters().particles()));
    Point pooled = Point.pooled(members.stream().map(Member::point).toList());
    members.removeIf(member -> member.point.runs() == 0);

    List<String> notes = new ArrayList<>();
    // A single N has no use for the theory, which a sweep of many points would pay for.
    Optional<Stability> theory =
        members.size() < 2 ? Optional.empty() : theory(pooled.parameters(), notes);
    Thresholds thresholds = settings.thresholds();
    TreeMap<Double, Counts<Lifetime>> byLogSize = new TreeMap<>();
    List<Size> sizes = new ArrayList<>();
    SimpleRegression forecast = new SimpleRegression();
    for (Member member : members) {
      int particles = member.point.parameters().particles();
      double expected =
          theory
              .map(
                  found ->
                      found
                          .forecast()
                          .lifetime(particles, thresholds.band(), thresholds.heldAngle()))
              .orElse(Double.NaN);
      byLogSize.put(StrictMath.log(particles), member.times);
      sizes.add(
          new Size(
              particles, GopTrace.thin(member.times.values(Lifetime.ORDER), MOST_TIMES), expected));
      for (int run = 0; run < member.point.runs(); run++) {
        forecast.addData(StrictMath.log(particles), expected);
      }
    }
    CensoredLine line = CensoredLine.of(byLogSize);
    int events =
        members.stream().mapToInt(each -> each.times.count(time -> !time.censored())).sum();
    if (line.slope().isDefined()) {
      members.stream()
          .map(member -> member.point.parameters())
          .filter(point -> point.meanNeighbours() < FEWEST_NEIGHBOURS)
          .reduce((smaller, larger) -> larger)
          .ifPresent(
              point ->
                  notes.add(
                      "the law needs about 50 neighbours, and the runs have fewer up to N = "
                          + point.particles()));
    }
    notes.addAll(line.notes());
    return new LifetimeLaw(
        pooled,
        List.copyOf(sizes),
        events,
        line,
        theory
            .map(found -> 0.5 / found.dampedRate(found.fastest().orElseThrow()))
            .orElse(Double.NaN),
        forecast.getSlope(),
        List.copyOf(notes));
  }

  /** Empty, with a note, unless a wave grows on the start. */
  private static Optional<Stability> theory(Parameters run, List<String> notes) {
    Optional<Stability> stability = Stability.ofStart(run);
    Optional<String> why =
        Twist.objection(run)
            .or(() -> stability.flatMap(Stability::objection))
            .map(objection -> "no prediction: " + objection);
    if (why.isEmpty() && stability.flatMap(Stability::fastest).isEmpty()) {
      why = Optional.of(Instability.NONE_GROWS);
    }
    why.ifPresent(notes::add);
    return why.isPresent() ? Optional.empty() : stability;
  }
}
