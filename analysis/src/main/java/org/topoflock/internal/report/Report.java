package org.topoflock.internal.report;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.annotation.JsonAutoDetect.Visibility;
import com.fasterxml.jackson.annotation.PropertyAccessor;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.databind.JsonSerializer;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.SerializerProvider;
import com.fasterxml.jackson.databind.module.SimpleModule;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.io.InputStream;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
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

  private static final String ECHARTS =
      "/META-INF/resources/webjars/echarts/5.3.1/dist/echarts.min.js";
  private static final List<String> SCRIPTS =
      List.of(
          "page.js",
          "colours.js",
          "figure.js",
          "charts.js",
          "curves.js",
          "slices.js",
          "paths.js",
          "theory.js",
          "stability.js",
          "runs.js",
          "main.js");
  private static final Pattern SLOT = Pattern.compile("/\\*(style|echarts|data|scripts)\\*/");

  private final ReportData data;

  /** The panels are by run id, for the runs of {@link RunPanel#choose}. */
  public Report(
      Results results, Map<Parameters, PointFigure> figures, Map<String, RunPanel> panels) {
    data = ReportData.of(results, figures, panels);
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
    StringBuilder scripts = new StringBuilder();
    for (String script : SCRIPTS) {
      scripts.append(resource(script));
    }
    Map<String, String> parts =
        Map.of(
            "style", resource("report.css"),
            "echarts", resource(ECHARTS),
            "data", json(title, settings),
            "scripts", scripts.toString());
    return SLOT.matcher(resource("report.html"))
        .replaceAll(slot -> Matcher.quoteReplacement(parts.get(slot.group(1))));
  }

  private String json(String title, String settings) throws IOException {
    ObjectMapper mapper =
        new ObjectMapper()
            .setVisibility(PropertyAccessor.IS_GETTER, Visibility.NONE)
            .registerModule(
                new SimpleModule()
                    .addSerializer(Double.class, new FiveDigits())
                    .addSerializer(double.class, new FiveDigits()));
    ObjectNode tree = mapper.valueToTree(data);
    tree.put("title", title).put("settings", settings);
    // Escape "<", so that no text in the data can close the script element that holds it.
    return mapper.writeValueAsString(tree).replace("<", "\\u003c");
  }

  private static String resource(String name) throws IOException {
    try (InputStream in = Report.class.getResourceAsStream(name)) {
      if (in == null) {
        throw new IOException("The program lacks its resource " + name);
      }
      return new String(in.readAllBytes(), UTF_8);
    }
  }

  private static final class FiveDigits extends JsonSerializer<Double> {
    @Override
    public void serialize(Double value, JsonGenerator out, SerializerProvider provider)
        throws IOException {
      if (Double.isFinite(value)) {
        out.writeNumber(BigDecimal.valueOf(value).round(new MathContext(5)).stripTrailingZeros());
      } else {
        out.writeNull();
      }
    }
  }
}
