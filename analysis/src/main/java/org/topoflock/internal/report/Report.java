package org.topoflock.internal.report;

import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.topoflock.internal.ensemble.GopTrace;
import org.topoflock.internal.ensemble.PointSummary;
import org.topoflock.internal.ensemble.Results;
import org.topoflock.internal.point.Point;
import org.topoflock.model.Parameters;

/** The text of report.html, with its data, scripts and chart library inside it. */
public final class Report {
  /** The points whose curves the page holds; this keeps it under 10 MB. */
  private static final int MOST_FIGURES = 120;

  private static final List<String> SCRIPTS =
      List.of(
          "page.js",
          "colours.js",
          "figure.js",
          "charts.js",
          "curves.js",
          "slices.js",
          "paths.js",
          "committor.js",
          "medians.js",
          "observables.js",
          "limits.js",
          "theory.js",
          "stability.js",
          "runs.js",
          "main.js");

  private final ReportData data;

  /** The panels are by run id, for the runs of {@link RunPanel#choose}. */
  public Report(
      Results results,
      Map<Parameters, PointFigure> figures,
      Map<Parameters, List<ObservedCurve>> observed,
      Map<String, RunPanel> panels) {
    data = ReportData.of(results, figures, observed, panels);
  }

  /** The points that need a {@link PointFigure}. */
  public static Set<Parameters> pointsToDraw(Results results) {
    List<Point> points =
        results.points().stream().map(PointSummary::point).filter(p -> p.runs() > 0).toList();
    return GopTrace.thin(points, MOST_FIGURES).stream()
        .map(Point::parameters)
        .collect(Collectors.toSet());
  }

  public String html(String title, String settings) throws IOException {
    return new PageTemplate(Report.class, "report.html", SCRIPTS)
        .filled(data, Map.of("title", title, "settings", settings));
  }
}
