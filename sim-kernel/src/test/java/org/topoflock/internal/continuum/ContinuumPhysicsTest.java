package org.topoflock.internal.continuum;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.topoflock.internal.continuum.Limits.distance;
import static org.topoflock.internal.continuum.Limits.finish;
import static org.topoflock.internal.continuum.Limits.gops;
import static org.topoflock.internal.continuum.Limits.rate;
import static org.topoflock.internal.continuum.Limits.samples;

import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.topoflock.internal.initial.KappaSchedule;
import org.topoflock.model.Distribution;
import org.topoflock.model.Mesh;
import org.topoflock.model.Parameters;
import org.topoflock.model.Sample;
import org.topoflock.model.Theory;
import org.topoflock.simulation.Device;
import org.topoflock.simulation.EngineKind;
import org.topoflock.simulation.Simulation;

/**
 * The figures that are typed here come from another program, which splits flight from exact
 * relaxation. Unless a test says else, its tolerance is the promise: 1e-3 in the GOP.
 */
class ContinuumPhysicsTest {
  private static final Theory THEORY = Theory.of(10, 1);
  private static final String OPPOSITE_MILLS = "initial=opposite-mills winding=2 box-z=2";
  private static final String ROUNDING_ALONG_X = "(sin(9*x)^2+cos(9*x)^2-1)";

  /** Smooth, and no solution: every term of the equations is at work. */
  private static final String SWIRL =
      "field.roll=2*pi*z field.pitch=pi/2+0.3*cos(2*pi*z) field.yaw=0.5*sin(2*pi*z)"
          + " field.density=1+0.2*sin(2*pi*z)";

  @ParameterizedTest
  @CsvSource({"mill, 1, 1.5707963267948966", "mill, -3, 1.5707963267948966", "generalized, 2, 1"})
  void aMacroscopicTwistTurnsAndTravelsAsTheExactSolution(String start, int turns, double tilt) {
    List<Sample> samples =
        samples(
            "solver=macroscopic duration=1 initial=%s winding=%s polar-angle=%s"
                .formatted(start, turns, tilt));
    double wave = 2 * Math.PI * turns;
    assertThat(rate(samples, Sample::yaw)).isCloseTo(THEORY.yawRate(wave), withinPercentage(1e-3));
    assertThat(samples).allSatisfy(each -> assertThat(each.pitch()).isCloseTo(tilt, within(1e-6)));
    assertThat(samples.get(10).gop()).isCloseTo(THEORY.twistedGop(), within(1e-6));
    assertThat(samples.get(10).rollZ().winding()).hasValue(turns);
    assertThat(samples.get(10).modes().get(0).amplitude()).isCloseTo(THEORY.order(), within(1e-6));
  }

  @ParameterizedTest
  @CsvSource({"macroscopic, 1e-3", "kinetic, 0.5"})
  void aHelixTravelsAtTheWaveSpeed(String solver, double percent) {
    List<Sample> samples = samples("initial=helix duration=1 solver=" + solver);
    assertThat(-rate(samples, each -> each.modes().get(0).phase()) / (2 * Math.PI))
        .isCloseTo(THEORY.waveSpeed(), withinPercentage(percent));
  }

  /** The tolerance is the last digit given. */
  @ParameterizedTest
  @CsvSource({"1, -0.3036", "2, -0.3045", "4, -0.3048"})
  void aKineticMillTurnsMoreSlowlyByTheSquareOfItsScales(int finer, double yawRate) {
    List<Sample> samples =
        samples(
            "solver=kinetic duration=1 radius=%s jump-rate=%s"
                .formatted(0.025 / finer, 40 * finer));
    assertThat(rate(samples, Sample::yaw)).isCloseTo(yawRate, within(1e-4));
    assertThat(samples.get(10).gop()).isCloseTo(0.45115, within(2e-5));
  }

  @Test
  void oppositeTwistsDriftAsTheOtherProgramHasIt() {
    assertThat(gops("solver=kinetic duration=10 sample-every=1 " + OPPOSITE_MILLS))
        .containsExactly(
            new double[] {0.438, 0.409, 0.382, 0.369, 0.376, 0.400, 0.435, 0.471, 0.501, 0.522},
            within(1e-3));
    assertThat(
            gops(
                "solver=kinetic duration=10 sample-every=2 initial=opposite-helices winding=2 box-x=2"))
        .containsExactly(new double[] {0.4515, 0.4538, 0.4588, 0.4667, 0.4775}, within(1e-3));
  }

  /** Doubling the cells halves the time step, whose error is then all that is left. */
  @Test
  void theKineticErrorFallsAtSecondOrder() {
    String settings = "solver=kinetic duration=0.4 sample-every=0.2 " + SWIRL + " cells=";
    double[] middle = gops(settings + 128);
    double ratio = distance(gops(settings + 64), middle) / distance(middle, gops(settings + 256));
    assertThat(Math.log(ratio) / Math.log(2)).isCloseTo(2, within(0.25));
  }

