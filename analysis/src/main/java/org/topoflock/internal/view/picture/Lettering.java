package org.topoflock.internal.view.picture;

import java.awt.Shape;
import java.awt.geom.AffineTransform;
import java.awt.geom.Path2D;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Objects;
import org.apache.fontbox.ttf.GlyphData;
import org.apache.fontbox.ttf.TTFParser;
import org.apache.fontbox.ttf.TrueTypeFont;
import org.apache.pdfbox.io.RandomAccessReadBuffer;

/**
 * Text as shapes, from a typeface in the jar. Java's own fonts fail on a machine that has none
 * installed, even if given a file, and would look different on each of the others.
 */
final class Lettering {
  private static final String TYPEFACE =
      "/org/apache/pdfbox/resources/ttf/LiberationSans-Regular.ttf";
  private static final TrueTypeFont FONT = load();

  private Lettering() {}

  /** In units of the type's size, from the start of the baseline, with y upwards. */
  static Shape outline(String text) {
    try {
      Path2D line = new Path2D.Double();
      double unit = 1.0 / FONT.getUnitsPerEm();
      AffineTransform place = AffineTransform.getScaleInstance(unit, unit);
      for (int character : text.codePoints().toArray()) {
        int id = FONT.getUnicodeCmapLookup().getGlyphId(character);
        GlyphData glyph = FONT.getGlyph().getGlyph(id);
        line.append(glyph.getPath().getPathIterator(place), false);
        place.translate(FONT.getAdvanceWidth(id), 0);
      }
      return line;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static TrueTypeFont load() {
    try (InputStream in = Objects.requireNonNull(Lettering.class.getResourceAsStream(TYPEFACE))) {
      return new TTFParser().parse(new RandomAccessReadBuffer(in.readAllBytes()));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
