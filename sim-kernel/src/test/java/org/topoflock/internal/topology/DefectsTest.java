package org.topoflock.internal.topology;

import static java.lang.Math.PI;
import static java.lang.Math.atan2;
import static java.lang.Math.cos;
import static java.lang.Math.hypot;
import static java.lang.Math.sin;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.topoflock.internal.topology.Swarm.CUBE;
import static org.topoflock.internal.topology.Swarm.SLAB;
import static org.topoflock.internal.topology.Swarm.turn;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.topoflock.internal.topology.Defects.Segment;
import org.topoflock.internal.topology.Swarm.Field;
import org.topoflock.model.Axis;
import org.topoflock.model.Box;
import org.topoflock.model.Quaternion;

/** Fields whose topology is known from their formulas. A line can be placed to within a cell. */
final class DefectsTest {
  private static final Quaternion TILT = turn(1, 3, -1, 2);
  private static final double SLAB_CELL = 0.04;
  private static final double CUBE_CELL = 1 / 16.0;

  /** The angle is that of a complex function with zeros at x = 0.3 and 0.7, z = 0.5. */
  private static final Field<Quaternion> PAIR =
      (x, y, z) -> phase(cos(2 * PI * x) - cos(0.6 * PI) + 1 + cos(2 * PI * z), sin(2 * PI * z));

  /** Likewise, with zeros on a level circle of radius 0.3 about the middle. */
  private static final Field<Quaternion> RING =
      (x, y, z) -> phase(hypot(x - 0.5, y - 0.5) / 0.3 + cos(2 * PI * z), sin(2 * PI * z));

  @ParameterizedTest
  @EnumSource(Axis.class)
  void aTwistAboutAnyBodyAxisHasItsWindingsParity(Axis side) {
    for (int[] body : new int[][] {{1, 0, 0}, {0, 1, 0}, {0, 0, 1}, {1, -2, 3}}) {
      for (int winding : new int[] {0, -1, 2, 3}) {
        double[] odd = new double[3];
        odd[Lattice.AXES.indexOf(side)] = winding & 1;
        assertSmooth(
            CUBE.defects(
                (x, y, z) -> {
                  double along = side == Axis.X ? x : side == Axis.Y ? y : z;
                  return TILT.times(turn(2 * PI * winding * along, body[0], body[1], body[2]));
                }),
            odd);
      }
    }
  }

  @Test
  void twistsAboutDifferentAxesKeepTheirOwnParities() {
    assertSmooth(
        CUBE.defects(
            (x, y, z) ->
                turn(2 * PI * x, 1, 0, 0)
                    .times(turn(4 * PI * y, 0, 1, 0))
                    .times(turn(2 * PI * z, 0, 0, 1))),
        1,
        0,
        1);
  }

  /** The axis of one of two turns swings round until it undoes the other. */
  @Test
  void theBeltTrickUnwindsADoubleTwistWithNoDefect() {
    for (int stage = 0; stage <= 10; stage++) {
      double swing = PI * stage / 10;
      assertSmooth(
          SLAB.defects(
              (x, y, z) ->
                  turn(2 * PI * z, cos(swing), sin(swing), 0).times(turn(2 * PI * z, 1, 0, 0))),
          0,
          0,
          0);
    }
  }

  @Test
  void theLoopsBetweenAPairOfDisclinationsAreOdd() {
    assertPair(SLAB.defects(PAIR).orElseThrow(), SLAB_CELL);
  }

  @Test
  void inAThickBoxThePairIsTwoLinesThroughIt() {
    Defects pair = CUBE.defects(PAIR).orElseThrow();
    assertClosed(pair);
    assertThat(pair.segments()).filteredOn(each -> each.axis() == Axis.Y).hasSize(2 * 16);
    assertThat(pair.oddShare(Axis.Z)).isCloseTo(0.4, within(2 * CUBE_CELL));
  }

  @Test
  void aRingIsClosedAndTheLoopsThroughItAreOdd() {
    Defects ring = CUBE.defects(RING).orElseThrow();
    assertClosed(ring);
    assertThat(ring.segments())
        .allSatisfy(
            each ->
                assertThat(hypot(hypot(each.x() - 0.5, each.y() - 0.5) - 0.3, each.z() - 0.5))
                    .isLessThan(1.5 * CUBE_CELL));
    // Along the lattice a circle measures 8r. Both allow for half a cell in the radius.
    assertThat(ring.length()).isCloseTo(8 * 0.3, within(8 * CUBE_CELL / 2));
    assertThat(ring.oddShare(Axis.Z)).isCloseTo(PI * 0.09, within(2 * PI * 0.3 * CUBE_CELL / 2));
  }

  @ParameterizedTest
  @ValueSource(ints = {2, 20, 300, 5000, 100_000})
  void aGasHasNothingToFollow(int count) {
    SplittableRandom random = new SplittableRandom(2);
    for (Box box : List.of(CUBE.box(), SLAB.box())) {
      assertThat(new Swarm(box, count, 0.05).defects((x, y, z) -> Swarm.uniform(random))).isEmpty();
    }
  }

