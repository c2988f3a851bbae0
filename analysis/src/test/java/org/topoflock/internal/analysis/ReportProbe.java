package org.topoflock.internal.analysis;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import org.topoflock.internal.store.Store;
import org.topoflock.testing.Browser;

final class ReportProbe {
  private ReportProbe() {}

  /** What probe.js sees in the report of a store. */
  static JsonNode probe(Store store, Path work) throws IOException, InterruptedException {
    try (InputStream in = ReportProbe.class.getResourceAsStream("probe.js")) {
      String page = store.folder().readText("analysis/report.html").orElseThrow();
      return new ObjectMapper()
          .readTree(Browser.ask(page, new String(in.readAllBytes(), StandardCharsets.UTF_8), work));
    }
  }
}
