package org.topoflock.internal.continuum;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;
import static org.topoflock.internal.continuum.Limits.ANY;
import static org.topoflock.internal.continuum.Limits.gops;
import static org.topoflock.internal.continuum.Limits.samples;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.topoflock.model.Mesh;
import org.topoflock.model.Parameters;
import org.topoflock.model.Sample;
import org.topoflock.model.Theory;
import org.topoflock.simulation.Simulation;

/** The solvers as a run sees them: their meshes, their ends, their checkpoints and their errors. */
class ContinuumSolverTest {
  /** A sound wave that steepens. */
  private static final String STEEPENING =
      "field.density=1+0.5*sin(2*pi*x) field.roll=2*pi*x field.yaw=0.5*cos(2*pi*x)";

  @ParameterizedTest
  @ValueSource(
      strings = {
        "solver=kinetic sigma=30 schedule.kappa=10+40*t",
        "solver=kinetic walls=x box-x=0.25 box-z=0.5 field.roll=4*pi*z field.yaw=0.7",
        "solver=macroscopic sigma=3 field.roll=2*pi*z field.yaw=0.3*sin(2*pi*x)"
      })
  void slicesThreadsSamplesAndRestartsChangeNoBit(String settings) throws IOException {
    List<Sample> whole = samples("duration=0.2 sample-every=0.05 " + settings);
    ByteArrayOutputStream saved = new ByteArrayOutputStream();
    try (Simulation first = Limits.start("duration=0.1137 sample-every=0.05 " + settings)) {
      first.useThreads(3);
      first.advanceTo(0.0311);
      first.distribution().orElseThrow().forEachHeading((frame, mass, cos, sin) -> {});
      first.run();
      first.checkpoint(saved);
    }
    Parameters longer = Limits.run("duration=0.2 sample-every=0.05 " + settings);
    try (Simulation second =
        Simulation.resume(longer, 1, ANY, new ByteArrayInputStream(saved.toByteArray()))) {
      assertThat(second.run()).isEqualTo(whole);
    }
    assertThat(samples("duration=0.2 sample-every=0.033 " + settings))
        .last()
        .extracting(Sample::gop)
        .isEqualTo(whole.get(4).gop());
  }

  @ParameterizedTest
  @CsvSource({
    "initial=flock, 1, 1, 1",
    "initial=helix, 32, 1, 1",
    "initial=mill box-z=2, 1, 1, 64",
    "initial=mill walls=y, 1, 64, 32",
    "initial=mill winding=7, 1, 1, 128",
    "initial=mill cells=100, 1, 1, 128",
    "field.yaw=sin(2*pi*y)/9, 1, 32, 1"
  })
  void onlyTheSidesAlongWhichSomethingVariesGetCells(String settings, int x, int y, int z) {
    Parameters run = Limits.run("solver=kinetic duration=0 " + settings);
    assertThat(new Resolution(run).mesh()).isEqualTo(new Mesh(run.box(), x, y, z));
  }

  @Test
  void aRoughStartGetsAFineMeshForAsLongAsItIsRough() {
    String settings = "solver=kinetic sigma=134 duration=0.4 sample-every=0.2";
    try (Simulation rough = Limits.start(settings)) {
      int first = rough.distribution().orElseThrow().mesh().cells();
      rough.run();
      assertThat(rough.distribution().orElseThrow().mesh().cells()).isLessThan(first);
      assertThat(rough.samples().stream().skip(1).mapToDouble(Sample::gop).toArray())
          .containsExactly(gops(settings + " cells=128"), within(1e-3));
    }
  }

  /**
   * The usual cells' centres miss the slab, and see the wave at its nodes only. Half of the swarm
   * is turned by π about the heading in the first, and J₀(1) is the mean cosine of the second's
   * yaw.
   */
  @ParameterizedTest
  @CsvSource({
    "kinetic, 'field.roll=if(abs(x-0.5)<0.005,pi,0) field.density=if(abs(x-0.5)<0.005,99,1)', 1",
    "kinetic, field.yaw=sin(128*pi*z), 2.1710",
    "macroscopic, field.yaw=sin(128*pi*z), 2.1710"
  })
  void detailsBetweenTheCellsAreFound(String solver, String field, double squaresOfMeanAxes) {
    double order = Theory.of(10, 1).order();
    assertThat(samples("duration=0 solver=" + solver + " " + field).get(0).gop())
        .isCloseTo((1 + order * order * squaresOfMeanAxes) / 4, within(1e-3));
  }

  @Test
  void moreCellsLeaveARoughMacroscopicStartAsItIs() {
    String settings = "solver=macroscopic sigma=30 duration=0.2";
    assertThat(gops(settings)).containsExactly(gops(settings + " cells=256"), within(1e-3));
  }

