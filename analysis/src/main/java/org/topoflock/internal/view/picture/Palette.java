package org.topoflock.internal.view.picture;

import java.awt.Color;
import java.awt.image.DataBuffer;
import java.awt.image.IndexColorModel;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.IntStream;
import org.topoflock.internal.view.Channel;
import org.topoflock.internal.view.History;
import org.topoflock.internal.view.Quantity;

/**
 * The 256 colours of a film. ImageIO would choose others for each frame, which flickers, and Java2D
 * would dither, which does not compress.
 */
final class Palette {
  /** The index of a pixel that is as in the frame before. */
  static final byte UNCHANGED = 0;

  private static final int HUES = 30;
  private static final int SHADES = 7;
  private static final int GREYS = 24;

  private final Quantity quantity;
  private final int[] colours;
  private final Map<Integer, Byte> nearest = new HashMap<>();

  Palette(Quantity quantity, History history) {
    this.quantity = quantity;
    IntStream scale =
        IntStream.range(0, (Channel.TOP + 1) * SHADES)
            .map(i -> banded(i / SHADES, i % SHADES * Channel.TOP / (SHADES - 1)))
            .distinct();
    IntStream greys = IntStream.range(0, GREYS).map(i -> 0x010101 * (255 * i / (GREYS - 1)));
    IntStream inks =
        IntStream.concat(
            IntStream.of(Pen.INK.getRGB(), GopPlot.MARK.getRGB()),
            history.spans().stream()
                .mapToInt(span -> Color.decode(span.colour()).getRGB())
                .distinct());
    colours =
        IntStream.concat(IntStream.concat(IntStream.of(0), scale), IntStream.concat(greys, inks))
            .toArray();
  }

  /** As {@link Quantity#colour}, in the bands that the palette holds. */
  int banded(int hue, int shade) {
    return quantity.colour(hue == Channel.UNKNOWN ? hue : band(hue, HUES), band(shade, SHADES - 1));
  }

  IndexColorModel model() {
    return new IndexColorModel(
        Byte.SIZE, colours.length, colours, 0, false, UNCHANGED, DataBuffer.TYPE_BYTE);
  }

  byte indexOf(int rgb) {
    return nearest.computeIfAbsent(rgb, this::search);
  }

  private byte search(int rgb) {
    int best = 1;
    for (int i = 2; i < colours.length; i++) {
      best = distance(rgb, colours[i]) < distance(rgb, colours[best]) ? i : best;
    }
    return (byte) best;
  }

  private static int distance(int one, int other) {
    int sum = 0;
    for (int shift = 0; shift < 24; shift += 8) {
      int apart = (one >> shift & 255) - (other >> shift & 255);
      sum += apart * apart;
    }
    return sum;
  }

  private static int band(int level, int steps) {
    return (int) Math.round((double) level * steps / Channel.TOP) * Channel.TOP / steps;
  }
}
