package org.topoflock.internal.continuum;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.apache.commons.math3.util.FastMath;
import org.topoflock.model.Axis;

/**
 * Moves each heading's fields along it, exactly. Between walls a heading and its mirror image are
 * the two halves of one periodic line.
 */
final class FreeFlight {
  private final Spectral space;
  private final Headings headings;
  private final List<int[]> families;

  FreeFlight(Spectral space, Headings headings) {
    this.space = space;
    this.headings = headings;
    List<Axis> walls = space.axes().stream().filter(space.run()::isWalled).toList();
    families =
        IntStream.range(0, headings.count())
            .filter(h -> walls.stream().allMatch(wall -> headings.mirror(h, wall) > h))
            .mapToObj(h -> familyOf(h, walls))
            .toList();
  }

  /** The sets of headings that bounces turn into each other. */
  List<int[]> families() {
    return families;
  }

  /** Flies one family for a time, in place. */
  void fly(int[] family, IntFunction<double[][]> fields, double time) {
    for (Axis axis : time == 0 ? List.<Axis>of() : space.axes()) {
      Line line = space.line(axis);
      for (int h : family) {
        int back = space.run().isWalled(axis) ? headings.mirror(h, axis) : h;
        if (back >= h) {
          double distance = space.run().speed() * time * headings.frame(h).heading(axis);
          double roll = back == h ? 0 : headings.rollOfBounce(h, axis);
          shift(line, fields.apply(h), fields.apply(back), distance, roll);
        }
      }
    }
  }

  private static void shift(
      Line line, double[][] there, double[][] back, double distance, double rollOfBounce) {
    double[] real = new double[line.size];
    double[] imaginary = new double[line.size];
    double stepCos = FastMath.cos(line.waveNumber(1) * distance);
    double stepSin = -FastMath.sin(line.waveNumber(1) * distance);
    // The shortest wave has no direction, and is dropped.
    real[0] = 1;
    for (int mode = 1; mode < line.size / 2; mode++) {
      real[mode] = real[mode - 1] * stepCos - imaginary[mode - 1] * stepSin;
      imaginary[mode] = real[mode - 1] * stepSin + imaginary[mode - 1] * stepCos;
      real[line.size - mode] = real[mode];
      imaginary[line.size - mode] = -imaginary[mode];
    }
    for (int row = 0; row < line.rows(); row += 2) {
      boolean paired = row + 1 < line.rows();
      line.load(there[0], back[0], row, line.real);
      if (paired) {
        line.load(there[0], back[0], row + 1, line.imaginary);
      } else {
        Arrays.fill(line.imaginary, 0);
      }
      line.filter(real, imaginary);
      line.store(line.real, row, there[0], back[0]);
      if (paired) {
        line.store(line.imaginary, row + 1, there[0], back[0]);
      }
    }
    double cos = FastMath.cos(rollOfBounce);
    double sin = FastMath.sin(rollOfBounce);
    for (int row = 0; row < line.rows(); row++) {
      line.load(there[1], back[1], row, line.real);
      line.load(there[2], back[2], row, line.imaginary);
      line.turnBack(cos, -sin);
      line.filter(real, imaginary);
      line.turnBack(cos, sin);
      line.store(line.real, row, there[1], back[1]);
      line.store(line.imaginary, row, there[2], back[2]);
    }
  }

  private int[] familyOf(int first, List<Axis> walls) {
    int[] family = {first};
    for (Axis wall : walls) {
      IntStream images = IntStream.of(family).map(h -> headings.mirror(h, wall));
      family = IntStream.concat(IntStream.of(family), images).toArray();
    }
    return family;
  }
}
