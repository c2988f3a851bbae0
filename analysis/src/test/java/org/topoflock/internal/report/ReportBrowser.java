package org.topoflock.internal.report;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import org.openqa.selenium.By;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.chrome.ChromeDriverService;
import org.openqa.selenium.chrome.ChromeOptions;
import org.openqa.selenium.print.PrintOptions;
import org.topoflock.testing.Tools;

/** Chromium, driven as a reader would use a report, with probe.js to measure what it shows. */
public final class ReportBrowser implements AutoCloseable {
  private final ChromeDriver driver;

  public ReportBrowser() throws IOException {
    ChromeOptions options =
        new ChromeOptions()
            .setBinary(Tools.program("chromium").toFile())
            .addArguments(
                "--headless",
                "--disable-gpu",
                "--disable-component-update",
                "--host-resolver-rules=MAP * ~NOTFOUND",
                // Back must load the page again, as it does whenever a browser has dropped it.
                "--disable-features=BackForwardCache");
    options.setScriptTimeout(Duration.ofMinutes(5));
    if (System.getProperty("user.name").equals("root")) {
      options.addArguments("--no-sandbox");
    }
    driver =
        new ChromeDriver(
            new ChromeDriverService.Builder()
                .usingDriverExecutable(Tools.program("chromedriver").toFile())
                .usingPort(freePort())
                .build(),
            options);
    try (InputStream probe = ReportBrowser.class.getResourceAsStream("probe.js")) {
      driver.executeCdpCommand(
          "Page.addScriptToEvaluateOnNewDocument",
          Map.of("source", new String(probe.readAllBytes(), UTF_8)));
    }
  }

  /** Opens a page afresh, in a window of a width. */
  public void open(Path page, int width) {
    leave();
    resize(width);
    driver.get(page.toUri().toString());
  }

  /** Returns once the page has drawn a frame at the new width. */
  void resize(int width) {
    driver.executeCdpCommand(
        "Emulation.setDeviceMetricsOverride",
        Map.of("width", width, "height", 900, "deviceScaleFactor", 1, "mobile", false));
    driver.executeAsyncScript(
        """
        const [width, done] = arguments;
        const wait = () => requestAnimationFrame(innerWidth === width ? () => done() : wait);
        wait();
        """,
        width);
  }

  public ChromeDriver driver() {
    return driver;
  }

  void leave() {
    driver.get("about:blank");
  }

  void back() {
    driver.navigate().back();
  }

  /** Clicks the one element of a kind whose text starts with some words. */
  public void click(String selector, String words) {
    List<WebElement> found =
        driver.findElements(By.cssSelector(selector)).stream()
            .filter(
                each ->
                    each.getDomProperty("textContent")
                        .replaceAll("(?U)\\s+", " ")
                        .strip()
                        .startsWith(words))
            .toList();
    assertThat(found).as("%s with %s", selector, words).hasSize(1);
    driver.executeScript("arguments[0].scrollIntoView({block: 'center'})", found.get(0));
    found.get(0).click();
  }

  void type(String selector, CharSequence keys) {
    driver.findElement(By.cssSelector(selector)).sendKeys(keys);
  }

  /** The answer of one of the functions of probe.js, as a list even if it is one value. */
  public List<String> ask(String function, String... arguments) {
    Object answer =
        driver.executeScript(
            "return [probe." + function + "(...arguments)].flat()", (Object[]) arguments);
    return ((List<?>) answer).stream().map(String::valueOf).toList();
  }

  /** Prints the page, and returns the words on the paper. */
  String print(Path pdf) throws IOException, InterruptedException {
    Files.write(pdf, Base64.getDecoder().decode(driver.print(new PrintOptions()).getContent()));
    return Tools.output("pdftotext", "-raw", pdf.toString(), "-").replaceAll("(?U)\\s+", " ");
  }

  @Override
  public void close() {
    driver.quit();
  }

  /** Selenium's own search for a port would bind every interface. */
  private static int freePort() throws IOException {
    try (ServerSocket socket = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      return socket.getLocalPort();
    }
  }
}
