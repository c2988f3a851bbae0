package org.topoflock.internal.initial;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.topoflock.internal.engine.Batch;
import org.topoflock.model.InitialField;
import org.topoflock.model.Parameter;
import org.topoflock.model.Parameters;
import org.topoflock.model.Quaternion;

public class DensityTest {
  private static final int PARTICLES = 20_000;

  /** The integral of 1e9 exp(−r² / 2e-6), over a background whose integral is 1. */
  private static final double DROPLET = 1e9 * Math.pow(Math.PI * 2e-6, 1.5);

  /** That droplet as a class. The run's κ, σ and speed place it. */
  public static final class Droplet implements InitialField {
    @Override
    public String name() {
      return "droplet";
    }

    @Override
    public Quaternion attitude(Parameters run, double x, double y, double z) {
      return Quaternion.IDENTITY;
    }

    @Override
    public double density(Parameters run, double x, double y, double z) {
      double[] centre = {run.kappa(), run.get(Parameter.SIGMA), run.speed()};
      double square = square(new double[] {x, y, z}, centre);
      return square > 1e-3 ? 1 : 1 + 1e9 * StrictMath.exp(-square / 2e-6);
    }
  }

  /** Between the grid's nodes, on one, and anywhere. */
  static Stream<double[]> centres() {
    Random random = new Random(1);
    return Stream.concat(
        Stream.of(new double[] {0.31, 0.47, 0.53}, new double[] {0.3125, 0.4583, 0.5417}),
        Stream.generate(() -> random.doubles(3, 0.01, 0.99).toArray()).limit(6));
  }

  @ParameterizedTest
  @MethodSource("centres")
  void aNarrowDropletIsFoundWhereverItIs(double[] c) {
    Parameters run =
        run(
            "density = 1 + 1e9*exp(-((x-%s)^2+(y-%s)^2+(z-%s)^2)/2e-6)"
                .formatted(c[0], c[1], c[2]));
    assertDroplet(run, c);
    assertThat(UserField.revised(run).field().orElseThrow()).endsWith(";revision=2");
  }

  @Tag("slow")
  @ParameterizedTest
  @MethodSource("fewCentres")
  void aClassHasItsDropletFoundToo(double[] c) {
    assertDroplet(
        run("name = droplet").toBuilder()
            .set(Parameter.KAPPA, c[0])
            .set(Parameter.SIGMA, c[1])
            .set(Parameter.SPEED, c[2])
            .build(),
        c);
  }

  static Stream<double[]> fewCentres() {
    return centres().limit(2);
  }

  @Test
  void aDrawThatTopsTheEnvelopeIsReportedAndThenCovered() {
    UserField field = new UserField(run("density = 1 + 0*y*z + 9*(abs(x - 0.51) < 0.002)"));
    DensityGrid grid = new DensityGrid(field);
    var seen = new DensitySampler(field, grid.cells()).rehearse(1, PARTICLES);
    assertThat(seen).isNotEmpty().allMatch(place -> Math.abs(place.x() - 0.51) < 0.002);
    assertThat(new PeakSearch(field, grid).cover(seen).rehearse(1, PARTICLES))
        .hasSizeLessThan(seen.size());
  }

  @Test
  void otherNarrowFeaturesHoldTheirShares() {
    double[] c = {0.31, 0.47, 0.53};
    String r = "sqrt((x-0.31)^2+(y-0.47)^2+(z-0.53)^2)";
    assertShare(
        positions(run("density = 1 + 0*y*z + 1e7*(abs(x - 0.51) < 5e-8)")),
        p -> Math.abs(p[0] - 0.51) < 5e-8,
        0.5);
    assertShare(positions(run("density = " + r + " < 1e-5")), p -> square(p, c) < 0.25e-10, 0.125);
    double shell = 1e3 * 4 * Math.PI * 0.2 * 0.2 * 2e-3;
    assertShare(
        positions(run("density = if(abs(" + r + " - 0.2) < 1e-3, 1001, 1)")),
        p -> Math.abs(Math.sqrt(square(p, c)) - 0.2) < 1e-3,
        1.001 * shell / (1 + shell));
    // The pole has as much between any two radii that are equally far apart.
    assertShare(
        positions(run("density = (" + r + " < 0.1) / " + r + "^2")),
        p -> square(p, c) < 1e-6,
        0.01);
  }

  /** Intervals cannot tell that the three terms are a square. */
  @Tag("slow")
  @Test
  void aDropletWithoutUsefulBoundsIsSearchedFor() {
    assertDroplet(
        run("density = 1 + 1e9*exp(-(x*x-0.62*x+0.0961 + y*y-0.94*y+0.2209 + (z-0.53)^2)/2e-6)"),
        new double[] {0.31, 0.47, 0.53});
  }

