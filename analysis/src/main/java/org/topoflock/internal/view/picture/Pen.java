package org.topoflock.internal.view.picture;

import java.awt.BasicStroke;
import java.awt.Color;
import java.awt.Graphics2D;
import java.awt.RenderingHints;
import java.awt.Shape;
import java.awt.geom.AffineTransform;
import java.awt.geom.Line2D;
import java.awt.geom.Rectangle2D;
import java.awt.image.BufferedImage;
import java.util.List;
import org.topoflock.internal.input.Decimals;
import org.topoflock.internal.view.RoundSteps;

/** Draws lines, text and axes on a white sheet, whose lengths are in points. */
final class Pen {
  static final Color INK = new Color(0x1d2733);
  static final double TEXT = 8;
  private static final double TICK = 2.5;
  private static final double THIN = 0.5;

  /** A label on an axis, at a share of its length. */
  record Tick(double share, String label) {
    static List<Tick> between(double start, double end, double mostGaps) {
      return RoundSteps.between(start, end, mostGaps).stream()
          .map(value -> new Tick((value - start) / (end - start), Decimals.rounded(value, 6)))
          .toList();
    }
  }

  /** Gives 0xRRGGBB for a place in an area, in shares of its sides from the lower left. */
  interface Pattern {
    int colour(double across, double up);
  }

  private final BufferedImage sheet;
  private final Graphics2D graphics;
  private final double scale;

  Pen(double width, double height, double pixelsPerPoint) {
    scale = pixelsPerPoint;
    sheet = new BufferedImage(pixels(width), pixels(height), BufferedImage.TYPE_INT_RGB);
    graphics = sheet.createGraphics();
    graphics.setBackground(Color.WHITE);
    graphics.clearRect(0, 0, sheet.getWidth(), sheet.getHeight());
    graphics.scale(scale, scale);
    graphics.setRenderingHint(RenderingHints.KEY_ANTIALIASING, RenderingHints.VALUE_ANTIALIAS_ON);
    graphics.setRenderingHint(RenderingHints.KEY_STROKE_CONTROL, RenderingHints.VALUE_STROKE_PURE);
  }

  BufferedImage sheet() {
    return sheet;
  }

  void fill(Shape shape, Color colour) {
    graphics.setColor(colour);
    graphics.fill(shape);
  }

  void stroke(Shape shape, Color colour, double width) {
    graphics.setColor(colour);
    graphics.setStroke(
        new BasicStroke((float) width, BasicStroke.CAP_BUTT, BasicStroke.JOIN_ROUND));
    graphics.draw(shape);
  }

  void paint(Rectangle2D area, Pattern pattern) {
    int left = pixels(area.getMinX());
    int bottom = pixels(area.getMaxY());
    int width = pixels(area.getMaxX()) - left;
    int height = bottom - pixels(area.getMinY());
    for (int row = 0; row < height; row++) {
      for (int column = 0; column < width; column++) {
        int rgb = pattern.colour((column + 0.5) / width, (row + 0.5) / height);
        sheet.setRGB(left + column, bottom - 1 - row, rgb);
      }
    }
  }

  /** Writes text with its middle at the height y, and a share of its width to the left of x. */
  void write(String text, double x, double y, double share) {
    write(text, AffineTransform.getTranslateInstance(x, y), share);
  }

  void writeUpwards(String text, double x, double y) {
    write(text, new AffineTransform(0, -1, 1, 0, x, y), 0.5);
  }

  static double width(String text) {
    return TEXT * Lettering.outline(text).getBounds2D().getMaxX();
  }

  void frame(Rectangle2D area) {
    stroke(area, INK, THIN);
  }

  void axisBelow(Rectangle2D area, List<Tick> ticks, String name) {
    double y = area.getMaxY();
    for (Tick tick : ticks) {
      double x = area.getX() + tick.share * area.getWidth();
      stroke(new Line2D.Double(x, y, x, y + TICK), INK, THIN);
      write(tick.label, x, y + TICK + 5.5, 0.5);
    }
    write(name, area.getCenterX(), y + TICK + 15, 0.5);
  }

  void axisLeft(Rectangle2D area, List<Tick> ticks, String name) {
    double x = area.getX();
    double widest = 0;
    for (Tick tick : ticks) {
      double y = area.getMaxY() - tick.share * area.getHeight();
      stroke(new Line2D.Double(x, y, x - TICK, y), INK, THIN);
      write(tick.label, x - TICK - 2, y, 1);
      widest = Math.max(widest, width(tick.label));
    }
    writeUpwards(name, x - TICK - widest - 9, area.getCenterY());
  }

  private void write(String text, AffineTransform place, double share) {
    place.translate(-share * width(text), 0.35 * TEXT);
    place.scale(TEXT, -TEXT);
    fill(place.createTransformedShape(Lettering.outline(text)), INK);
  }

  private int pixels(double points) {
    return (int) Math.round(points * scale);
  }
}
