package org.topoflock.testing;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.URLDecoder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Opens a page in Chromium. */
public final class Browser {
  private Browser() {}

  /**
   * Runs a script in a page, and returns its answer.
   *
   * @param script one that ends by calling {@code answer(text)}
   */
  public static String ask(String page, String script, Path work)
      throws IOException, InterruptedException {
    String answer =
        "const answer = text => document.body.textContent = 'ANSWER:' + encodeURIComponent(text) + ':';";
    Path file =
        Files.writeString(
            work.resolve("asked.html"),
            page.replace("<body>", "<body><script>{" + answer + script + "}</script>"));
    List<String> command =
        new ArrayList<>(
            List.of(
                Tools.program("chromium").toString(),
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
    command.add(file.toUri().toString());
    Path shown = work.resolve("answered.html");
    Path log = work.resolve("chromium.log");
    Process browser =
        new ProcessBuilder(command)
            .redirectOutput(shown.toFile())
            .redirectError(log.toFile())
            .start();
    try {
      assertThat(browser.waitFor(10, TimeUnit.MINUTES)).as("Chromium ends").isTrue();
    } finally {
      browser.destroyForcibly();
    }
    Matcher found = Pattern.compile("<body>ANSWER:([^:]*):").matcher(Files.readString(shown));
    assertThat(found.find())
        .as("The script answers. Chromium said: %s", Files.readString(log))
        .isTrue();
    return URLDecoder.decode(found.group(1), StandardCharsets.UTF_8);
  }
}