  /** There the run's own step, which counts the time, is a thousand of the equation's. */
  @Test
  void aShockInATinyBoxEndsInTheSameState() {
    String settings = "solver=macroscopic duration=1 sample-every=1 ";
    try (Simulation usual = Limits.start(settings + STEEPENING);
        Simulation tiny =
            Limits.start(settings + "box-x=0.001 " + STEEPENING.replace("2*pi", "2000*pi"))) {
      assertThat(tiny.run().get(1).gop()).isCloseTo(usual.run().get(1).gop(), within(1e-3));
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"speed=0", "initial=flock"})
  void whatKappaDoesAfterTheEndCannotEndAStillSwarm(String still) {
    assertThat(gops("solver=macroscopic duration=0.9 schedule.kappa=max(0,10-10*t) " + still))
        .hasSize(9);
  }

  @Test
  void aScheduleMayNotAddMoreHeadingsThanFitOnARefinedMesh() {
    Parameters run =
        Limits.run(
            "solver=kinetic duration=1 field.roll=2*pi*(x+y+z) schedule.kappa=if(t<0.5,10,40)");
    Resolution resolution = new Resolution(run);
    Mesh refined = new Mesh(run.box(), 64, 64, 64);
    assertThat(resolution.admits(refined, 600)).isTrue();
    assertThat(resolution.objectionTo(40, resolution.mesh())).isEmpty();
    assertThat(resolution.objectionTo(40, refined)).isPresent();
  }

  @Test
  void tooFewCellsAreMadeUpFor() {
    String settings = "solver=kinetic duration=1 sample-every=0.5 " + STEEPENING;
    assertThat(gops(settings + " cells=1"))
        .containsExactly(gops(settings + " cells=64"), within(1e-3));
  }

  @Test
  void aShockEndsAMacroscopicRunForGood() throws IOException {
    Parameters run = Limits.run("solver=macroscopic duration=3 " + STEEPENING);
    ByteArrayOutputStream saved = new ByteArrayOutputStream();
    try (Simulation shocked = Simulation.start(run, 1, ANY)) {
      List<Sample> samples = shocked.run();
      assertThat(shocked.breakdown()).get().asString().contains("2048 × 1 × 1", "shock");
      assertThat(shocked.finished()).isTrue();
      assertThat(samples).last().extracting(Sample::time).isEqualTo(shocked.time());
      assertThat(shocked.time()).isLessThan(1);
      shocked.checkpoint(saved);
      try (Simulation again =
          Simulation.resume(run, 1, ANY, new ByteArrayInputStream(saved.toByteArray()))) {
        assertThat(again.run()).isEqualTo(samples);
        assertThat(again.breakdown()).isEqualTo(shocked.breakdown());
      }
    }
  }

  /** Up to t = 0.1 there are 16 + 8 + 8 + 8 short steps, and then 80 for each unit of time. */
  @ParameterizedTest
  @CsvSource({"0.0125, 16", "0.1, 40", "1.1, 120"})
  void theWorkCountsTheShortFirstSteps(double duration, int steps) {
    assertThat(Continuum.work(Limits.run("solver=kinetic duration=" + duration)))
        .isCloseTo(32.0 * 200 * steps, within(1.0));
  }

  @Test
  void aFullBoxFitsInFourGigabytesAtAnyRefinement() {
    Parameters run =
        Limits.run("solver=kinetic duration=1 box-z=2 field.roll=2*pi*z+sin(2*pi*x)*sin(2*pi*y)");
    Resolution resolution = new Resolution(run);
    assertThat(resolution.admits(new Mesh(run.box(), 64, 64, 128), 600)).isTrue();
    assertThat(resolution.admits(new Mesh(run.box(), 64, 128, 128), 600)).isFalse();
    // G1 gives each array of 4 MB and a header five regions of 1 MB.
    assertThat(Continuum.bytes(run)).isBetween(600L * (5 << 20), 4_000_000_000L);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "solver=kinetic initial=disorder | initial must have a mean field",
        "solver=macroscopic walls=z | walls must be none",
        "solver=macroscopic kappa=0 | kappa must be above 0",
        "solver=macroscopic schedule.kappa=if(t<0.5,10,0) | kappa reached 0",
        "solver=macroscopic field.density=if(x<0.5,1,0) | above zero everywhere",
        "solver=macroscopic field.roll=3*z | a jump or too fine a detail along z",
        "solver=kinetic field.density=if(abs(x-0.5)<5e-6,1e5,1) | finer than the solver's cells",
        "solver=kinetic field.density=if(abs(x-0.5)<5e-6,1,0) | finer than the solver's cells",
        "solver=kinetic field.name=droplet kappa=0.3 sigma=0.4 speed=0.6 | finer than the solver's",
        "solver=macroscopic field.yaw=sin(4096*pi*z) | too fine a detail",
        "solver=kinetic kappa=1e5 | too many headings",
        "solver=kinetic schedule.kappa=1e5*t | too many headings",
        "solver=kinetic jump-rate=0.2 | raise jump-rate",
        "solver=kinetic cells=1e9 | lower cells",
        "solver=kinetic cells=256 field.roll=x*y*z | lower cells"
      })
  void whatASolverCannotHonourIsRefusedBeforehand(String settings, String message) {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Continuum.check(Limits.run("duration=1 " + settings)))
        .withMessageContaining(message);
  }
}
