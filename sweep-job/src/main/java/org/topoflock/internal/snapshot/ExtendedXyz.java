package org.topoflock.internal.snapshot;

import java.io.IOException;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.topoflock.internal.store.snapshots.Frame;
import org.topoflock.model.Axis;
import org.topoflock.model.Box;
import org.topoflock.model.Particles;
import org.topoflock.model.Quaternion;

/** Writes snapshots under the column names that OVITO maps to its own properties. */
final class ExtendedXyz {
  private static final String PROPERTIES =
      "species:S:1:pos:R:3:id:I:1:orientation:R:4:velo:R:3:roll:R:1:radius:R:1";

  /**
   * The drawn radius, as a fraction of the mean spacing. OVITO's default would exceed the usual
   * box.
   */
  private static final double RADIUS_SHARE = 0.2;

  private ExtendedXyz() {}

  /** Appends one frame, in single precision, which is all that a picture needs. */
  public static void write(Frame frame, Appendable out) throws IOException {
    Frame.Header header = frame.header();
    Box box = header.box();
    String pbc =
        Stream.of(Axis.values())
            .map(axis -> header.walls().contains(axis) ? "F" : "T")
            .collect(Collectors.joining(" "));
    out.append(header.count() + "\n")
        .append(
            "Lattice=\"" + box.x() + " 0.0 0.0 0.0 " + box.y() + " 0.0 0.0 0.0 " + box.z() + "\"")
        .append(" Properties=" + PROPERTIES + " Time=" + header.time() + " pbc=\"" + pbc + "\"\n");
    float radius = (float) (RADIUS_SHARE * Math.cbrt(box.volume() / header.count()));
    String ending = " " + radius + "\n";
    Particles particles = frame.particles();
    StringBuilder line = new StringBuilder();
    for (int row = 0; row < header.count(); row++) {
      line.setLength(0);
      // X is the element symbol for something that is no atom.
      line.append('X');
      for (Axis axis : Axis.values()) {
        double position = particles.position(row, axis);
        add(line, header.walls().contains(axis) ? within(position, box.side(axis)) : position);
      }
      line.append(' ').append(frame.id(row));
      Quaternion q = particles.orientation(row).normalized();
      // OVITO puts the scalar part last.
      add(line, q.x(), q.y(), q.z(), q.w());
      for (Axis axis : Axis.values()) {
        add(line, header.speed() * q.heading(axis));
      }
      add(line, q.roll());
      out.append(line.append(ending));
    }
  }

  /** Rounding to a float, and that to its shortest digits, must not carry it through the wall. */
  private static double within(double position, double side) {
    return Math.min(position, Math.nextDown((float) side));
  }

  private static void add(StringBuilder line, double... values) {
    for (double value : values) {
      line.append(' ').append((float) value);
    }
  }
}
