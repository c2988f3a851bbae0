package org.topoflock.internal.opencl;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.topoflock.testing.Fixtures.parameters;

import java.nio.IntBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.EnumSet;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.topoflock.internal.engine.Batch;
import org.topoflock.internal.engine.CellGrid;
import org.topoflock.internal.engine.DeviceFailedException;
import org.topoflock.internal.engine.Engine;
import org.topoflock.internal.engine.Meters;
import org.topoflock.internal.engine.Threads;
import org.topoflock.internal.initial.InitialPopulation;
import org.topoflock.model.Parameters;
import org.topoflock.simulation.Device;
import org.topoflock.simulation.EngineKind;
import org.topoflock.simulation.Simulation;
import org.topoflock.testing.Tools;

@Tag("slow")
@Timeout(300)
@Tag("opencl")
class SharedLaunchesTest {
  private static final List<String> RUNS =
      List.of(
          "particles=3000 radius=0.1 duration=0.2 sample-every=0.03",
          "particles=500 radius=0.3 initial=disorder kappa=3 nu-dt=0.1 duration=1",
          "particles=8000 radius=0.02 initial=helix speed=20 duration=0.04",
          "particles=40 radius=0.4 nu-dt=0.5 duration=3 sample-every=0.5");

  private Device device;
  private OpenClDevice described;

  @BeforeEach
  void findDevice() {
    device = Tools.device(EngineKind.OPENCL);
    device.check();
    described = OpenClDevices.list().devices().get(0);
  }

  /**
   * Each thread runs one after another, so runs join and leave all the time and the arena is moved.
   */
  @Test
  void runsThatComeAndGoHaveTheBitsTheyWouldHaveAlone() {
    Threads.map(
        List.of(0, 1, 2, 3, 4, 5),
        thread -> {
          for (int turn = 0; turn < 3; turn++) {
            Parameters run = parameters(RUNS.get((thread + turn) % RUNS.size())).build();
            try (Simulation shared = Simulation.start(run, thread, device);
                Simulation alone = Simulation.start(run, thread, Device.choose(EngineKind.SIMD))) {
              assertThat(shared.run()).isEqualTo(alone.run());
              assertThat(shared.particles().digest()).isEqualTo(alone.particles().digest());
            }
          }
          return thread;
        });
  }

  @Test
  void aRunCanStopAnywhereAndMoveToAndFro() {
    Parameters run = parameters(RUNS.get(0)).build();
    Device simd = Device.choose(EngineKind.SIMD);
    SplittableRandom random = new SplittableRandom(1);
    try (Simulation moving = Simulation.start(run, 1, device);
        Simulation still = Simulation.start(run, 1, simd)) {
      for (int stop = 1; !moving.finished(); stop++) {
        // After this the device goes on in advance, often past the next stop.
        moving.advance();
        moving.advanceTo(moving.time() + run.timeStep() * random.nextInt(1, 10));
        still.advanceTo(moving.time());
        assertThat(moving.particles().digest()).isEqualTo(still.particles().digest());
        if (stop % 4 == 0) {
          moving.moveTo(stop % 8 == 0 ? device : simd);
        }
      }
      assertThat(moving.samples()).isEqualTo(still.samples());
      assertThatThrownBy(() -> moving.moveTo(Device.choose(EngineKind.REFERENCE)))
          .hasMessageContaining("portable");
    }
  }

  @Test
  void theDeviceGoesOnToTheNextSampleWithoutBeingAsked() throws InterruptedException {
    Parameters run = parameters("particles=500 duration=1 sample-every=0.00025").build();
    try (Simulation simulation = Simulation.start(run, 1, device)) {
      Meters.reset();
      simulation.advance();
      assertThat(simulation.samples()).hasSize(2);
      while (Meters.FETCHES.sum() < 2) {
        Thread.sleep(1);
      }
      assertThat(Meters.NEIGHBOUR_PASSES.sum()).isEqualTo(2);
    }
  }

  /** The limits are those for a GPU of 108 compute units, and hold for each time unit of a run. */
  @Test
  void smallRunsShareFewAndLargeLaunches() {
    Parameters run = parameters("particles=5e4 duration=0.025").build();
    List<Engine> engines =
        IntStream.range(0, 32)
            .<Engine>mapToObj(
                key ->
                    new OpenClEngine(
                        run,
                        key,
                        InitialPopulation.drawn(run, key),
                        described,
                        Tuning.of(run, true)))
            .toList();
    Meters.reset();
    engines.forEach(engine -> engine.expect(run.steps()));
    engines.forEach(engine -> engine.advanceTo(run.steps()));
    double time = engines.size() * run.duration();
    assertThat(Meters.LAUNCHES.sum() / time).isBetween(250.0, 900.0);
    assertThat(Meters.WAITS.sum() / time).isBetween(1.0, 100.0);
    assertThat(Meters.WORK_ITEMS.sum() / Meters.LAUNCHES.sum()).isGreaterThan(16_000);
    engines.forEach(Engine::close);
  }

  @Test
  void aLargeRunsNeighboursFillALargeGpu() {
    Parameters run = parameters("particles=1.5e6").build();
    RunOnDevice resident = new RunOnDevice(new RunLayout(run, 1, Tuning.of(run, true)));
    resident.restartAt(0);
    Meters.reset();
    while (resident.step() < 1) {
      resident.listPass(IntBuffer.allocate(StepKernel.PASS_INTS), 0, 1);
    }
    assertThat(Meters.NEIGHBOUR_WORK_ITEMS.sum()).isGreaterThan(200_000);
    assertThat(resident.layout.at(1, Batch.QW) - resident.layout.at(0, Batch.QW))
        .as("adjacent lanes read adjacent words")
        .isOne();
  }

