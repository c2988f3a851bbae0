package org.topoflock.internal.report;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.topoflock.internal.ensemble.Agreement;
import org.topoflock.internal.ensemble.Convergence;
import org.topoflock.internal.ensemble.Instability;
import org.topoflock.internal.ensemble.LifetimeLaw;
import org.topoflock.internal.ensemble.PathCounts;
import org.topoflock.internal.ensemble.PathFrequency;
import org.topoflock.internal.ensemble.PointSummary;
import org.topoflock.internal.ensemble.Results;
import org.topoflock.internal.initial.KappaSchedule;
import org.topoflock.internal.input.Messages;
import org.topoflock.internal.plan.PhysicsWarnings;
import org.topoflock.internal.point.Coordinate;
import org.topoflock.internal.point.Point;
import org.topoflock.internal.statistics.CensoredLine;
import org.topoflock.internal.statistics.Counts;
import org.topoflock.internal.statistics.Estimate;
import org.topoflock.internal.statistics.SizeScaling.OffsetLaw;
import org.topoflock.internal.statistics.SizeScaling.PowerLaw;
import org.topoflock.internal.tables.Digits;
import org.topoflock.internal.tables.DisplayTable;
import org.topoflock.internal.tables.PointTables;
import org.topoflock.internal.tables.TableSchema;
import org.topoflock.model.Parameter;
import org.topoflock.model.Parameters;
import org.topoflock.model.Theory;

/**
 * What the page's scripts draw. It is written as JSON under the names of these components.
 *
 * @param limits for each {@link Limit}, the places of its points among the others, its own last
 */
