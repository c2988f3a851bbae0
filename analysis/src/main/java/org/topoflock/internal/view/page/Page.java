package org.topoflock.internal.view.page;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.topoflock.internal.report.PageTemplate;
import org.topoflock.internal.view.Channel;
import org.topoflock.internal.view.History;
import org.topoflock.internal.view.Medium;
import org.topoflock.internal.view.Quantity;
import org.topoflock.internal.view.Scene;
import org.topoflock.internal.view.Slice;

/** The page that plays a run. Its scenes share a fixed size, so fewer of them have more detail. */
public final class Page implements Medium {
  private static final long MOST_BYTES = 24_000_000;

  /** For a scene's names and numbers. */
  private static final int BYTES_BESIDE_A_SCENE = 200;

  /** Four levels of a shade have one colour. */
  private static final int SHADES = 64;

  private static final PageTemplate TEMPLATE =
      new PageTemplate(
          Page.class,
          "view.html",
          List.of(
              "/org/topoflock/internal/report/page.js",
              "scenes.js",
              "box.js",
              "slice.js",
              "timeline.js",
              "player.js"));

  private record Scale(int index, String label, List<String> ticks) {
    static Scale of(Channel channel) {
      return new Scale(
          List.of(Channel.values()).indexOf(channel), channel.label(), channel.ticks());
    }
  }

  /**
   * How a quantity is coloured.
   *
   * @param colours red, green and blue for each level of the hue, in a row for each shade
   */
  private record Key(String name, Scale hue, @Nullable Scale shade, ByteBuffer colours) {
    static Key of(Quantity quantity) {
      ByteBuffer colours = ByteBuffer.allocate(3 * 256 * SHADES);
      for (int i = 0; colours.hasRemaining(); i++) {
        int rgb = quantity.colour(i % 256, i / 256 * Channel.TOP / (SHADES - 1));
        colours.put((byte) (rgb >> 16)).putShort((short) rgb);
      }
      return new Key(
          quantity.key(),
          Scale.of(quantity.hue()),
          quantity.shade().map(Scale::of).orElse(null),
          colours.flip());
    }
  }

  private record Data(History history, Slice slice, List<Key> keys, List<PackedScene> scenes) {}

  private final Data data;
  private final Map<String, String> texts;
  private final long bytesAScene;
  private final int particles;

  /**
   * Starts a page that opens on a slice.
   *
   * @param about the run's parameters, and where its scenes are from
   * @param particles the most to draw
   */
  public Page(History history, Slice slice, int moments, String about, int particles)
      throws IOException {
    this.particles = particles;
    texts = Map.of("about", about);
    data =
        new Data(
            history, slice, Stream.of(Quantity.values()).map(Key::of).toList(), new ArrayList<>());
    // Base64 makes four characters of three bytes.
    bytesAScene = ((MOST_BYTES - html().length) / moments - BYTES_BESIDE_A_SCENE) * 3 / 4;
  }

  @Override
  public void add(Scene scene) {
    data.scenes.add(PackedScene.of(scene, bytesAScene, particles));
  }

  @Override
  public void writeTo(OutputStream out) throws IOException {
    out.write(html());
  }

  private byte[] html() throws IOException {
    return TEMPLATE.filled(data, texts).getBytes(UTF_8);
  }
}
