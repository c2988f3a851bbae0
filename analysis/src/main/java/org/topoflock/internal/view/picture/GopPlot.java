package org.topoflock.internal.view.picture;

import java.awt.Color;
import java.awt.geom.Line2D;
import java.awt.geom.Path2D;
import java.awt.geom.Rectangle2D;
import org.topoflock.internal.view.History;
import org.topoflock.internal.view.picture.Pen.Tick;

/** Draws a run's GOP over its states, and marks the moments that are shown. */
record GopPlot(History history, Rectangle2D area) {
  static final Color MARK = new Color(0xd55e00);

  void draw(Pen pen) {
    for (History.Span span : history.spans()) {
      double width = x(span.end()) - x(span.start());
      Rectangle2D band =
          new Rectangle2D.Double(x(span.start()), area.getY(), width, area.getHeight());
      pen.fill(band, Color.decode(span.colour()));
      // Parts two states of one colour.
      pen.stroke(band, Color.WHITE, 1);
      if (Pen.width(span.state()) < width) {
        pen.write(span.state(), band.getCenterX(), area.getY() - 7, 0.5);
      }
    }
    Path2D curve = new Path2D.Double();
    curve.moveTo(x(0), y(history.gops().get(0)));
    for (int i = 1; i < history.times().size(); i++) {
      curve.lineTo(x(history.times().get(i)), y(history.gops().get(i)));
    }
    pen.stroke(curve, Pen.INK, 1);
    pen.frame(area);
    pen.axisBelow(area, Tick.between(0, end(), area.getWidth() / 24), "time t");
    pen.axisLeft(
        area,
        Tick.between(history.low(), history.high(), Math.min(6, area.getHeight() / 11)),
        "GOP");
  }

  void mark(Pen pen, double time) {
    pen.stroke(new Line2D.Double(x(time), area.getY(), x(time), area.getMaxY()), MARK, 1);
  }

  /** A run of no duration still needs an axis. */
  private double end() {
    return history.end() > 0 ? history.end() : 1;
  }

  private double x(double time) {
    return area.getX() + area.getWidth() * time / end();
  }

  private double y(double gop) {
    return area.getMaxY()
        - area.getHeight() * (gop - history.low()) / (history.high() - history.low());
  }
}
