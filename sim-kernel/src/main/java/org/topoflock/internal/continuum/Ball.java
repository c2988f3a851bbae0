package org.topoflock.internal.continuum;

import java.util.Arrays;
import java.util.List;
import org.apache.commons.math3.util.FastMath;
import org.topoflock.model.Axis;
import org.topoflock.model.Box;
import org.topoflock.model.Mesh;
import org.topoflock.model.Parameters;

/** The mean of a field over the ball of radius R. Beyond a wall the field is zero. */
final class Ball {
  private final Mesh mesh;
  private final Cores cores;
  private final List<Axis> axes;

  /** The mesh with an empty copy of the box behind each pair of walls, which makes it periodic. */
  private final Mesh padded;

  private final double[] gains;
  private final double[] inside;

  Ball(Spectral space, Cores cores) {
    Parameters run = space.run();
    mesh = space.mesh();
    axes = space.axes();
    this.cores = cores;
    int x = run.isWalled(Axis.X) ? 2 : 1;
    int y = run.isWalled(Axis.Y) ? 2 : 1;
    int z = run.isWalled(Axis.Z) ? 2 : 1;
    Box box = new Box(x * run.box().x(), y * run.box().y(), z * run.box().z());
    padded = new Mesh(box, x * mesh.alongX(), y * mesh.alongY(), z * mesh.alongZ());
    gains = new double[padded.cells()];
    for (Axis axis : axes) {
      Line line = new Line(padded, axis, false);
      for (int mode = 0; mode < gains.length; mode++) {
        double k = line.waveNumber(mode / padded.stride(axis) % line.size);
        gains[mode] += k * k;
      }
    }
    Arrays.setAll(gains, at -> transform(Math.sqrt(gains[at]) * run.radius()) / gains.length);
    double[] ones = new double[mesh.cells()];
    Arrays.fill(ones, 1);
    inside = means(new double[][] {ones, ones})[0];
  }

  /** The share of each cell's ball that no wall cuts off. */
  double[] insideTheBox() {
    return inside;
  }

  /** Takes an even number of fields. */
  double[][] means(double[][] fields) {
    double[][] means = new double[fields.length][mesh.cells()];
    double[] real = new double[gains.length];
    double[] imaginary = new double[gains.length];
    for (int field = 0; field < fields.length; field += 2) {
      Arrays.fill(real, 0);
      Arrays.fill(imaginary, 0);
      copy(fields[field], mesh, real, padded);
      copy(fields[field + 1], mesh, imaginary, padded);
      transform(real, imaginary);
      for (int mode = 0; mode < gains.length; mode++) {
        real[mode] *= gains[mode];
        imaginary[mode] *= gains[mode];
      }
      transform(imaginary, real);
      copy(real, padded, means[field], mesh);
      copy(imaginary, padded, means[field + 1], mesh);
    }
    return means;
  }

  private void copy(double[] from, Mesh fromMesh, double[] to, Mesh toMesh) {
    for (int z = 0; z < mesh.alongZ(); z++) {
      for (int y = 0; y < mesh.alongY(); y++) {
        int start = (z * fromMesh.alongY() + y) * fromMesh.alongX();
        System.arraycopy(
            from, start, to, (z * toMesh.alongY() + y) * toMesh.alongX(), mesh.alongX());
      }
    }
  }

  private void transform(double[] real, double[] imaginary) {
    for (Axis axis : axes) {
      cores.split(
          padded.cells() / padded.cells(axis),
          padded.cells(axis),
          (from, to) -> {
            Line line = new Line(padded, axis, false);
            for (int row = from; row < to; row++) {
              line.load(real, row, line.real);
              line.load(imaginary, row, line.imaginary);
              line.toModes();
              line.store(line.real, row, real);
              line.store(line.imaginary, row, imaginary);
            }
          });
    }
  }

  /** The ball's Fourier transform, at kR. */
  private static double transform(double x) {
    return x < 0.03
        ? 1 - x * x / 10 + x * x * x * x / 280
        : 3 * (FastMath.sin(x) - x * FastMath.cos(x)) / (x * x * x);
  }
}
