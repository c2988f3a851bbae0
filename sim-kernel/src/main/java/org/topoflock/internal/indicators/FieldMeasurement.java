package org.topoflock.internal.indicators;

import java.util.Arrays;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.topoflock.model.Axis;
import org.topoflock.model.Distribution;
import org.topoflock.model.Mesh;
import org.topoflock.model.Parameter;
import org.topoflock.model.Parameters;

/** The indicators at N = ∞, from the sums that very many particles would be expected to give. */
public final class FieldMeasurement {
  private static final int PARTICLES = Integer.MAX_VALUE;

  /** Of the mean density. What a field holds in a thinner slice may be ripples from elsewhere. */
  private static final double EMPTY = 1e-3;

  private FieldMeasurement() {}

  public static Measurement.Result of(
      Parameters run, double time, Distribution swarm, @Nullable Direction lastReference) {
    TwistGrid twist = TwistGrid.empty(run);
    Measurement sums = new Measurement(run, 0, twist, twist.sums);
    double[][] moments = swarm.moments(swarm.mesh());
    for (int row = 0, entry = 0; row < 4; row++) {
      for (int column = row; column < 4; column++, entry++) {
        sums.moments[row][column] =
            PARTICLES * Arrays.stream(moments[entry]).average().orElseThrow();
        sums.moments[column][row] = sums.moments[row][column];
      }
    }
    addFrames(swarm, moments, twist.mesh(run.box()), twist.sums);
    addRolls(swarm, (int) run.get(Parameter.SLICES), sums);
    return sums.finish(time, PARTICLES, lastReference);
  }

  private static void addFrames(Distribution swarm, double[][] m, Mesh bins, double[] sums) {
    double[][] axes = new double[TwistGrid.COMPONENTS][m[0].length];
    for (int cell = 0; cell < m[0].length; cell++) {
      axes[0][cell] = 2 * (m[5][cell] - m[3][cell]);
      axes[1][cell] = m[0][cell] - m[4][cell] + m[7][cell] - m[9][cell];
      axes[2][cell] = 2 * (m[8][cell] + m[1][cell]);
      axes[3][cell] = 2 * (m[6][cell] + m[2][cell]);
      axes[4][cell] = 2 * (m[8][cell] - m[1][cell]);
      axes[5][cell] = m[0][cell] - m[4][cell] - m[7][cell] + m[9][cell];
    }
    for (int component = 0; component < axes.length; component++) {
      double[] means = swarm.average(axes[component], bins);
      for (int bin = 0; bin < means.length; bin++) {
        sums[axes.length * bin + component] = means[bin] * PARTICLES / means.length;
      }
    }
  }

  private static void addRolls(Distribution swarm, int slices, Measurement sums) {
    double[][] rolls = new double[3][swarm.mesh().cells()];
    swarm.forEachHeading(
        (frame, mass, cos, sin) -> {
          for (int cell = 0; cell < mass.length; cell++) {
            rolls[0][cell] += mass[cell];
            rolls[1][cell] += cos[cell];
            rolls[2][cell] += sin[cell];
          }
        });
    for (Axis axis : Axis.values()) {
      Mesh layers = new Mesh(swarm.mesh().box(), 1, 1, 1).with(axis, slices);
      double[][] means =
          Stream.of(rolls).map(each -> swarm.average(each, layers)).toArray(double[][]::new);
      for (int slice = 0; slice < slices; slice++) {
        double cos = means[1][slice];
        double sin = means[2][slice];
        double mass = Math.max(means[0][slice], Math.sqrt(cos * cos + sin * sin));
        if (means[0][slice] > EMPTY) {
          double count = (double) PARTICLES / slices;
          sums.slices(axis).set(slice, count * cos, count * sin, count * mass);
        }
      }
    }
  }
}
