package org.topoflock.internal.view;

import static org.assertj.core.api.Assertions.assertThat;
import static org.topoflock.internal.view.KnownScenes.FLOCK;
import static org.topoflock.internal.view.KnownScenes.HISTORY;
import static org.topoflock.internal.view.KnownScenes.MILL;
import static org.topoflock.internal.view.KnownScenes.PAIR;
import static org.topoflock.internal.view.KnownScenes.SLICE;
import static org.topoflock.internal.view.KnownScenes.apart;

import java.awt.Rectangle;
import java.awt.image.BufferedImage;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import javax.imageio.ImageIO;
import javax.imageio.ImageReader;
import javax.imageio.stream.MemoryCacheImageInputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.topoflock.internal.view.page.Page;
import org.topoflock.internal.view.picture.Figure;
import org.topoflock.internal.view.picture.Film;

class PicturesTest {
  private static final int WIDTH = 960;

  @ParameterizedTest
  @EnumSource(names = {"ROLL", "HEADING"})
  void theColoursOfAnAngleCloseUpWithNoEdgeAndRepeatNowhereElse(Quantity quantity) {
    int[] circle =
        IntStream.rangeClosed(0, Channel.TOP)
            .map(i -> quantity.colour(i, Channel.TOP / 2))
            .toArray();
    assertThat(circle[Channel.TOP]).isEqualTo(circle[0]);
    for (int i = 0; i < Channel.TOP; i++) {
      assertThat(apart(circle[i], circle[i + 1])).isLessThan(25);
      for (int ahead = Channel.TOP / 8; ahead <= Channel.TOP / 2; ahead++) {
        assertThat(apart(circle[i], circle[(i + ahead) % Channel.TOP])).isGreaterThan(25);
      }
    }
  }

  @Test
  void aMillHasTheColoursThatTheLegendGivesItsRolls() throws IOException {
    BufferedImage picture = still(SLICE, MILL);
    Rectangle panel = colouredArea(picture, 0);
    Rectangle legend = colouredArea(picture, panel.x + panel.width + 2);
    assertThat((double) panel.height / panel.width).isBetween(1.95, 2.05);
    for (double up = 0.1; up < 1; up += 0.2) {
      // The density's noise changes the lightness. A tenth of a turn changes a colour by over 40.
      assertThat(apart(at(picture, panel, 0.5, up), at(picture, legend, 0.5, up))).isLessThan(25);
    }
  }

  @Test
  void defectsAreDottedWhereTheyPierceTheSlice() throws IOException {
    BufferedImage picture = still(SLICE, PAIR);
    Rectangle panel = colouredArea(picture, 0);
    int[] dotted = new int[KnownScenes.CORES.length];
    for (double x = 0.02; x < 0.98; x += 0.01) {
      for (double z = 0.02; z < 1.98; z += 0.01) {
        if (at(picture, panel, x, z / 2) == -1) {
          int core = x < 0.5 ? 0 : 1;
          // A cell is 0.05 wide.
          assertThat(Math.hypot(x - KnownScenes.CORES[core][0], z - KnownScenes.CORES[core][1]))
              .isLessThan(0.08);
          dotted[core]++;
        }
      }
    }
    assertThat(dotted).doesNotContain(0);
  }

  @Test
  void aStripHasAPanelForEachMomentInOrder() throws IOException {
    BufferedImage strip = png(written(new Figure(HISTORY, SLICE, 2, WIDTH), MILL, FLOCK));
    Rectangle mill = colouredArea(strip, 0);
    Rectangle flock = colouredArea(strip, mill.x + mill.width + 2);
    // The mill's roll is the flock's halfway up, and only there.
    assertThat(apart(at(strip, mill, 0.5, 0.5), at(strip, flock, 0.5, 0.1))).isLessThan(25);
    assertThat(apart(at(strip, mill, 0.5, 0.1), at(strip, flock, 0.5, 0.1))).isGreaterThan(100);
  }

  @ParameterizedTest
  @EnumSource
  void aFilmThatIsPlayedToItsEndShowsItsLastMomentAlone(Quantity quantity) throws IOException {
    Slice slice = new Slice(SLICE.normal(), SLICE.position(), quantity);
    List<BufferedImage> frames = gif(written(new Film(HISTORY, slice, 3, 480), MILL, PAIR, FLOCK));
    assertThat(frames).hasSize(3);
    BufferedImage screen = new BufferedImage(480, 270, BufferedImage.TYPE_INT_RGB);
    frames.forEach(frame -> screen.createGraphics().drawImage(frame, 0, 0, null));
    int[] played = pixels(screen);
    int[] alone = pixels(gif(written(new Film(HISTORY, slice, 1, 480), FLOCK)).get(0));
    assertThat(Arrays.mismatch(played, alone)).isEqualTo(-1);
    int[] exact = pixels(png(written(new Figure(HISTORY, slice, 1, 480), FLOCK)));
    assertThat(
            IntStream.range(0, exact.length)
                .map(i -> apart(exact[i], played[i]))
                .average()
                .orElseThrow())
        .as("what 256 colours cost")
        .isLessThan(4);
  }

  @Test
  void aPageOfTheMostMomentsStaysUnder25Megabytes() throws IOException {
    Scene[] scenes = new Scene[1002];
    Arrays.fill(scenes, PAIR);
    byte[] page = written(new Page(HISTORY, SLICE, scenes.length, "", Integer.MAX_VALUE), scenes);
    assertThat(page.length).isBetween(15_000_000, 25_000_000);
  }

  private static BufferedImage still(Slice slice, Scene scene) throws IOException {
    return png(written(new Figure(HISTORY, slice, 1, WIDTH), scene));
  }

  private static byte[] written(Medium medium, Scene... scenes) throws IOException {
    Arrays.stream(scenes).forEach(medium::add);
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    medium.writeTo(out);
    return out.toByteArray();
  }

  private static BufferedImage png(byte[] file) throws IOException {
    return ImageIO.read(new ByteArrayInputStream(file));
  }

  private static List<BufferedImage> gif(byte[] file) throws IOException {
    ImageReader reader = ImageIO.getImageReadersByFormatName("gif").next();
    reader.setInput(new MemoryCacheImageInputStream(new ByteArrayInputStream(file)));
    BufferedImage[] frames = new BufferedImage[reader.getNumImages(true)];
    for (int i = 0; i < frames.length; i++) {
      frames[i] = reader.read(i);
    }
    return List.of(frames);
  }

  private static int[] pixels(BufferedImage image) {
    return image.getRGB(0, 0, image.getWidth(), image.getHeight(), null, 0, image.getWidth());
  }

  /** The first block of over 30 pixels without white that a high row meets, going right from x. */
  private static Rectangle colouredArea(BufferedImage image, int x) {
    int row = 100;
    int left = x;
    int right = x;
    while (right - left < 30) {
      left = right + 1;
      right = left;
      while (image.getRGB(right, row) != -1) {
        right++;
      }
    }
    // Ticks stand at the ends and in the middle.
    int column = left + (right - left) / 7;
    int top = row;
    int bottom = row;
    while (image.getRGB(column, top - 1) != -1) {
      top--;
    }
    while (image.getRGB(column, bottom) != -1) {
      bottom++;
    }
    return new Rectangle(left, top, right - left, bottom - top);
  }

  private static int at(BufferedImage image, Rectangle area, double across, double up) {
    return image.getRGB(
        (int) (area.x + across * area.width), (int) (area.y + (1 - up) * area.height));
  }
}
