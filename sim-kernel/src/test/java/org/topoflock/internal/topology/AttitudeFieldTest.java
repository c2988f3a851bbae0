package org.topoflock.internal.topology;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.EigenDecomposition;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.RealVector;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.topoflock.model.Axis;
import org.topoflock.model.Box;
import org.topoflock.model.InitialState;
import org.topoflock.model.Mesh;
import org.topoflock.model.Parameter;
import org.topoflock.model.Parameters;
import org.topoflock.model.ParticleStream;
import org.topoflock.model.Particles;
import org.topoflock.model.Quaternion;
import org.topoflock.simulation.Device;
import org.topoflock.simulation.EngineKind;
import org.topoflock.simulation.Simulation;
import org.topoflock.testing.Tools;

final class AttitudeFieldTest {
  private static final Parameters MILL =
      Swarm.SLAB.run().toBuilder()
          .initial(InitialState.MILL)
          .set(Parameter.DURATION, 0.005)
          .build();

  /**
   * The squarings leave 0.1% of the other eigenvectors, which moves either figure by its square.
   */
  @Test
  void aCellHoldsTheEigenvectorThatCommonsMathFinds() {
    SplittableRandom random = new SplittableRandom(1);
    for (int count = 1; count <= 100; count++) {
      Particles few =
          new Swarm(Swarm.CUBE.box(), count, 0.1)
              .draw((x, y, z) -> Swarm.uniform(random), (x, y, z) -> 1.0);
      RealMatrix sum = MatrixUtils.createRealMatrix(4, 4);
      for (int i = 0; i < count; i++) {
        sum = sum.add(vector(few.orientation(i)).outerProduct(vector(few.orientation(i))));
      }
      EigenDecomposition exact = new EigenDecomposition(sum);
      AttitudeField field =
          AttitudeField.on(new Lattice(new Mesh(Swarm.CUBE.box(), 1, 1, 1), List.of()), few);
      assertThat(Math.abs(vector(field.attitude(0)).dotProduct(exact.getEigenvector(0))))
          .isCloseTo(1, within(1e-5));
      assertThat(field.order(0))
          .isCloseTo((4 * exact.getRealEigenvalue(0) / count - 1) / 3, within(1e-5));
    }
  }

  @Test
  void aParticleOutsideTheBoxSpreadsOverTheCellsRoundItsImage() {
    Lattice lattice = new Lattice(new Mesh(new Box(4, 1, 4), 4, 1, 4), List.of());
    AttitudeField field =
        AttitudeField.on(lattice, Particles.of(new double[] {4, 7, -0.5, 1, 0, 0, 0}));
    assertThat(IntStream.range(0, 16).mapToDouble(field::density).toArray())
        .containsExactly(2, 1, 0, 1, 0, 0, 0, 0, 2, 1, 0, 1, 4, 2, 0, 2);
  }

  @Test
  void noBitDependsOnTheOrderOfTheParticles() {
    Particles drawn = Swarm.SLAB.draw((x, y, z) -> Swarm.turn(6 * z, 1, 2, 3), (x, y, z) -> 1.0);
    List<double[]> rows = new ArrayList<>();
    drawn.forEach(
        (batch, count) ->
            IntStream.range(0, count)
                .forEach(i -> rows.add(Arrays.copyOfRange(batch, 7 * i, 7 * i + 7))));
    Collections.shuffle(rows, new Random(1));
    assertThat(bits(Particles.of(rows.stream().flatMapToDouble(DoubleStream::of).toArray())))
        .isEqualTo(bits(drawn));
  }

  @ParameterizedTest
  @CsvSource({"REFERENCE, 1", "SIMD, 1", "SIMD, 3"})
  void anEngineStreamsTheFieldOfItsParticles(EngineKind engine, int threads) {
    try (Simulation simulation = Simulation.start(MILL, 1, Device.choose(engine))) {
      simulation.useThreads(threads);
      simulation.run();
      assertThat(bits(simulation.particleStream())).isEqualTo(bits(simulation.particles()));
    }
  }

  @Test
  @Tag("slow")
  @Tag("opencl")
  void bothFastEnginesGiveTheSameBits() {
    try (Simulation cpu = Simulation.start(MILL, 1, Device.choose(EngineKind.SIMD));
        Simulation gpu = Simulation.start(MILL, 1, Tools.device(EngineKind.OPENCL))) {
      cpu.useThreads(3);
      cpu.run();
      gpu.run();
      assertThat(bits(gpu.particleStream())).isEqualTo(bits(cpu.particleStream()));
    }
  }

  /** Fewer particles or less order may leave a mill unread, but must never misread it. */
  @ParameterizedTest
  @CsvSource({
    "10, 10, 1, false", "60, 10, 2, false", "200, 2, 1, false", "600, 1, 1, false",
    "2000, 0.3, 3, false", "300, 10, 1, true", "1000, 10, 5, true", "5000, 1, 1, true"
  })
  void aSparseMillIsReadRightOrNotAtAll(int count, double kappa, int winding, boolean readable) {
    Parameters sparse =
        MILL.toBuilder()
            .set(Parameter.PARTICLES, count)
            .set(Parameter.KAPPA, kappa)
            .set(Parameter.WINDING, winding)
            .set(Parameter.SLICES, 3)
            .build();
    for (int seed = 1; seed <= 10; seed++) {
      try (Simulation start = Simulation.start(sparse, seed, Device.choose(EngineKind.REFERENCE))) {
        var found = Defects.of(AttitudeField.of(sparse, start.particleStream()));
        found.ifPresent(defects -> assertThat(defects.segments()).isEmpty());
        double odd = found.map(defects -> defects.oddShare(Axis.Z)).orElse(Double.NaN);
        assertThat(Double.valueOf(odd)).isIn(winding % 2.0, readable ? winding % 2.0 : Double.NaN);
      }
    }
  }

  private static RealVector vector(Quaternion q) {
    return MatrixUtils.createRealVector(new double[] {q.w(), q.x(), q.y(), q.z()});
  }

  private static List<List<Object>> bits(ParticleStream particles) {
    AttitudeField field = AttitudeField.of(MILL, particles);
    return IntStream.range(0, field.lattice().cells())
        .mapToObj(at -> List.<Object>of(field.density(at), field.attitude(at), field.order(at)))
        .toList();
  }
}
