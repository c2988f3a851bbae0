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
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A page that needs no other file: its style, data, scripts and the chart library go inside it.
 *
 * @param owner the class beside which the template and its scripts lie
 */
public record PageTemplate(Class<?> owner, String name, List<String> scripts) {
  private static final String STYLE = "/org/topoflock/internal/report/report.css";
  private static final String ECHARTS =
      "/META-INF/resources/webjars/echarts/5.3.1/dist/echarts.min.js";
  private static final Pattern SLOT = Pattern.compile("/\\*(style|echarts|data|scripts)\\*/");

  /** The page, whose scripts find the data and further texts as one JSON object. */
  public String filled(Object data, Map<String, String> texts) throws IOException {
    StringBuilder code = new StringBuilder();
    for (String script : scripts) {
      code.append(resource(script));
    }
    Map<String, String> parts =
        Map.of(
            "style", resource(STYLE),
            "echarts", resource(ECHARTS),
            "data", json(data, texts),
            "scripts", code.toString());
    return SLOT.matcher(resource(name))
        .replaceAll(slot -> Matcher.quoteReplacement(parts.get(slot.group(1))));
  }

  private static String json(Object data, Map<String, String> texts) throws IOException {
    ObjectMapper mapper =
        new ObjectMapper()
            .setVisibility(PropertyAccessor.IS_GETTER, Visibility.NONE)
            .registerModule(
                new SimpleModule()
                    .addSerializer(Double.class, new FiveDigits())
                    .addSerializer(double.class, new FiveDigits()));
    ObjectNode tree = mapper.valueToTree(data);
    new TreeMap<>(texts).forEach(tree::put);
    // Escape "<", so that no text in the data can close the script element that holds it.
    return mapper.writeValueAsString(tree).replace("<", "\\u003c");
  }

  private String resource(String path) throws IOException {
    try (InputStream in = owner.getResourceAsStream(path)) {
      if (in == null) {
        throw new IOException("The program lacks its resource " + path);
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
