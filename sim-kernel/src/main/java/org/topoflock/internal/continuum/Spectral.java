package org.topoflock.internal.continuum;

import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;
import org.apache.commons.math3.util.FastMath;
import org.topoflock.model.Axis;
import org.topoflock.model.Mesh;
import org.topoflock.model.Parameters;

/** Fields on a run's meshes, as the Fourier series through their values: cosines between walls. */
record Spectral(Parameters run, Mesh mesh) {
  /** The axes with more than one cell. */
  List<Axis> axes() {
    return Arrays.stream(Axis.values()).filter(axis -> mesh.cells(axis) > 1).toList();
  }

  Spectral on(Mesh other) {
    return new Spectral(run, other);
  }

  /** With the cells of each of its axes doubled in turn, for as long as that is admitted. */
  Spectral finest(Predicate<Mesh> admitted) {
    Mesh finer = mesh;
    for (Axis axis : axes()) {
      Mesh other = finer.with(axis, 2 * finer.cells(axis));
      finer = admitted.test(other) ? other : finer;
    }
    return finer.equals(mesh) ? this : on(finer).finest(admitted);
  }

  Line line(Axis axis) {
    return new Line(mesh, axis, run.isWalled(axis));
  }

  /** A field at the centres of another mesh, whose sides are powers of two. */
  double[] interpolate(double[] field, Mesh onto) {
    return convert(field, onto, false);
  }

  /** The means of a field over the cells of any other mesh. */
  double[] average(double[] field, Mesh onto) {
    return convert(field, onto, true);
  }

  private double[] convert(double[] field, Mesh onto, boolean means) {
    Spectral from = this;
    double[] values = field.clone();
    // Shrinking first saves work.
    for (boolean shrink : List.of(true, false)) {
      for (Axis axis : Axis.values()) {
        int cells = onto.cells(axis);
        if (shrink == cells < mesh.cells(axis) && (means || cells != mesh.cells(axis))) {
          Spectral to = on(from.mesh.with(axis, cells));
          values = from.convert(values, axis, to, means);
          from = to;
        }
      }
    }
    return values;
  }

  private double[] convert(double[] field, Axis axis, Spectral onto, boolean means) {
    Line from = line(axis);
    Line to = onto.line(axis);
    // Means fold the waves that are too short onto longer ones. Interpolation drops them.
    int most = Math.max(0, (means ? from.size : Math.min(from.size, to.size)) / 2 - 1);
    double[] cos = new double[most + 1];
    double[] sin = new double[most + 1];
    for (int waves = 0; waves <= most; waves++) {
      double half = Math.PI * waves / to.size;
      double gain = means ? sinc(half) : to.size < from.size ? fade(waves / (most + 1.0)) : 1;
      // The first cell's centre moves.
      double turn = half - Math.PI * waves / from.size;
      cos[waves] = gain * FastMath.cos(turn) / from.size;
      sin[waves] = gain * FastMath.sin(turn) / from.size;
    }
    double[] result = new double[onto.mesh.cells()];
    double[] circleCos = to.byMode(i -> FastMath.cos(2 * Math.PI * i / to.size));
    double[] circleSin = to.byMode(i -> FastMath.sin(2 * Math.PI * i / to.size));
    double[] values = new double[to.size];
    for (int row = 0; row < from.rows(); row++) {
      from.load(field, row, from.real);
      Arrays.fill(from.imaginary, 0);
      from.toModes();
      Arrays.fill(to.real, 0);
      Arrays.fill(to.imaginary, 0);
      for (int waves = 0; waves <= most; waves++) {
        double x = (waves == 0 ? 1 : 2) * from.real[waves];
        double y = (waves == 0 ? 1 : 2) * from.imaginary[waves];
        to.real[waves % to.size] += x * cos[waves] - y * sin[waves];
        to.imaginary[waves % to.size] += x * sin[waves] + y * cos[waves];
      }
      if (Integer.bitCount(to.size) == 1) {
        to.toValues();
        to.store(to.real, row, result);
      } else {
        Arrays.fill(values, 0);
        for (int mode = 0; mode < Math.min(most + 1, to.size); mode++) {
          for (int i = 0, at = 0; i < to.size; i++, at = (at + mode) % to.size) {
            values[i] += to.real[mode] * circleCos[at] - to.imaginary[mode] * circleSin[at];
          }
        }
        to.store(values, row, result);
      }
    }
    return result;
  }

  private static double sinc(double x) {
    return x == 0 ? 1 : FastMath.sin(x) / x;
  }

  /** A sharp cut would spread the ripples of a jump through the whole box. */
  private static double fade(double share) {
    return FastMath.exp(-36 * FastMath.pow(share, 24));
  }
}
