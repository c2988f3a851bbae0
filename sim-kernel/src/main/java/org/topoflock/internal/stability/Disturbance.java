package org.topoflock.internal.stability;

import java.io.Serializable;
import java.util.Comparator;
import org.apache.commons.math3.geometry.euclidean.threed.Vector3D;
import org.topoflock.model.Box;

/**
 * A wave that fits the box, in turns along each side. k and −k are one real wave, so the first
 * component that is not zero is made positive.
 */
public record Disturbance(int x, int y, int z) implements Serializable {
  /** Fewest turns first. Among equals x comes before y and z, and plus before minus. */
  public static final Comparator<Disturbance> ORDER =
      Comparator.<Disturbance>comparingInt(k -> k.x + Math.abs(k.y) + Math.abs(k.z))
          .thenComparingInt(k -> -k.x)
          .thenComparingInt(k -> -k.y)
          .thenComparingInt(k -> -k.z);

  public Disturbance {
    if ((x != 0 ? x : y != 0 ? y : z) < 0) {
      x = -x;
      y = -y;
      z = -z;
    }
  }

  Vector3D vector(Box box) {
    return new Vector3D(x / box.x(), y / box.y(), z / box.z()).scalarMultiply(2 * Math.PI);
  }

  boolean isUniform() {
    return x == 0 && y == 0 && z == 0;
  }

  @Override
  public String toString() {
    return "[" + x + " " + y + " " + z + "]";
  }
}
