package org.topoflock.internal.view;

import static org.assertj.core.api.Assertions.assertThat;
import static org.topoflock.internal.view.KnownScenes.FLOCK;
import static org.topoflock.internal.view.KnownScenes.MILL;
import static org.topoflock.internal.view.KnownScenes.PAIR;
import static org.topoflock.internal.view.KnownScenes.apart;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.openqa.selenium.By;
import org.openqa.selenium.Keys;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.interactions.Actions;
import org.openqa.selenium.interactions.WheelInput.ScrollOrigin;
import org.topoflock.internal.report.ReportBrowser;
import org.topoflock.internal.view.page.Page;

/** The page of {@link KnownScenes}, as Chromium draws it and a reader handles it. */
@Tag("slow")
@Tag("browser")
final class PageTest {
  private static final String MARKUP = "</script><img src=x onerror=alert(1)> /*data*/ $1 \\ κ";

  @AutoClose private static ReportBrowser browser;
  private static Path file;

  @BeforeAll
  static void write(@TempDir Path folder) throws IOException {
    Page page = new Page(KnownScenes.HISTORY, KnownScenes.SLICE, 3, MARKUP, 5000);
    List.of(MILL, PAIR, new Scene(0.4, FLOCK.field(), Optional.empty(), Optional.empty()))
        .forEach(page::add);
    file = folder.resolve("page.html");
    try (OutputStream out = Files.newOutputStream(file)) {
      page.writeTo(out);
    }
    browser = new ReportBrowser();
  }

  @AfterEach
  void nothingFailedOrWasFetched() {
    assertThat(browser.ask("errors")).isEmpty();
  }

  @Test
  void theSliceFollowsItsLegendAndItsControls() {
    browser.open(file, 1280);
    for (double up = 0.1; up < 1; up += 0.2) {
      // The density's noise changes the lightness. A tenth of a turn changes a colour by over 40.
      assertThat(apart(colour("plane", 0.5, up), colour("key", 0.5, up))).isLessThan(25);
    }
    browser.click("option", "z");
    find("position").sendKeys(Keys.HOME);
    assertThat(apart(colour("plane", 0.2, 0.7), colour("key", 0.5, 0.01))).isLessThan(25);
    browser.click("option", "density");
    assertThat(apart(colour("plane", 0.2, 0.7), colour("key", 0.5, 0.5))).isLessThan(25);
    browser.click("option", "heading");
    // The yaw is 0 and the pitch π/2. No arrow reaches a corner.
    assertThat(apart(colour("plane", 0.001, 0.001), colour("key", 0.5, 0.001))).isLessThan(8);
    assertThat(text("axes")).contains("yaw", "pitch", "3π/2");
  }

  @Test
  void theSliderAndTheCurveChooseAMomentAndPlayingEndsOnTheLast() {
    browser.open(file, 1280);
    assertThat(text("status")).isEqualTo("t = 0 · GOP 0.450 · mill(1) · no defects");
    String start = text("cursor", "style.left");
    find("moment").sendKeys(Keys.RIGHT);
    assertThat(text("status")).startsWith("t = 0.2 · GOP 0.410 · between states · defect lines");
    assertThat(text("cursor", "style.left")).isNotEqualTo(start);
    assertThat(whiteNear("plane", 0.3, 0.6)).isTrue();
    assertThat(whiteNear("plane", 0.7, 0.75)).isTrue();
    assertThat(whiteNear("plane", 0.3, 0.4)).isFalse();

    find("play").click();
    browser
        .driver()
        .executeAsyncScript(
            """
        const done = arguments[0], button = document.getElementById('play');
        const wait = () => requestAnimationFrame(button.textContent === 'Play' ? () => done() : wait);
        wait();
        """);
    assertThat(text("status")).startsWith("t = 0.4 · GOP 0.800 · flock · too little order");
    assertThat(text("drawn")).as("this moment has no particles").isEmpty();
    new Actions(browser.driver()).moveToElement(find("track"), -450, 0).click().perform();
    assertThat(text("status")).startsWith("t = 0 ");
    assertThat(text("drawn")).startsWith("5000 particles");
  }

  @Test
  void theBoxTurnsAndZoomsAndShowsItsDefectLines() {
    browser.open(file, 1280);
    find("moment").sendKeys(Keys.RIGHT);
    String first = text("space", "toDataURL()");
    long covered = covered();
    new Actions(browser.driver()).dragAndDropBy(find("space"), 60, 30).perform();
    assertThat(text("space", "toDataURL()").equals(first)).isFalse();
    find("reset").click();
    assertThat(text("space", "toDataURL()").equals(first)).isTrue();
    new Actions(browser.driver())
        .scrollFromOrigin(ScrollOrigin.fromElement(find("space")), 0, -300)
        .perform();
    assertThat(covered()).isGreaterThan(covered * 5 / 4);
    find("dots").click();
    long withLines = covered();
    assertThat(withLines).isLessThan(covered);
    find("lines").click();
    assertThat(covered()).isLessThan(withLines - 300);
  }

  @Test
  void aUsersTextStaysTextAndThePageFitsAPhone() {
    browser.open(file, 390);
    assertThat(text("summary")).isEqualTo(MARKUP);
    assertThat(drawn("document.images.length")).isEqualTo(0L);
    assertThat((Long) drawn("document.documentElement.scrollWidth")).isLessThanOrEqualTo(390);
  }

  private static WebElement find(String id) {
    return browser.driver().findElement(By.id(id));
  }

  /** The value of an expression, once the page has drawn what it was last asked to. */
  private static Object drawn(String expression) {
    return browser
        .driver()
        .executeAsyncScript(
            "requestAnimationFrame(() => setTimeout(() => arguments[0](" + expression + ")))");
  }

  private static String text(String id) {
    return text(id, "textContent");
  }

  private static String text(String id, String property) {
    return (String) drawn("document.getElementById('" + id + "')." + property);
  }

  /** Applies a function to a canvas's pixels in an area, given in shares from its lower left. */
  private static Object ofPixels(String id, double x, double y, double reach, String function) {
    return drawn(
        """
        ((canvas, x, y, reach) => new Uint32Array(canvas.getContext('2d').getImageData(
          (x - reach) * canvas.width, (1 - y) * canvas.height - reach * canvas.width,
          1 + 2 * reach * canvas.width, 1 + 2 * reach * canvas.width).data.buffer)
        )(document.getElementById('%s'), %s, %s, %s).%s"""
            .formatted(id, x, y, reach, function));
  }

  private static int colour(String id, double x, double y) {
    return ((Number) ofPixels(id, x, y, 0, "at(0)")).intValue();
  }

  /** A cell is 0.05 wide. */
  private static boolean whiteNear(String id, double x, double y) {
    return (Boolean) ofPixels(id, x, y, 0.06, "includes(0xffffffff)");
  }

  private static long covered() {
    return (Long) ofPixels("space", 0.5, 0.5, 0.5, "filter(pixel => pixel).length");
  }
}
