package org.topoflock.simulation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.topoflock.testing.Fixtures.distance;
import static org.topoflock.testing.Fixtures.parameters;
import static org.topoflock.testing.Fixtures.particles;
import static org.topoflock.testing.Fixtures.row;
import static org.topoflock.testing.Fixtures.scattered;

import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.RealVector;
import org.apache.commons.math3.linear.SingularValueDecomposition;
import org.topoflock.internal.noise.Draws;
import org.topoflock.internal.noise.Philox;
import org.topoflock.internal.noise.RotationNoise;
import org.topoflock.model.Axis;
import org.topoflock.model.Parameters;
import org.topoflock.model.Particles;
import org.topoflock.model.Quaternion;
import org.topoflock.testing.Fixtures;
import org.topoflock.testing.Tools;

/** Takes one step in which nearly all jump, and divides the known noise out of each result. */
class NeighbourMeanTest {
  private static final String ONE_STEP = " nu-dt=10 jump-rate=10 duration=1 sample-every=1";

  /** Single precision, over sums of up to a thousand terms. */
  private static final double ROUNDING = 5e-6;

  private final SplittableRandom random = new SplittableRandom(1);

  @EachEngine
  void equalsSisyphe(EngineKind engine) {
    List<double[]> expected = Fixtures.sisyphe("neighbour-means.csv");
    Particles start = Fixtures.sisypheParticles();
    means(engine, run("box-z=2 radius=0.25 speed=0", start), start)
        .forEach(
            (id, mean) -> {
              double[] q = expected.get(id);
              assertThat(distance(mean, new Quaternion(q[0], q[1], q[2], q[3])))
                  .isLessThan(ROUNDING);
            });
  }

  @EachEngine
  void uniformParticlesUpToHalfTheBox(EngineKind engine) {
    for (String geometry :
        List.of("radius=0.1", "radius=0.34", "radius=0.5", "radius=0.5 box-x=3 box-z=1.3")) {
      assertAllPairs(engine, geometry + " speed=0.01", cloud(500, 3, 0));
    }
  }

  @EachEngine
  void aStrideLongerThanTheRadius(EngineKind engine) {
    assertAllPairs(engine, "radius=0.2 speed=0.5", cloud(500, 1, 0));
  }

  @EachEngine
  void aDenseClusterOnACorner(EngineKind engine) {
    assertAllPairs(engine, "radius=0.02 speed=0.001", cloud(1200, 0.04, -0.02));
  }

  @EachEngine
  void loneParticles(EngineKind engine) {
    assertAllPairs(engine, "radius=1e-5 speed=0.1", cloud(300, 1, 0));
  }

  @EachEngine
  void twoParticlesAcrossEachFace(EngineKind engine) {
    for (int face = 0; face < 3; face++) {
      for (double gap : new double[] {0, 1e-9, 0.099, 0.101}) {
        double[] near = row(0.5, 0.5, 0.5, scattered(random, 0.3));
        double[] far = row(0.5, 0.5, 0.5, scattered(random, 0.3));
        near[face] = 0;
        far[face] = 1 - gap;
        assertAllPairs(engine, "radius=0.1 speed=0", particles(2, i -> i == 0 ? near : far));
      }
    }
  }

  @EachEngine
  void aTieGivesAUnitVectorBetweenTheTiedOnes(EngineKind engine) {
    Particles start =
        particles(2, i -> row(0.5, 0.5, 0.5, new Quaternion(0, 0.6 + 0.2 * i, 0.8 - 1.4 * i, 0)));
    for (Quaternion mean : means(engine, run("speed=0", start), start).values()) {
      assertThat(Math.hypot(mean.x(), mean.y())).isBetween(1 - ROUNDING, 1 + ROUNDING);
    }
  }

  private Particles cloud(int count, double size, double corner) {
    return particles(
        count,
        i ->
            row(
                corner + size * random.nextDouble(),
                corner + size * random.nextDouble(),
                corner + size * random.nextDouble(),
                scattered(random, 0.25)));
  }

  private static Parameters run(String settings, Particles start) {
    return parameters(settings + ONE_STEP).initial(start).build();
  }

  private static void assertAllPairs(EngineKind engine, String settings, Particles start) {
    Parameters run = run(settings, start);
    Map<Integer, Quaternion> means = means(engine, run, start);
    means.keySet().removeIf(id -> hasNeighbourOnTheSurface(run, start, id));
    assertThat(means.size()).isGreaterThan(start.count() * 9 / 10);
    means.forEach(
        (id, mean) ->
            assertThat(distance(mean, allPairsMean(run, start, id)))
                .as("particle %d with %s", id, settings)
                .isLessThan(ROUNDING));
  }

  /** Single precision cannot tell on which side such a neighbour is. */
  private static boolean hasNeighbourOnTheSurface(Parameters run, Particles start, int centre) {
    double resolution = 2 * Math.ulp((float) run.box().longestSide());
    return IntStream.range(0, start.count())
        .anyMatch(
            other -> Math.abs(separation(run, start, centre, other) - run.radius()) < resolution);
  }

  private static Quaternion allPairsMean(Parameters run, Particles start, int centre) {
    double[][] neighbours =
        IntStream.range(0, start.count())
            .filter(other -> separation(run, start, centre, other) < run.radius())
            .mapToObj(start::orientation)
            .map(q -> new double[] {q.w(), q.x(), q.y(), q.z()})
            .toArray(double[][]::new);
    RealMatrix rows = MatrixUtils.createRealMatrix(neighbours);
    RealVector mean = new SingularValueDecomposition(rows).getV().getColumnVector(0);
    return new Quaternion(mean.getEntry(0), mean.getEntry(1), mean.getEntry(2), mean.getEntry(3));
  }

  private static double separation(Parameters run, Particles start, int i, int j) {
    double squared = 0;
    for (Axis axis : Axis.values()) {
      double drift = start.orientation(i).heading(axis) - start.orientation(j).heading(axis);
      double apart = start.position(i, axis) - start.position(j, axis) + run.stride() * drift;
      double nearest = apart - run.box().side(axis) * Math.rint(apart / run.box().side(axis));
      squared += nearest * nearest;
    }
    return Math.sqrt(squared);
  }

  private static Map<Integer, Quaternion> means(
      EngineKind engine, Parameters run, Particles start) {
    Map<Integer, Quaternion> means = new TreeMap<>();
    try (Simulation simulation = Simulation.start(run, 1, Tools.device(engine), start)) {
      simulation.run();
      Particles after = simulation.particles();
      int[] words = new int[Draws.WORDS];
      for (int id = 0; id < start.count(); id++) {
        if (distance(after.orientation(id), start.orientation(id)) > 1e-5) {
          Philox.philox(run.noiseKey(1), id, 1, Draws.JUMP, words, 0);
          Quaternion r = RotationNoise.of(run.kappa()).rotation(words);
          means.put(id, after.orientation(id).times(new Quaternion(r.w(), -r.x(), -r.y(), -r.z())));
        }
      }
    }
    // Each sits the step out with a chance of exp(−10).
    assertThat(means.size()).isGreaterThanOrEqualTo(start.count() - start.count() / 300);
    return means;
  }
}