  /** A part of the paper's box, at its density. With one cell, all must be tested. */
  @Test
  void aJumperTestsAboutThreeCandidatesForEachNeighbour() {
    Parameters run =
        parameters("particles=12000 box-x=0.2 box-y=0.2 box-z=0.2 duration=0.01").build();
    assertThat(candidates(run, Tuning.of(run, true)))
        .isBetween(run.meanNeighbours(), 3.2 * run.meanNeighbours());
    assertThat(candidates(run, new Tuning(new CellGrid(1, 1, 1, 10), 16, true)))
        .isCloseTo(12000, withinPercentage(1e-3));
  }

  private double candidates(Parameters run, Tuning tuning) {
    try (Profile profile = Profile.open();
        Engine engine =
            new OpenClEngine(run, 1, InitialPopulation.drawn(run, 1), described, tuning)) {
      engine.advanceTo(run.steps());
      return profile.candidates();
    }
  }

  /** Runs that are a step apart would otherwise be in different phases in every launch. */
  @Test
  void aProfileTimesEachPhaseInLaunchesOfItsOwn() {
    Parameters run = parameters("particles=3000 radius=0.1 duration=0.11").build();
    try (Profile profile = Profile.open();
        Simulation first = Simulation.start(run, 1, device);
        Simulation second = Simulation.start(run, 2, device);
        Simulation unprofiled = Simulation.start(run, 2, Device.choose(EngineKind.SIMD))) {
      first.advance();
      assertThat(Threads.map(List.of(first, second), Simulation::run).get(1))
          .isEqualTo(unprofiled.run());
      // A periodic run spends no launch on walls.
      assertThat(profile.nanos())
          .containsOnlyKeys(EnumSet.complementOf(EnumSet.of(Profile.Work.BOUNCE)));
    }
  }

  @Test
  void aGroupsStretchesNeverTakeMuchOfAGpusLocalMemory() {
    SplittableRandom random = new SplittableRandom(1);
    for (int trial = 0; trial < 200; trial++) {
      Parameters run =
          parameters(
                  "particles=%d radius=%s speed=%s"
                      .formatted(
                          (int) Math.exp(random.nextDouble(1, 18)),
                          Math.exp(random.nextDouble(-10, -0.7)),
                          Math.exp(random.nextDouble(-3, 7))))
              .build();
      assertThat(Long.BYTES * new RunLayout(run, 1, Tuning.of(run, true)).stretchesAGroup)
          .as("%s", run)
          .isLessThanOrEqualTo(4096);
    }
  }

  /**
   * A run of 1e5 particles takes 76 bytes for each, and a little more for its cells and jumpers.
   */
  @Test
  void batchesFitTheDevicesSizeAndMemory() {
    Parameters run = parameters("particles=1e5").build();
    assertThat(gpu(108, 40_000, 10_000).runsAtOnce(run))
        .as("221,184 work items over 1,437 jumpers of 4 lanes")
        .isEqualTo(39);
    assertThat(gpu(108, 40_000, 100).runsAtOnce(run)).as("by its largest buffer").isBetween(11, 13);
    assertThat(gpu(108, 100, 100).runsAtOnce(run))
        .as("by under half of its memory")
        .isBetween(4, 6);
    assertThat(gpu(108, 10, 10).runsAtOnce(run)).isZero();
    assertThatThrownBy(
            () -> new OpenClEngine(run, 1, InitialPopulation.drawn(run, 1), gpu(108, 10, 10)))
        .hasMessageContaining("100000 particles need");
  }

  @Test
  void aRunThatFindsNoRoomHarmsNoOther() {
    Parameters run = parameters("particles=1e5").build();
    OpenClDevice small = gpu(1, 100, 12);
    try (Engine first = new OpenClEngine(run, 1, InitialPopulation.drawn(run, 1), small);
        Engine second = new OpenClEngine(run, 2, InitialPopulation.drawn(run, 2), small)) {
      first.advanceTo(1);
      assertThatThrownBy(() -> second.advanceTo(1))
          .isInstanceOf(DeviceFailedException.class)
          .hasMessageContaining("room");
      first.advanceTo(2);
      assertThat(first.step()).isEqualTo(2);
    }
  }

  @Test
  void theKernelCompilesForAnAmdGpuWithoutScratchMemory(@TempDir Path folder) throws Exception {
    Path libraries = Path.of("/usr/lib/x86_64-linux-gnu/amdgcn/bitcode");
    Tools.require(Files.exists(libraries), "rocm-device-libs");
    Path source = Files.writeString(folder.resolve("kernel.cl"), KernelSource.translate().text());
    String assembly =
        Tools.output(
            "clang-15",
            "-cl-std=CL1.2",
            "-target",
            "amdgcn-amd-amdhsa",
            "-mcpu=gfx90a",
            "--rocm-device-lib-path=" + libraries,
            "-O3",
            "-S",
            "-o",
            "-",
            source.toString());
    assertThat(assembly)
        .contains(".private_segment_fixed_size: 0", ".vgpr_spill_count: 0")
        .as("at most 96 registers, which lets a SIMD unit hold five waves")
        .containsPattern("\\.vgpr_count: +([1-8]?\\d|9[0-6])\\n");
  }

  private OpenClDevice gpu(int units, long megabytes, long largestMegabytes) {
    return new OpenClDevice(
        described.platformId(),
        described.id(),
        "GPU",
        "",
        OpenClDevice.Kind.GPU,
        0,
        "",
        "",
        units,
        megabytes << 20,
        largestMegabytes << 20);
  }
}
