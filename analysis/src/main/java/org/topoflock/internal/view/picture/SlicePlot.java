package org.topoflock.internal.view.picture;

import java.awt.Color;
import java.awt.geom.AffineTransform;
import java.awt.geom.Ellipse2D;
import java.awt.geom.Path2D;
import java.awt.geom.Rectangle2D;
import java.util.List;
import java.util.function.IntBinaryOperator;
import java.util.stream.IntStream;
import org.topoflock.internal.input.Decimals;
import org.topoflock.internal.topology.Defects;
import org.topoflock.internal.view.Channel;
import org.topoflock.internal.view.Quantity;
import org.topoflock.internal.view.Scene;
import org.topoflock.internal.view.Slice;
import org.topoflock.internal.view.Voxels;
import org.topoflock.internal.view.Voxels.Voxel;
import org.topoflock.internal.view.picture.Pen.Tick;
import org.topoflock.model.Axis;
import org.topoflock.model.Box;

/**
 * Draws a slice of a scene, and the legend of its colours.
 *
 * @param colours as {@link Quantity#colour}, or as near to it as the medium allows
 */
record SlicePlot(Box box, Slice slice, IntBinaryOperator colours) {
  /** The room that the legend takes with its labels. */
  static final double LEGEND = 76;

  /** A longer box is stretched across, or it would be a line. */
  private static final double LONGEST = 5;

  private static final double ARROWS_APART = 9;
  private static final double WALL = 1.6;

  /** The height of a panel over its width. */
  double aspect() {
    double aspect = box.side(slice.up()) / box.side(slice.across());
    return Math.max(1 / LONGEST, Math.min(LONGEST, aspect));
  }

  String caption(String runId) {
    return "Run "
        + runId
        + ", slice at "
        + slice.normal().key()
        + " = "
        + Decimals.rounded(slice.position(), 4);
  }

  /** Only the first panel of a row needs the labels of the upward axis. */
  void draw(Pen pen, Rectangle2D area, Scene scene, boolean first) {
    Voxels voxels = new Voxels(scene.field());
    Quantity quantity = slice.quantity();
    pen.paint(
        area,
        (across, up) -> {
          Voxel voxel = voxels.at(slice.place(box, across, up));
          return colours.applyAsInt(
              voxel.level(quantity.hue()), quantity.shade().map(voxel::level).orElse(0));
        });
    if (quantity == Quantity.HEADING) {
      arrows(pen, area, voxels);
    }
    pen.frame(area);
    walls(pen, area, scene.field().lattice().walls());
    List<Tick> upwards = ticks(slice.up(), area.getHeight() / 22);
    pen.axisBelow(area, ticks(slice.across(), area.getWidth() / 30), slice.across().key());
    pen.axisLeft(
        area,
        first ? upwards : upwards.stream().map(tick -> new Tick(tick.share(), "")).toList(),
        first ? slice.up().key() : "");
    pen.write("t = " + Decimals.rounded(scene.time(), 6), area.getCenterX(), area.getY() - 7, 0.5);
    for (Defects.Segment segment : scene.defects().orElse(List.of())) {
      if (slice.isPiercedBy(segment)) {
        defect(
            pen,
            area.getX() + area.getWidth() * share(segment, slice.across()),
            area.getMaxY() - area.getHeight() * share(segment, slice.up()));
      }
    }
  }

  /** Draws the legend to the right of x, between two heights. */
  void legend(Pen pen, double x, double top, double bottom) {
    Quantity quantity = slice.quantity();
    boolean shaded = quantity.shade().isPresent();
    Rectangle2D key =
        new Rectangle2D.Double(x + 38, top, shaded ? 26 : 10, bottom - top - (shaded ? 30 : 8));
    pen.paint(key, (across, up) -> colours.applyAsInt(level(up), level(across)));
    pen.frame(key);
    pen.axisLeft(key, ticks(quantity.hue()), quantity.hue().label());
    quantity.shade().ifPresent(shade -> pen.axisBelow(key, ticks(shade), shade.label()));
    defect(pen, x + 28, bottom + (shaded ? 0 : 6));
    pen.write("defect", x + 35, bottom + (shaded ? 0 : 6), 0);
    if (shaded) {
      Color grey = new Color(quantity.colour(Channel.UNKNOWN, Channel.TOP / 2));
      pen.fill(new Rectangle2D.Double(x + 25, bottom + 7, 6, 6), grey);
      pen.write("no order", x + 35, bottom + 10, 0);
    }
  }

  /** Bars just outside the panel, which hide nothing of the layer at a wall. */
  private void walls(Pen pen, Rectangle2D area, List<Axis> walls) {
    if (walls.contains(slice.across())) {
      for (double x : new double[] {area.getX() - WALL, area.getMaxX()}) {
        pen.fill(new Rectangle2D.Double(x, area.getY(), WALL, area.getHeight()), Pen.INK);
      }
    }
    if (walls.contains(slice.up())) {
      for (double y : new double[] {area.getY() - WALL, area.getMaxY()}) {
        pen.fill(new Rectangle2D.Double(area.getX(), y, area.getWidth(), WALL), Pen.INK);
      }
    }
  }

  /** The heading's part in the plane, at full length where it lies in the plane. */
  private void arrows(Pen pen, Rectangle2D area, Voxels voxels) {
    Path2D arrow = new Path2D.Double();
    arrow.moveTo(-0.4, 0);
    arrow.lineTo(0.4, 0);
    arrow.moveTo(0.15, 0.17);
    arrow.lineTo(0.4, 0);
    arrow.lineTo(0.15, -0.17);
    int columns = (int) (area.getWidth() / ARROWS_APART);
    int rows = (int) (area.getHeight() / ARROWS_APART);
    for (int column = 0; column < columns; column++) {
      for (int row = 0; row < rows; row++) {
        double across = (column + 0.5) / columns;
        double up = (row + 0.5) / rows;
        Voxel voxel = voxels.at(slice.place(box, across, up));
        double dx = ARROWS_APART * voxel.attitude().heading(slice.across());
        double dy = -ARROWS_APART * voxel.attitude().heading(slice.up());
        double x = area.getX() + across * area.getWidth();
        double y = area.getMaxY() - up * area.getHeight();
        if (voxel.clear()) {
          pen.stroke(
              new AffineTransform(dx, dy, -dy, dx, x, y).createTransformedShape(arrow),
              voxel.attitude().heading(Axis.Z) < -0.5 ? Color.WHITE : Pen.INK,
              0.5);
        }
      }
    }
  }

  private static void defect(Pen pen, double x, double y) {
    Ellipse2D dot = new Ellipse2D.Double(x - 2.2, y - 2.2, 4.4, 4.4);
    pen.fill(dot, Color.WHITE);
    pen.stroke(dot, Pen.INK, 0.7);
  }

  private double share(Defects.Segment segment, Axis axis) {
    return Slice.start(segment, axis) / box.side(axis);
  }

  private List<Tick> ticks(Axis axis, double mostGaps) {
    return Tick.between(0, box.side(axis), mostGaps);
  }

  private static List<Tick> ticks(Channel channel) {
    List<String> labels = channel.ticks();
    return IntStream.range(0, labels.size())
        .mapToObj(i -> new Tick(i / (labels.size() - 1.0), labels.get(i)))
        .toList();
  }

  private static int level(double share) {
    return (int) Math.round(share * Channel.TOP);
  }
}
