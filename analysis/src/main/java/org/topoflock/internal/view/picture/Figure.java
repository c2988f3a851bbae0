package org.topoflock.internal.view.picture;

import java.awt.geom.Rectangle2D;
import java.awt.image.BufferedImage;
import java.io.IOException;
import java.io.OutputStream;
import java.util.List;
import java.util.Map;
import javax.imageio.IIOImage;
import javax.imageio.ImageIO;
import javax.imageio.ImageWriter;
import javax.imageio.stream.ImageOutputStream;
import javax.imageio.stream.MemoryCacheImageOutputStream;
import org.topoflock.internal.view.History;
import org.topoflock.internal.view.Medium;
import org.topoflock.internal.view.Scene;
import org.topoflock.internal.view.Slice;

/** A PNG as wide as a journal's page: a strip of moments over the run's GOP, or one beside it. */
public final class Figure implements Medium {
  private static final double METRES_WIDE = 0.18;
  private static final double WIDTH = 510;
  private static final double LEFT = 36;
  private static final double TOP = 34;
  private static final double ROOM = WIDTH - LEFT - SlicePlot.LEGEND - 12;
  private static final double GAP = 10;
  private static final double BETWEEN_ROWS = 38;
  private static final double TALLEST = 170;
  private static final double LEAST_LEGEND = 90;
  private static final double GOP_HEIGHT = 56;

  private final History history;
  private final SlicePlot plot;
  private final int moments;
  private final int columns;
  private final double width;
  private final Pen pen;
  private final GopPlot gop;
  private BufferedImage picture;
  private int drawn;

  public Figure(History history, Slice slice, int moments, int pixelsWide) {
    this.history = history;
    this.moments = moments;
    plot = new SlicePlot(history.box(), slice, slice.quantity()::colour);
    double mostColumns = plot.aspect() >= 2 ? 9 : plot.aspect() >= 1 ? 5 : 3;
    double rows = Math.ceil(moments / mostColumns);
    columns = (int) Math.ceil(moments / rows);
    width = Math.min((ROOM + GAP) / columns - GAP, TALLEST / plot.aspect());
    double bottom = TOP + Math.max(LEAST_LEGEND, rows * rowHeight() - BETWEEN_ROWS);
    double gopTop = bottom + BETWEEN_ROWS + 4;
    pen = new Pen(WIDTH, gopTop + GOP_HEIGHT + 26, pixelsWide / WIDTH);
    pen.write(plot.caption(history.id()), 8, 10, 0);
    plot.legend(pen, LEFT + ROOM + 4, TOP, Math.min(bottom, TOP + TALLEST) + 8);
    gop = new GopPlot(history, new Rectangle2D.Double(LEFT, gopTop, WIDTH - LEFT - 12, GOP_HEIGHT));
    gop.draw(pen);
    picture = pen.sheet();
  }

  @Override
  public void add(Scene scene) {
    if (moments == 1) {
      picture = Slide.draw(history, plot, scene, picture.getWidth());
      return;
    }
    int row = drawn / columns;
    int column = drawn++ % columns;
    Rectangle2D panel =
        new Rectangle2D.Double(
            LEFT + column * (width + GAP), TOP + row * rowHeight(), width, width * plot.aspect());
    plot.draw(pen, panel, scene, column == 0);
    gop.mark(pen, scene.time());
  }

  @Override
  public void writeTo(OutputStream out) throws IOException {
    ImageWriter writer = ImageIO.getImageWritersByFormatName("png").next();
    String perMetre = String.valueOf(Math.round(picture.getWidth() / METRES_WIDE));
    Map<String, String> size =
        Map.of(
            "pixelsPerUnitXAxis",
            perMetre,
            "pixelsPerUnitYAxis",
            perMetre,
            "unitSpecifier",
            "meter");
    try (ImageOutputStream stream = new MemoryCacheImageOutputStream(out)) {
      writer.setOutput(stream);
      writer.write(
          new IIOImage(
              picture, null, Metadata.of(writer, picture, List.of(Metadata.node("pHYs", size)))));
    }
  }

  private double rowHeight() {
    return width * plot.aspect() + BETWEEN_ROWS;
  }
}
