package org.topoflock.internal.analysis;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import org.topoflock.internal.store.Store;
import org.topoflock.testing.Tools;

/** Opens a report in Chromium. */
final class Browser {
  private Browser() {}

  /** What probe.js sees in the report of a store. */
  static JsonNode probe(Store store, Path work) throws IOException, InterruptedException {
    List<String> command = new ArrayList<>();
    command.add(Tools.program("chromium").toString());
    command.addAll(
        List.of(
            "--headless",
            "--disable-gpu",
            "--no-first-run",
            "--disable-background-networking",
            "--disable-component-update",
            "--disable-sync",
            "--window-size=1200,900",
            "--dump-dom",
            "--user-data-dir=" + work.resolve("profile")));
    if (System.getProperty("user.name").equals("root")) {
      command.add("--no-sandbox");
    }
    try (InputStream in = Browser.class.getResourceAsStream("probe.js")) {
      String probe =
          "<script>" + new String(in.readAllBytes(), StandardCharsets.UTF_8) + "</script>";
      String page =
          store
              .folder()
              .readText("analysis/report.html")
              .orElseThrow()
              .replace("<body>", "<body>" + probe);
      command.add(Files.writeString(work.resolve("report.html"), page).toUri().toString());
    }
    String encoded =
        Fixtures.execute(work, command).replaceFirst("(?s).*<body>([^<]*)</body>.*", "$1");
    return new ObjectMapper().readTree(Base64.getDecoder().decode(encoded.strip()));
  }
}
