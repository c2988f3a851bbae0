package org.topoflock.internal.view.picture;

import java.awt.geom.Rectangle2D;
import java.awt.image.BufferedImage;
import org.topoflock.internal.view.History;
import org.topoflock.internal.view.Scene;

/** Lays out one moment beside the run's GOP, in the shape of a slide. */
final class Slide {
  private static final double WIDTH = 480;
  private static final double HEIGHT = 270;
  private static final double LEFT = 36;
  private static final double TOP = 34;
  private static final double TALLEST = 208;
  private static final double WIDEST = 208;

  private Slide() {}

  static BufferedImage draw(History history, SlicePlot plot, Scene scene, int pixelsWide) {
    Pen pen = new Pen(WIDTH, HEIGHT, pixelsWide / WIDTH);
    pen.write(plot.caption(history.id()), 8, 10, 0);
    double width = Math.min(WIDEST, TALLEST / plot.aspect());
    double height = width * plot.aspect();
    Rectangle2D panel = new Rectangle2D.Double(LEFT, TOP + (TALLEST - height) / 2, width, height);
    plot.draw(pen, panel, scene, true);
    plot.legend(pen, panel.getMaxX() + 4, TOP, TOP + TALLEST);
    double left = panel.getMaxX() + SlicePlot.LEGEND + 38;
    GopPlot gop =
        new GopPlot(history, new Rectangle2D.Double(left, TOP, WIDTH - 12 - left, TALLEST));
    gop.draw(pen);
    gop.mark(pen, scene.time());
    return pen.sheet();
  }
}
