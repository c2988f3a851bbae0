package org.topoflock.internal.initial;

import org.topoflock.model.Axis;

/** One place in the box. */
record Place(double x, double y, double z) {
  Place moved(Axis axis, double by) {
    return new Place(
        axis == Axis.X ? x + by : x, axis == Axis.Y ? y + by : y, axis == Axis.Z ? z + by : z);
  }
}