  /** The bounds are infinite all along its rim, and it is too small for probes of the whole box. */
  @Tag("slow")
  @Test
  void aTinyBumpIsFoundWhereTheBoundsLeaveDoubt() {
    String square = "((x-0.31)^2+(y-0.47)^2+(z-0.53)^2)/1e-8";
    double[] centre = {0.31, 0.47, 0.53};
    assertShare(
        positions(run("density = 1e-30 + if(%s < 1, exp(-1/(1-%s)), 0)".formatted(square, square))),
        place -> square(place, centre) < 1e-8,
        1);
  }

  @Test
  void aPeakWithoutAFiniteIntegralIsRefused() {
    assertThatThrownBy(() -> positions(run("density = 1/abs(z - 0.3)")))
        .hasMessageContainingAll("peaks without limit", "z = 0.3000");
  }

  /** Kolmogorov's bound of 2.5 / √n, which a true law passes but for once in 100,000. */
  @Test
  void positionsFollowTheDensity() {
    assertFollows(
        "density = x*(y<0.3)*exp(20*z)",
        x -> x * x,
        y -> Math.min(1, y / 0.3),
        z -> Math.expm1(20 * z) / Math.expm1(20));
    assertFollows(
        "density = 1 + cos(2*pi*y)",
        x -> x,
        y -> y + Math.sin(2 * Math.PI * y) / (2 * Math.PI),
        z -> z);
    assertFollows("density = 1/sqrt(z)", x -> x, y -> y, Math::sqrt);
  }

  /** Each hash is that of the positions that release 0.2.0 draws. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          1 | 1753096065
          1 + 0.5*cos(2*pi*z) | 1624935503
          1 + (z % 0.1) + max(x, y) | -2067277156
          exp(-((x-0.3)^2 + (y-0.5)^2 + (z-0.6)^2)/0.005) | 1059339504
          2*(hypot(x-0.5, hypot(y-0.5, z-0.5)) < 0.3) + (hypot(x-0.5, hypot(y-0.5, z-0.5)) >= 0.3) | 466974276
          1 + cos(3*atan2(y-0.51, x-0.51)) | -263676397
          exp(500*(x+y+z-1.5)/3)/(1 + exp(500*(x+y+z-1.5)/3)) | 1483998591
          (sin(20*(z-0.5))/(z-0.5))^2 | 836908908
          """)
  void whatWasDrawnRightKeepsItsIdAndItsBits(String density, int hash) {
    Parameters run = run("density = " + density);
    assertThat(UserField.isSuperseded(run)).isFalse();
    assertThat(Arrays.deepHashCode(positions(run))).isEqualTo(hash);
  }

  private static void assertDroplet(Parameters run, double[] centre) {
    double[][] places = positions(run);
    double share = DROPLET / (1 + DROPLET);
    assertShare(places, place -> square(place, centre) < 1e-4, share);
    // The median of χ² with three degrees of freedom.
    assertShare(places, place -> square(place, centre) < 2.36597e-6, share / 2);
    for (int axis : new int[] {0, 1, 2}) {
      assertShare(
          places, place -> square(place, centre) < 1e-4 && place[axis] < centre[axis], share / 2);
    }
  }

  /** Five standard deviations of a binomial share. */
  private static void assertShare(double[][] places, Predicate<double[]> region, double share) {
    assertThat((double) Arrays.stream(places).filter(region).count() / PARTICLES)
        .isCloseTo(share, within(5 * Math.sqrt(share * (1 - share) / PARTICLES)));
  }

  private static void assertFollows(String definition, DoubleUnaryOperator... cdfs) {
    double[][] places = positions(run(definition), 100_000);
    for (int axis : IntStream.range(0, 3).toArray()) {
      double[] sorted = Arrays.stream(places).mapToDouble(place -> place[axis]).sorted().toArray();
      for (int rank = 0; rank < sorted.length; rank += 100) {
        assertThat(cdfs[axis].applyAsDouble(sorted[rank]))
            .isCloseTo((rank + 0.5) / sorted.length, within(2.5 / Math.sqrt(sorted.length)));
      }
    }
  }

  private static double square(double[] a, double[] b) {
    return Math.pow(a[0] - b[0], 2) + Math.pow(a[1] - b[1], 2) + Math.pow(a[2] - b[2], 2);
  }

  private static double[][] positions(Parameters run) {
    return positions(run, PARTICLES);
  }

  private static double[][] positions(Parameters run, int count) {
    double[][] places = new double[count][];
    InitialPopulation.drawn(run.toBuilder().set(Parameter.PARTICLES, count).build(), 1)
        .forEach(
            (index, batch, row) ->
                places[index] =
                    Arrays.copyOfRange(batch.values, Batch.FIELDS * row, Batch.FIELDS * row + 3));
    return places;
  }

  private static Parameters run(String definition) {
    return Starts.ofField(definition, PARTICLES);
  }
}
