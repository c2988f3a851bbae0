package org.topoflock.internal.observables;

import static java.lang.Math.PI;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.topoflock.internal.extension.Observer;
import org.topoflock.model.Axis;
import org.topoflock.model.Box;
import org.topoflock.model.Parameters;
import org.topoflock.model.Quaternion;
import org.topoflock.model.Sample;
import org.topoflock.testing.Fixtures;

class StructureFactorTest {
  private static final Sample ANY = FormulaMeanTest.sampleAt(0);
  private static final String CUBE = "box-x=1";
  private static final String SLAB = "box-y=0.05 box-z=2";
  private static final String BRICK = "box-x=0.7 box-y=1.3 box-z=0.31";
  private static final String SHEET = "box-y=0.001 radius=0.0005";

  private static final class Shells {
    final double[] k;
    final double[] density;
    final double[] heading;

    Shells(double[] values) {
      k = Arrays.copyOfRange(values, 0, 16);
      density = Arrays.copyOfRange(values, 16, 32);
      heading = Arrays.copyOfRange(values, 32, 48);
    }
  }

  /**
   * Each pair of modes ±k is exponential, of mean and deviation 1. This allows 4.5 standard errors,
   * which chance exceeds in about one of a hundred such tests, since few modes have a long tail.
   */
  @ParameterizedTest
  @ValueSource(strings = {CUBE, SLAB, BRICK, SHEET})
  void uniformPositionsGiveOneInEveryShell(String box) {
    int draws = 12;
    SplittableRandom random = new SplittableRandom(1);
    Box sides = run(box).box();
    double[] density = new double[16];
    double[] heading = new double[16];
    double[] k = {};
    for (int draw = 0; draw < draws; draw++) {
      Shells shells = measure(box, 2000, i -> uniform(sides, random));
      Arrays.setAll(density, i -> density[i] + shells.density[i] / draws);
      Arrays.setAll(heading, i -> heading[i] + shells.heading[i] / draws);
      k = shells.k;
    }
    for (int shell = 0; shell < 16; shell++) {
      double pairs = modesNear(sides, k[shell]) / 2.0;
      assertThat(new double[] {density[shell], heading[shell]})
          .as("shell %s", shell)
          .containsExactly(new double[] {1, 1}, within(4.5 / Math.sqrt(draws * pairs)));
    }
  }

  /** Five equal sheets across z have S = N at ±5, ±10 and ±15 turns along z, and 0 elsewhere. */
  @Test
  void sheetsGiveBraggPeaks() {
    int count = 64 * 64 * 5;
    Shells shells =
        measure(
            CUBE,
            count,
            i ->
                Fixtures.row(
                    i % 64 / 64.0,
                    i / 64 % 64 / 64.0,
                    Math.floorDiv(i, 4096) / 5.0,
                    Quaternion.IDENTITY));
    for (int turns : new int[] {5, 10, 15}) {
      double modes = modesNear(run(CUBE).box(), 2 * PI * turns);
      // The mesh folds the peaks at 64 − 5n onto other shells, and weakens these by under 1.5%.
      assertThat(shells.density[turns - 1]).isCloseTo(2 * count / modes, withinPercentage(1.5));
    }
    assertThat(shells.density[1]).isLessThan(1e-3 * shells.density[4]);
    assertThat(shells.heading)
        .as("clumps of one heading")
        .containsOnly(new double[] {0}, within(1e-9));
  }

  /** On a lattice, Ω = (cos kz, sin kz, 0) has S = N/2 at ±k, and the density has no structure. */
  @Test
  void aHeadingThatTurnsAlongASlabGivesOnePeak() {
    int count = 128 * 4 * 256;
    Shells shells =
        measure(
            SLAB,
            count,
            i -> {
              double z = Math.floorDiv(i, 512) / 128.0;
              return Fixtures.row(
                  i % 128 / 128.0, i / 128 % 4 * 0.05 / 4, z, Quaternion.about(Axis.Z, PI * z));
            });
    assertThat(shells.k[0]).as("only ±k are so long").isCloseTo(PI, within(1e-12));
    // The lattice is the mesh, so nothing is smoothed, and undoing that adds (k × cell)²/6.
    assertThat(shells.heading[0])
        .isCloseTo(count / 2.0 * (1 + Math.pow(PI / 128, 2) / 6), withinPercentage(1e-4));
    assertThat(Arrays.copyOfRange(shells.heading, 1, 16))
        .containsOnly(new double[] {0}, within(1e-6));
    assertThat(shells.density).containsOnly(new double[] {0}, within(1e-6));
    assertThat(shells.k).isSorted();
    assertThat(shells.k[15]).as("past the first wave across the slab").isGreaterThan(2 * PI / 0.05);
  }