  @Test
  void aPocketOfGasMakesNoDefects() {
    SplittableRandom random = new SplittableRandom(2);
    Field<Quaternion> field =
        (x, y, z) -> hypot(x - 0.5, z - 0.5) < 0.3 ? Swarm.uniform(random) : mill(1).at(x, y, z);
    assertSmooth(SLAB.defects(field), 0, 0, 1);
    assertSmooth(CUBE.defects(field), 0, 0, 1);
  }

  /** The void spans more than a whole turn, so no interpolation across it would do. */
  @ParameterizedTest
  @ValueSource(doubles = {0, 0.003, 0.03})
  void aVoidInATwistMakesNoDefects(double inside) {
    Field<Double> tube = (x, y, z) -> hypot(x - 0.5, z - 0.5) < 0.35 ? inside : 1;
    Field<Double> ball = (x, y, z) -> hypot(hypot(x, y - 0.5), z - 0.5) < 0.4 ? inside : 1;
    assertSmooth(SLAB.defects(mill(3), tube), 0, 0, 1);
    assertSmooth(CUBE.defects(mill(2), tube), 0, 0, 0);
    assertSmooth(CUBE.defects(mill(3), ball), 0, 0, 1);
  }

  @Test
  void aVoidHidesNoDefectThatItsRimShows() {
    Field<Double> holes = (x, y, z) -> hypot(Math.abs(x - 0.5) - 0.2, z - 0.5) < 0.12 ? 0.0 : 1;
    assertPair(SLAB.defects(PAIR, holes).orElseThrow(), 0.12);
  }

  @Test
  void anEmptyLayerLeavesNoParityAcrossIt() {
    Field<Quaternion> helix = (x, y, z) -> turn(2 * PI * x, 1, 0, 0);
    assertSmooth(CUBE.defects(helix, (x, y, z) -> z < 0.6 ? 1.0 : 0), 1, 0, Double.NaN);
    assertSmooth(SLAB.defects(helix, (x, y, z) -> z < 0.6 ? 1.0 : 0), 1, 0, Double.NaN);
  }

  @ParameterizedTest
  @ValueSource(doubles = {2, 2.5, 3, 4, 6})
  void aSlabsDefectsAreAsLongAsItIsThick(double radii) {
    double thickness = 0.05 * radii;
    Swarm slab = new Swarm(new Box(1, thickness, 1), (int) (187_500 * thickness), 0.05);
    assertSmooth(slab.defects(mill(1)), 0, 0, 1);
    assertThat(
            slab.defects(PAIR).orElseThrow().segments().stream()
                .filter(each -> each.axis() == Axis.Y)
                .mapToDouble(Segment::length)
                .sum())
        .isCloseTo(2 * thickness, within(1e-12));
  }

  /** A side that is averaged over keeps the heading, but no attitude. */
  @Test
  void aTwistThatTheLatticeCannotHoldIsEmpty() {
    assertThat(SLAB.defects((x, y, z) -> turn(2 * PI * y, 1, 0, 0))).isEmpty();
    assertThat(SLAB.defects(mill(12))).isEmpty();
  }

  private static Field<Quaternion> mill(int winding) {
    return (x, y, z) -> turn(2 * PI * winding * z, 1, 0, 0);
  }

  private static Quaternion phase(double real, double imaginary) {
    return TILT.times(turn(atan2(imaginary, real), 1, 2, 0));
  }

  private static void assertSmooth(Optional<Defects> found, double... odd) {
    Defects defects = found.orElseThrow();
    assertThat(defects.segments()).isEmpty();
    assertThat(defects.oddShares()).isEqualTo(List.of(odd[0], odd[1], odd[2]));
  }

  private static void assertPair(Defects pair, double error) {
    assertThat(pair.segments())
        .hasSize(2)
        .anySatisfy(each -> assertThat(hypot(each.x() - 0.3, each.z() - 0.5)).isLessThan(error))
        .anySatisfy(each -> assertThat(hypot(each.x() - 0.7, each.z() - 0.5)).isLessThan(error));
    assertThat(pair.oddShare(Axis.Z)).isCloseTo(0.4, within(2 * error));
  }

  /** In the unit cube, an even number of segments meets at every corner of a cell. */
  private static void assertClosed(Defects defects) {
    Map<List<Long>, Integer> ends = new HashMap<>();
    for (Segment each : defects.segments()) {
      double[] at = {each.x(), each.y(), each.z()};
      for (int end = 0; end < 2; end++) {
        ends.merge(List.of(corner(at[0]), corner(at[1]), corner(at[2])), 1, Integer::sum);
        at[Lattice.AXES.indexOf(each.axis())] += each.length();
      }
    }
    assertThat(ends.values()).isNotEmpty().allMatch(count -> count % 2 == 0);
  }

  private static long corner(double coordinate) {
    return Math.round(coordinate / CUBE_CELL) % 16;
  }
}