  @Test
  void theMacroscopicErrorFallsAtFourthOrder() {
    double[] errors = new double[2];
    for (int i = 0; i < 2; i++) {
      Sample end =
          samples("solver=macroscopic initial=helix duration=0.4 cells=" + (32 << i)).get(4);
      errors[i] = end.modes().get(0).phase() + 2 * Math.PI * THEORY.waveSpeed() * 0.4;
    }
    assertThat(Math.log(errors[0] / errors[1]) / Math.log(2)).isCloseTo(4, within(0.25));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "solver=macroscopic " + SWIRL,
        "solver=kinetic field.density=if(x<0.3,1,0) field.roll=2*pi*x schedule.kappa=10+40*t",
        "solver=kinetic field.yaw=0.5 field.pitch=1 walls=xz box-x=0.25 box-z=0.25 jump-rate=80"
      })
  void massIsConserved(String settings) {
    try (Simulation simulation = Limits.start("duration=0.1337 " + settings)) {
      double before = mass(simulation);
      finish(simulation);
      // The start is scaled on a finer quadrature than it is kept on.
      assertThat(before).isCloseTo(1, within(1e-5));
      assertThat(mass(simulation)).isCloseTo(before, within(1e-12));
    }
  }

  /**
   * The rates are those of {@code topoflock stability}, whose damping is first order in R and 1/ν.
   * After half a turn a wave is its own mirror image, so it is compared over that time.
   */
  @Tag("slow")
  @ParameterizedTest
  @CsvSource({"macroscopic, 0.6260, 0.30485, 0.5", "kinetic, 0.482, 0.3036, 1.5"})
  void aSmallWaveGrowsAsStabilitySays(
      String solver, double growth, double yawRate, double percent) {
    try (Simulation simulation =
        Limits.start(
            "duration=21 sample-every=21 cells=16 field.roll=2*pi*z+1e-8*sin(2*pi*x) solver="
                + solver)) {
      double halfTurn = Math.PI / yawRate;
      simulation.advanceTo(halfTurn);
      double before = waveAlongX(simulation);
      simulation.advanceTo(2 * halfTurn);
      assertThat(Math.log(waveAlongX(simulation) / before) / halfTurn)
          .isCloseTo(growth, withinPercentage(percent));
    }
  }

  /** Growing at 0.626, the formula's rounding errors would end the mill by t = 60. */
  @Tag("slow")
  @Test
  void roundingErrorsDoNotEndAnUndisturbedMill() {
    String settings = "solver=macroscopic duration=70 sample-every=5 cells=16 field.roll=2*pi*z+";
    assertThat(gops(settings + ROUNDING_ALONG_X))
        .containsExactly(
            DoubleStream.generate(THEORY::twistedGop).limit(14).toArray(), within(1e-6));
  }

  /** The start has a wave of about 1e-15, which is gone before it can grow. */
  @ParameterizedTest
  @CsvSource({
    "kinetic, 10, 1",
    "kinetic, 3, 1e6*exp(2*sin(2*pi*z))",
    "macroscopic, 50, 1e6*exp(2*sin(2*pi*z))"
  })
  void roundingErrorsAreDropped(String solver, double kappa, String density) {
    try (Simulation simulation =
        Limits.start(
            "duration=0.1 cells=16 solver=%s kappa=%s field.density=%s field.roll=2*pi*z+100*%s"
                .formatted(solver, kappa, density, ROUNDING_ALONG_X))) {
      double before = waveAlongX(simulation);
      finish(simulation);
      assertThat(waveAlongX(simulation)).isLessThan(before / 10);
    }
  }

  @Test
  void theKineticSolutionTendsToTheMacroscopicOneAtFirstOrder() {
    String settings = "duration=0.6 sample-every=0.2 " + SWIRL;
    double[] limit = gops("solver=macroscopic " + settings);
    double[] gaps = new double[3];
    Arrays.setAll(
        gaps,
        i ->
            distance(
                limit,
                gops(
                    "solver=kinetic radius=%s jump-rate=%s %s"
                        .formatted(0.025 / (2 << i), 40 * (2 << i), settings))));
    assertThat(gaps[0] / gaps[1]).isCloseTo(2, within(0.2));
    assertThat(gaps[1] / gaps[2]).isCloseTo(2, within(0.2));
  }

  /**
   * The GOP falls by 0.07 here. In a column 2R wide, 1,500 particles have 20 neighbours each. Noise
   * falls as 1/√N and the bias as 1/N, so sixteen times as many must at least halve the gap, and
   * leave little of that fall unexplained.
   */
  @Tag("slow")
  @Test
  void particlesTendToTheKineticSolution() {
    String settings = "duration=3 sample-every=0.5 box-x=0.05 box-y=0.05 " + OPPOSITE_MILLS;
    double[] limit = gops("solver=kinetic " + settings);
    double few = 0;
    for (int seed = 1; seed <= 4; seed++) {
      few += distance(limit, particleGops("particles=1500 " + settings, seed)) / 4;
    }
    double many = distance(limit, particleGops("particles=24000 " + settings, 1));
    assertThat(many).isLessThan(few / 2).isLessThan(0.07 / 5);
  }

  /** A mean of 200,000 terms no larger than 1 is within 0.007 at three standard deviations. */
  @ParameterizedTest
  @ValueSource(strings = {"kinetic", "macroscopic"})
  void theIndicatorsAreThoseOfManyParticles(String solver) {
    String settings = "duration=0 slices=20 " + SWIRL.replace("2*pi*z ", "2*pi*(z+x) ");
    Sample field = samples(settings + " solver=" + solver).get(0);
    Sample drawn = samples(settings + " particles=200000").get(0);
    assertThat(indicators(field)).containsExactly(indicators(drawn), within(0.007));
    assertThat(field.modes().get(0))
        .usingRecursiveComparison()
        .comparingOnlyFields("kx", "ky", "kz")
        .isEqualTo(drawn.modes().get(0));
  }

  /**
   * The other program gives 0.4535, 0.477 and 0.536 at 128 cells, where taking each cell as uniform
   * widens its ball. The figures here are its limit, extrapolated from 128 and 256 cells.
   */
  @Test
  void aMillUnwindsBetweenWalls() {
    List<Sample> samples = samples("solver=kinetic walls=z duration=6 sample-every=2");
    assertThat(samples.stream().skip(1).mapToDouble(Sample::gop).toArray())
        .containsExactly(new double[] {0.4533, 0.4762, 0.5333}, within(1e-3));
    assertThat(samples.stream().skip(1).mapToDouble(each -> each.yaw() - 2 * Math.PI).toArray())
        .containsExactly(new double[] {-0.51, -0.94, -1.30}, within(0.015));
  }

  /**
   * Only across z does a bounce leave the roll as the solver counts it, so the same start, turned
   * to face each pair of walls, tests the others' turn of the body.
   */
  @Test
  void allThreePairsOfWallsActAlike() {
    String settings = "solver=kinetic duration=1 sample-every=0.5 ";
    double[] acrossZ = gops(settings + "walls=z field.roll=5*z field.pitch=pi/2-0.4");
    assertThat(gops(settings + "walls=y field.roll=5*y field.yaw=0.4"))
        .containsExactly(acrossZ, within(1e-5));
    assertThat(gops(settings + "walls=x field.roll=5*x field.yaw=pi/2-0.4"))
        .containsExactly(acrossZ, within(1e-5));
  }

  @Test
  void withoutAlignmentAGasBetweenWallsStaysUniform() {
    try (Simulation gas =
        Limits.start("solver=kinetic kappa=0 walls=xz box-x=0.2 box-z=0.2 duration=0.2")) {
      finish(gas);
      Distribution swarm = gas.distribution().orElseThrow();
      assertThat(Arrays.stream(Moments.density(swarm.moments(swarm.mesh()))).boxed())
          .allSatisfy(density -> assertThat(density).isCloseTo(1, within(1e-10)));
    }
  }

  /** Without alignment, a wave of density spreads with the diffusivity of a random flight. */
  @Test
  void aWaveOfDensityDecaysAsItsDispersionRelationSays() {
    // The exact rate is ν − k / tan(k/ν), here where a flight is a tenth of the wave.
    double exact = 10 - 2 * Math.PI / Math.tan(2 * Math.PI / 10);
    try (Simulation gas =
        Limits.start(
            "solver=kinetic kappa=0 jump-rate=10 duration=2 field.density=2+sin(2*pi*x)")) {
      gas.advanceTo(1);
      double before = waveAlongX(gas);
      finish(gas);
      assertThat(Math.log(before / waveAlongX(gas))).isCloseTo(exact, withinPercentage(0.5));
    }
  }

  /** The second and third need more headings on the way. */
  @ParameterizedTest
  @ValueSource(strings = {"if(t<0.1,10,2)", "if(t<0.1037,10,60)", "1+100*t"})
  void throughAScheduleThePolarizationRelaxesAtTheJumpRate(String formula) {
    String settings = "initial=flock duration=0.3 sample-every=0.01 schedule.kappa=" + formula;
    KappaSchedule kappa = KappaSchedule.of(Limits.run("solver=kinetic " + settings));
    List<Sample> kinetic = samples("solver=kinetic " + settings);
    List<Sample> macroscopic = samples("solver=macroscopic " + settings);
    double polarization = THEORY.order();
    double step = 1e-4;
    for (int n = 1; n <= 3000; n++) {
      double target = Theory.of(kappa.at((n - 0.5) * step), 1).order();
      polarization = target + (polarization - target) * Math.exp(-40 * step);
      if (n % 100 == 0) {
        assertThat(kinetic.get(n / 100).polarization()).isCloseTo(polarization, within(1e-3));
        assertThat(macroscopic.get(n / 100).polarization())
            .isCloseTo(Theory.of(kappa.at(n / 1e4), 1).order(), within(1e-9));
      }
    }
  }

  /** The quench comes early in a step of 1/160, and the pulse has half that period. */
  @ParameterizedTest
  @ValueSource(strings = {"if(t<0.0501,10,1)", "10+5*cos(640*pi*t)"})
  void aMacroscopicMillTurnsByTheKappaOfEachMoment(String formula) {
    String settings = "solver=macroscopic duration=0.1 schedule.kappa=" + formula;
    KappaSchedule kappa = KappaSchedule.of(Limits.run(settings));
    double turned = 0;
    for (int n = 0; n < 1000; n++) {
      turned += 1e-4 * Theory.of(kappa.at((n + 0.5) * 1e-4), 1).yawRate(2 * Math.PI);
    }
    assertThat(Math.IEEEremainder(samples(settings).get(1).yaw(), 2 * Math.PI))
        .isCloseTo(turned, withinPercentage(0.5));
  }

  /** The mill unwinds here within a few jumps. */
  @Test
  void aWideBallGetsShorterSteps() {
    String settings = "solver=kinetic radius=0.25 duration=0.7 " + SWIRL;
    assertThat(gops(settings)).containsExactly(gops(settings + " cells=64"), within(5e-4));
  }

  /** A twisted swarm has a roll's harmonic to carry over, unlike a flock's mere mass. */
  @Test
  void addingHeadingsKeepsTheMoments() {
    Headings coarse = new Headings(10);
    Headings fine = new Headings(14);
    double[][] attitude = {{0.7}, {0.1}, {-0.5}, {0.5}};
    double[][] fields = new double[3 * coarse.count()][];
    for (int h = 0; h < coarse.count(); h++) {
      System.arraycopy(
          new Equilibrium(10).fields(coarse, h, new double[] {1}, attitude), 0, fields, 3 * h, 3);
    }
    double[][] moved = new HeadingInterpolation(coarse, fine).apply(fields, new Cores());
    double[][] moments = new double[Distribution.MOMENTS][1];
    for (int h = 0; h < fine.count(); h++) {
      Moments.add(fine.frame(h), Arrays.copyOfRange(moved, 3 * h, 3 * h + 3), moments, 0, 1);
    }
    double[][] exact = Moments.ofEquilibrium(new double[] {1}, attitude, THEORY.order());
    for (int entry = 0; entry < exact.length; entry++) {
      assertThat(moments[entry]).containsExactly(exact[entry], within(1e-5));
    }
  }

  private static double[] particleGops(String settings, long seed) {
    Parameters run = Limits.run(settings);
    try (Simulation simulation = Simulation.start(run, seed, Device.choose(EngineKind.SIMD))) {
      return finish(simulation).stream().skip(1).mapToDouble(Sample::gop).toArray();
    }
  }

  private static double[] indicators(Sample sample) {
    return new double[] {
      sample.gop(),
      Math.sin(sample.yaw()),
      sample.pitch(),
      sample.polarization(),
      sample.rollX().meanRadius(),
      sample.rollZ().centreDistance(),
      sample.modes().get(0).amplitude(),
      sample.modes().get(0).phase(),
      sample.modes().get(1).amplitude()
    };
  }

  private static double mass(Simulation simulation) {
    Distribution swarm = simulation.distribution().orElseThrow();
    return Moments.density(swarm.moments(new Mesh(swarm.mesh().box(), 1, 1, 1)))[0];
  }

  /**
   * The root mean square, over the cells and the moments, of their change from one x to the next.
   */
  private static double waveAlongX(Simulation simulation) {
    Distribution swarm = simulation.distribution().orElseThrow();
    int row = swarm.mesh().alongX();
    double sum = 0;
    for (double[] moment : swarm.moments(swarm.mesh())) {
      for (int cell = 0; cell < moment.length; cell++) {
        sum += Math.pow(moment[cell] - moment[cell - cell % row + (cell + 1) % row], 2);
      }
    }
    return Math.sqrt(sum / Distribution.MOMENTS / swarm.mesh().cells());
  }
}