  /** The mesh's aliases are a few percent of a mode's amplitude, and less of a shell's mean. */
  @Test
  void aBrickAgreesWithTheSumsThatDefineIt() {
    Box box = run(BRICK).box();
    SplittableRandom random = new SplittableRandom(2);
    List<double[]> rows = IntStream.range(0, 300).mapToObj(i -> uniform(box, random)).toList();
    Shells shells = measure(BRICK, rows.size(), rows::get);
    // The first shells are one turn of the longest side wide.
    for (int shell = 0; shell < 4; shell++) {
      List<double[]> waves = wavesNear(box, 2 * PI * (shell + 1) / box.y());
      double k = 0;
      double density = 0;
      double heading = 0;
      for (double[] wave : waves) {
        k += norm(wave) / waves.size();
        density += power(rows, wave, rows.stream().mapToDouble(row -> 1).toArray()) / waves.size();
        for (Axis axis : Axis.values()) {
          double[] values =
              rows.stream()
                  .mapToDouble(row -> new Quaternion(row[3], row[4], row[5], row[6]).heading(axis))
                  .toArray();
          double mean = Arrays.stream(values).average().orElseThrow();
          heading +=
              power(rows, wave, Arrays.stream(values).map(h -> h - mean).toArray()) / waves.size();
        }
      }
      assertThat(shells.k[shell]).isCloseTo(k, within(1e-12));
      assertThat(shells.density[shell]).isCloseTo(density, withinPercentage(2));
      assertThat(shells.heading[shell]).isCloseTo(heading, withinPercentage(2));
    }
  }

  @Test
  void theOrderOfTheParticlesChangesNoBit() {
    SplittableRandom random = new SplittableRandom(3);
    List<double[]> rows = new ArrayList<>();
    IntStream.range(0, 20_000).forEach(i -> rows.add(uniform(run(SLAB).box(), random)));
    Shells before = measure(SLAB, rows.size(), rows::get);
    Collections.shuffle(rows, new Random(1));
    assertThat(measure(SLAB, rows.size(), rows::get)).usingRecursiveComparison().isEqualTo(before);
  }

  private static double power(List<double[]> rows, double[] k, double[] weights) {
    double real = 0;
    double imaginary = 0;
    for (int i = 0; i < weights.length; i++) {
      double phase = k[0] * rows.get(i)[0] + k[1] * rows.get(i)[1] + k[2] * rows.get(i)[2];
      real += weights[i] * Math.cos(phase);
      imaginary += weights[i] * Math.sin(phase);
    }
    return (real * real + imaginary * imaginary) / weights.length;
  }

  private static int modesNear(Box box, double k) {
    return wavesNear(box, k).size();
  }

  /** The box's wave vectors whose |k| is, to the nearest turn of the longest side, this one's. */
  private static List<double[]> wavesNear(Box box, double k) {
    double turn = 2 * PI / box.longestSide();
    int[] most =
        Arrays.stream(Axis.values())
            .mapToInt(axis -> (int) ((k + turn) * box.side(axis) / (2 * PI)))
            .toArray();
    List<double[]> waves = new ArrayList<>();
    for (int x = -most[0]; x <= most[0]; x++) {
      for (int y = -most[1]; y <= most[1]; y++) {
        for (int z = -most[2]; z <= most[2]; z++) {
          double[] wave = {2 * PI * x / box.x(), 2 * PI * y / box.y(), 2 * PI * z / box.z()};
          if (Math.round(norm(wave) / turn) == Math.round(k / turn)) {
            waves.add(wave);
          }
        }
      }
    }
    return waves;
  }

  private static double norm(double[] k) {
    return Math.sqrt(k[0] * k[0] + k[1] * k[1] + k[2] * k[2]);
  }

  private static double[] uniform(Box box, SplittableRandom random) {
    return Fixtures.row(
        random.nextDouble(box.x()),
        random.nextDouble(box.y()),
        random.nextDouble(box.z()),
        Fixtures.scattered(random, 1e6));
  }

  private static Parameters run(String box) {
    return Fixtures.parameters("particles=2 " + box).build();
  }

  private static Shells measure(String box, int count, IntFunction<double[]> rows) {
    double[] values =
        Observer.named("structure").measure(run(box), ANY, Fixtures.particles(count, rows));
    return new Shells(values);
  }
}
