package org.topoflock.internal.stability;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.topoflock.model.Box;

/**
 * The disturbances of a box up to some wave number. If there are too many, the numbers of turns
 * along each side are taken in a geometric series, so that every scale keeps some.
 */
final class Lattice {
  /** The sum of three of these fits an int. */
  private static final int MOST_TURNS = 500_000_000;

  private final Box box;
  private final double reach;

  /** By axis, the numbers of turns that are taken, from 0 up. */
  private final int[][] turns = new int[3][];

  /** Takes at most {@code most} disturbances from each octant, which must be 27 or more. */
  Lattice(Box box, double reach, int most) {
    this.box = box;
    this.reach = reach;
    double[] sides = {box.x(), box.y(), box.z()};
    for (double ratio = 1; ratio == 1 || size() > most; ratio *= 1.1) {
      for (int i = 0; i < 3; i++) {
        turns[i] = series(reach * sides[i] / (2 * Math.PI), ratio, most);
      }
    }
  }

  /** Every disturbance of at most so many turns along each side. */
  static List<Disturbance> upTo(int most) {
    int[] all = IntStream.rangeClosed(0, most).toArray();
    return product(new int[][] {all, all, all});
  }

  List<Disturbance> disturbances() {
    return product(turns).stream().filter(k -> k.vector(box).getNorm() <= reach).toList();
  }

  boolean isThinned() {
    return Arrays.stream(turns).anyMatch(taken -> taken[taken.length - 1] >= taken.length);
  }

  /** How many of the box's disturbances one of the lattice stands for. */
  double weight(Disturbance k) {
    return spacing(turns[0], k.x()) * spacing(turns[1], k.y()) * spacing(turns[2], k.z());
  }

  private double size() {
    return (double) turns[0].length * turns[1].length * turns[2].length;
  }

  /** Stops one past {@code most} terms, which is enough to tell that there are too many. */
  private static int[] series(double last, double ratio, int most) {
    return DoubleStream.iterate(
            0, n -> n <= Math.min(last, MOST_TURNS), n -> Math.max(n + 1, Math.floor(n * ratio)))
        .limit(most + 1L)
        .mapToInt(n -> (int) n)
        .toArray();
  }

  private static double spacing(int[] taken, int turns) {
    int at = Arrays.binarySearch(taken, Math.abs(turns));
    int before = Math.max(0, at - 1);
    int after = Math.min(taken.length - 1, at + 1);
    return after == before ? 1 : (double) (taken[after] - taken[before]) / (after - before);
  }

  private static List<Disturbance> product(int[][] turns) {
    List<Disturbance> all = new ArrayList<>();
    for (int x : turns[0]) {
      for (int y : turns[1]) {
        for (int z : turns[2]) {
          for (int signs = 0; signs < 4; signs++) {
            all.add(new Disturbance(x, signs % 2 == 0 ? y : -y, signs < 2 ? z : -z));
          }
        }
      }
    }
    return all.stream().filter(k -> !k.isUniform()).distinct().toList();
  }
}