record ReportData(
    String summary,
    List<String> findings,
    List<String> warnings,
    List<Swept> swept,
    List<Dot> points,
    int pointsInAll,
    List<List<Integer>> limits,
    List<CommittorCurve> committors,
    List<Family> convergence,
    List<Law> lifetimes,
    List<GrowthMap> growthMaps,
    List<Shown> runs,
    Map<String, Sheet> tables) {

  private static final int MOST_ROWS = 400;
  private static final int MOST_LAWS = 40;
  private static final int MOST_DOTS = 3000;
  private static final int MOST_PATHS = 24;
  private static final int MOST_ENDS = 10;

  record Swept(String symbol, boolean numeric) {}

  /**
   * A point.
   *
   * @param at its value of each swept coordinate
   * @param median of the persistence time
   * @param watched a time that the median exceeds if it was not reached
   * @param ends the same as {@code paths}, for the last entries of all the paths
   * @param paths those of the commonest outcomes that its runs took, or may yet take
   * @param never the frequency of the others
   * @param indicators its curves of {@link Limit#QUANTITIES}, if it is or has a limit
   */
  record Dot(
      String label,
      List<String> at,
      double kappa,
      double twistedGop,
      double flockGop,
      int runs,
      int failed,
      int missing,
      int undecided,
      double duration,
      int events,
      Estimate median,
      double watched,
      List<Share> paths,
      List<Share> ends,
      Estimate never,
      List<Measure> agreement,
      @Nullable Measure growth,
      @Nullable PointFigure figure,
      List<ObservedCurve> observed,
      List<ObservedCurve> indicators,
      boolean hasParticles) {}

  /** {@code count} leaves out the undecided runs. */
  record Share(String path, int count, Estimate frequency) {}

  record Measure(String quantity, Estimate measured, double predicted) {}

  record Family(
      String label,
      String quantity,
      List<Convergence.Size> sizes,
      PowerLaw law,
      OffsetLaw offset) {}

  record Law(String label, List<LifetimeLaw.Size> sizes, CensoredLine line) {}

  record Shown(
      String id,
      String name,
      String point,
      int count,
      int of,
      double twistedGop,
      double flockGop,
      RunPanel panel) {}

  record Sheet(String title, String caption, DisplayTable view, int rowsInAll, boolean shortened) {}

  static ReportData of(
      Results results,
      Map<Parameters, PointFigure> figures,
      Map<Parameters, List<ObservedCurve>> observed,
      Map<String, RunPanel> panels) {
    Labels labels = Labels.of(results);
    List<PointSummary> all = results.points();
    int stride = (all.size() + MOST_DOTS - 1) / MOST_DOTS;
    List<String> outcomes = commonest(results, PathCounts::all, MOST_PATHS);
    List<String> ends = commonest(results, PathCounts::endStates, MOST_ENDS);
    List<Dot> dots = new ArrayList<>();
    Map<Parameters, Integer> places = new HashMap<>();
    List<Limit> limits = Limit.among(results);
    Set<Parameters> compared = limits.stream().flatMap(Limit::points).collect(Collectors.toSet());
    for (int i = 0; i < all.size(); i++) {
      Parameters point = all.get(i).point().parameters();
      PointFigure figure = figures.get(point);
      if (figure != null || compared.contains(point) || i % stride == 0) {
        places.put(point, dots.size());
        dots.add(
            dot(
                all.get(i),
                labels,
                outcomes,
                ends,
                figure,
                observed.getOrDefault(point, List.of())));
      }
    }
    List<Shown> runs = new ArrayList<>();
    for (PathFrequency path : RunPanel.choose(results)) {
      RunPanel panel = panels.get(path.typicalRun());
      if (panel != null) {
        runs.add(shown(path, labels, panel));
      }
    }
    return new ReportData(
        summary(results),
        Findings.all(results),
        PhysicsWarnings.about(all.stream().map(each -> each.point().parameters()).toList()),
        labels.coordinates().stream()
            .map(c -> new Swept(Labels.symbol(c), c.parameter().isNumber()))
            .toList(),
        dots,
        all.size(),
        limits.stream().map(limit -> limit.points().map(places::get).toList()).toList(),
        CommittorCurve.of(results),
        results.convergence().stream()
            .filter(row -> row.sizes().size() > 1)
            .limit(MOST_ROWS)
            .map(row -> family(row, labels.without(Coordinate.PARTICLES)))
            .toList(),
        results.lifetimes().stream()
            .filter(row -> row.sizes().size() > 1 && row.events() > 0)
            .limit(MOST_LAWS)
            .map(row -> law(row, labels.without(Coordinate.PARTICLES)))
            .toList(),
        GrowthMap.of(results, labels),
        runs,
        sheets(results));
  }

  private static String summary(Results results) {
    int points = results.points().size();
    List<Parameters> all = results.rows(each -> List.of(each.point().parameters()));
    int children = results.only(Point::isOfChildren).total(Point::runs);
    return Messages.count(results.total(Point::runs), "run")
        + (children == 0 ? "" : " (" + children + " branched from others)")
        + (points == 1 ? " at one point" : " at " + points + " points")
        + Coordinate.ALL.stream()
            .filter(each -> !results.varying().contains(each))
            .flatMap(
                each ->
                    all.stream()
                        .filter(point -> isWorthStating(each, point))
                        .limit(1)
                        .map(point -> " · " + Labels.term(each, point)))
            .collect(Collectors.joining());
  }

  /** Particles in a periodic box go without saying. */
  private static boolean isWorthStating(Coordinate coordinate, Parameters point) {
    return coordinate.isSetAt(point)
        && point.uses(coordinate.parameter())
        && !(coordinate.parameter() == Parameter.SOLVER && point.hasParticles())
        && !(coordinate.parameter() == Parameter.WALLS && !point.hasWalls());
  }

  private static List<String> commonest(
      Results results, Function<PathCounts, Counts<String>> kind, int most) {
    Counts<String> paths = new Counts<>();
    results.points().forEach(point -> paths.addAll(kind.apply(point.pathCounts())));
    return paths.commonestFirst().stream()
        .filter(path -> !PathCounts.isBetweenStates(path))
        .limit(most)
        .toList();
  }

  private static Dot dot(
      PointSummary summary,
      Labels labels,
      List<String> outcomes,
      List<String> ends,
      @Nullable PointFigure figure,
      List<ObservedCurve> observed) {
    PathCounts counts = summary.pathCounts();
    Parameters point = summary.point().parameters();
    Instability growth = summary.instability();
    return new Dot(
        labels.of(point),
        labels.coordinates().stream().map(each -> each.show(point)).toList(),
        ifSteady(point, Parameters::kappa),
        ifSteady(point, run -> Theory.of(run).twistedGop()),
        ifSteady(point, run -> Theory.of(run).flockGop()),
        summary.point().runs(),
        summary.point().failed(),
        summary.point().missing(),
        counts.undecided().total(),
        point.duration(),
        summary.persistence().events(),
        summary.persistence().median(),
        summary.persistence().restricted().horizon(),
        outcomes.stream()
            .filter(path -> counts.all().get(path) + counts.candidates(path) > 0)
            .map(
                path ->
                    new Share(
                        path,
                        counts.all().get(path) - counts.undecided().get(path),
                        counts.frequency(path)))
            .toList(),
        ends.stream()
            .filter(state -> counts.endStates().get(state) + counts.undecided().total() > 0)
            .map(state -> new Share(state, counts.decidedIn(state), counts.endFrequency(state)))
            .toList(),
        Estimate.frequency(0, 0, 0, summary.point().runs(), summary.point().isExact()),
        summary.agreement().stream()
            .filter(row -> row.measured().isDefined() && !Double.isNaN(row.predicted()))
            .map((Agreement row) -> new Measure(row.quantity(), row.measured(), row.predicted()))
            .toList(),
        growth.measured().isDefined() && !Double.isNaN(growth.predicted())
            ? new Measure("growth_rate", growth.measured(), growth.predicted())
            : null,
        figure,
        observed.stream().filter(curve -> !isIndicator(curve)).toList(),
        observed.stream().filter(ReportData::isIndicator).toList(),
        point.hasParticles());
  }

  /** A figure that follows from κ; NaN if that changes on the way. */
  private static double ifSteady(Parameters point, ToDoubleFunction<Parameters> figure) {
    return KappaSchedule.of(point).isConstant()
        ? figure.applyAsDouble(KappaSchedule.steadied(point))
        : Double.NaN;
  }

  private static boolean isIndicator(ObservedCurve curve) {
    return curve.axis().isEmpty() && Limit.QUANTITIES.contains(curve.quantity());
  }

  private static Shown shown(PathFrequency path, Labels labels, RunPanel panel) {
    Parameters point = path.point().parameters();
    return new Shown(
        path.typicalRun(),
        Digits.outcome(path),
        labels.of(point),
        path.count(),
        path.point().runs(),
        ifSteady(point, run -> Theory.of(run).twistedGop()),
        ifSteady(point, run -> Theory.of(run).flockGop()),
        panel);
  }

  private static Family family(Convergence row, Labels labels) {
    String label = labels.of(row.family().parameters());
    return new Family(label, row.quantity(), row.sizes(), row.law(), row.offset());
  }

  private static Law law(LifetimeLaw row, Labels labels) {
    return new Law(labels.of(row.family().parameters()), row.sizes(), row.line());
  }

  private static Map<String, Sheet> sheets(Results results) {
    Map<String, Sheet> sheets = new LinkedHashMap<>();
    for (var filled : PointTables.fill(results)) {
      TableSchema schema = filled.schema();
      int rows = filled.rows().size();
      DisplayTable view =
          DisplayTable.of(
              schema,
              filled.rows().subList(0, Math.min(rows, MOST_ROWS)),
              DisplayTable.Medium.REPORT);
      sheets.put(
          schema.name(), new Sheet(schema.title(), schema.caption(), view, rows, rows > MOST_ROWS));
    }
    return sheets;
  }
}
