package org.topoflock.internal.view.page;

import java.nio.ByteBuffer;
import java.util.List;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.topoflock.internal.input.Decimals;
import org.topoflock.internal.topology.Defects;
import org.topoflock.internal.topology.Lattice;
import org.topoflock.internal.view.Channel;
import org.topoflock.internal.view.Scene;
import org.topoflock.internal.view.Slice;
import org.topoflock.internal.view.Voxels;
import org.topoflock.model.Axis;
import org.topoflock.model.Box;
import org.topoflock.model.Mesh;
import org.topoflock.model.Particles;

/**
 * A scene within a number of bytes, as scenes.js reads it. A place is four bytes, which hold ten
 * bits for each axis.
 *
 * @param time as text, since the page's numbers are rounded
 * @param cells of the field as it is shown, along each axis
 * @param field for each cell, with x running fastest, its level in each {@link Channel}
 * @param defectLength null where the scene cannot tell
 * @param defects the two ends of each segment; none if they would take too much room
 * @param particles for each, its place and the level of its roll
 */
record PackedScene(
    String time,
    List<Integer> cells,
    @Nullable Double defectLength,
    ByteBuffer field,
    ByteBuffer defects,
    ByteBuffer particles) {
  private static final int PLACE_BITS = 10;
  private static final int PARTICLE_BYTES = Integer.BYTES + 1;
  private static final int SEGMENT_BYTES = 2 * Integer.BYTES;

  /** The most that the field and the defects take. Particles have the rest. */
  private static final double FIELD_SHARE = 0.6;

  private static final double DEFECT_SHARE = 0.15;

  static PackedScene of(Scene scene, long bytes, int mostParticles) {
    Box box = scene.field().lattice().mesh().box();
    Lattice shown =
        coarsened(scene.field().lattice(), FIELD_SHARE * bytes / Channel.values().length);
    ByteBuffer field = field(new Voxels(scene.field()), shown);
    // Reserved at all times, so that particles do not come and go with the defects.
    long forDefects = (long) (DEFECT_SHARE * bytes);
    long fitting = (bytes - forDefects - field.limit()) / PARTICLE_BYTES;
    Optional<List<Defects.Segment>> segments = scene.defects();
    return new PackedScene(
        Decimals.exact(scene.time()),
        Stream.of(Axis.values()).map(shown::cells).toList(),
        segments.map(all -> all.stream().mapToDouble(Defects.Segment::length).sum()).orElse(null),
        field,
        defects(
            box,
            segments.filter(all -> all.size() <= forDefects / SEGMENT_BYTES).orElse(List.of())),
        scene
            .particles()
            .map(all -> particles(box, all, (int) Math.min(fitting, mostParticles)))
            .orElse(ByteBuffer.allocate(0)));
  }

  private static Lattice coarsened(Lattice fine, double mostCells) {
    Lattice lattice = fine;
    for (double factor = 1; lattice.cells() > Math.max(1, mostCells); factor *= 1.02) {
      lattice =
          new Lattice(
              new Mesh(
                  fine.mesh().box(),
                  (int) Math.ceil(fine.mesh().alongX() / factor),
                  (int) Math.ceil(fine.mesh().alongY() / factor),
                  (int) Math.ceil(fine.mesh().alongZ() / factor)),
              fine.walls());
    }
    return lattice;
  }

  private static ByteBuffer field(Voxels voxels, Lattice lattice) {
    Box box = lattice.mesh().box();
    ByteBuffer bytes = ByteBuffer.allocate(lattice.cells() * Channel.values().length);
    for (int cell = 0; cell < lattice.cells(); cell++) {
      Voxels.Voxel voxel =
          voxels.at(
              lattice.mesh().centre(cell, Axis.X) / box.x(),
              lattice.mesh().centre(cell, Axis.Y) / box.y(),
              lattice.mesh().centre(cell, Axis.Z) / box.z());
      for (Channel channel : Channel.values()) {
        bytes.put((byte) voxel.level(channel));
      }
    }
    return bytes.flip();
  }

  private static ByteBuffer defects(Box box, List<Defects.Segment> segments) {
    ByteBuffer bytes = ByteBuffer.allocate(SEGMENT_BYTES * segments.size());
    for (Defects.Segment segment : segments) {
      bytes.putInt(place(box, axis -> Slice.start(segment, axis)));
      bytes.putInt(
          place(
              box,
              axis ->
                  Slice.start(segment, axis) + (axis == segment.axis() ? segment.length() : 0)));
    }
    return bytes.flip();
  }

  private static ByteBuffer particles(Box box, Particles all, int most) {
    int count = Math.min(most, all.count());
    ByteBuffer bytes = ByteBuffer.allocate(PARTICLE_BYTES * count);
    for (int i = 0; i < count; i++) {
      int particle = i;
      bytes.putInt(place(box, axis -> all.position(particle, axis)));
      bytes.put((byte) Channel.ROLL.level(all.orientation(i), 1));
    }
    return bytes.flip();
  }

  private static int place(Box box, ToDoubleFunction<Axis> coordinate) {
    int packed = 0;
    for (Axis axis : List.of(Axis.Z, Axis.Y, Axis.X)) {
      // Through a float, so that the ends of two segments that meet round alike.
      float share = (float) (coordinate.applyAsDouble(axis) / box.side(axis));
      packed = packed << PLACE_BITS | Math.round(share * ((1 << PLACE_BITS) - 1));
    }
    return packed;
  }
}
