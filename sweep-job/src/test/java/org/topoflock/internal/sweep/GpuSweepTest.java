package org.topoflock.internal.sweep;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.topoflock.internal.store.TinyRuns.read;
import static org.topoflock.testing.Fixtures.parameters;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.topoflock.internal.design.Run;
import org.topoflock.internal.store.runs.Provenance;
import org.topoflock.internal.sweep.executor.SweepException;
import org.topoflock.internal.sweep.settings.SweepSettings;
import org.topoflock.model.Parameter;
import org.topoflock.model.Parameters;
import org.topoflock.model.Sample;
import org.topoflock.simulation.Device;
import org.topoflock.simulation.DeviceChoice;
import org.topoflock.simulation.EngineKind;
import org.topoflock.simulation.Simulation;
import org.topoflock.testing.MockGpu;

/** Sweeps in a child process, whose GPU is PoCL behind a layer that injects faults. */
@Tag("slow")
@Tag("spark")
@Tag("opencl")
@Tag("process")
class GpuSweepTest {
  private static final SweepSettings AUTO = SweepSettings.on(EngineKind.AUTO);
  private static final SweepSettings OPENCL = SweepSettings.on(EngineKind.OPENCL);
  private static final Parameters POINT =
      parameters("particles=400 radius=0.2 nu-dt=0.1 duration=0.4 slices=5").build();

  /** What to inject, and the reason that the user should then read. */
  private static final Map<String, String> FAULTS =
      Map.of(
          "launch", "failed to launch the kernel: CL_OUT_OF_RESOURCES",
          "read", "failed to read the particles: CL_OUT_OF_HOST_MEMORY",
          "abort", "failed to finish its work: CL_DEVICE_NOT_AVAILABLE",
          "lost-launch", "dropped a launch or a read",
          "lost-read", "dropped a launch or a read");

  // Static, for the tasks to reach.
  private static final AtomicBoolean ARMED = new AtomicBoolean();
  private static final Set<Long> ON_THE_GPU = ConcurrentHashMap.newKeySet();

  private static Path root;

  @Test
  void sweepsShareTheGpuAndOutliveItsFaults(@TempDir Path folder) throws Exception {
    MockGpu.assertPasses(GpuSweepTest.class, folder, MockGpu.environment(folder));
  }

  static void play(Path folder) throws IOException {
    root = folder;
    aDeviceThatFailsItsCheckIsLeftOutUntilItPasses();
    autoUsesTheGpuAndTheCores();
    aRunWithoutParticlesTakesTheCoresWhateverTheEngine();
    runsThatShareLaunchesStopAndFailByThemselves();
    for (String fault : FAULTS.keySet()) {
      runsGoOnAfterOne(fault, OPENCL);
    }
    runsGoOnAfterOne("launch", AUTO);
    theCoresFinishWhatADeadGpuLeaves();
    withoutCoresRunsFailWithTheReasonAndLoseNothing();
    aSlowGpuGivesUpTheLastRun();
    // After all those failures only the last context's two lists of passes are still pinned.
    Driver.await(() -> MockGpu.pinnedBuffers() == 2);
  }

  private static void aDeviceThatFailsItsCheckIsLeftOutUntilItPasses() throws IOException {
    for (String fault : List.of("build", "allocation")) {
      MockGpu.inject(fault);
      Driver driver = driver();
      assertAllStored(driver, runs(2), AUTO);
      assertThat(driver.warnings)
          .singleElement()
          .asString()
          .contains("device 0 is left out", "FAILURE");
      assertThatThrownBy(() -> driver().begin(OPENCL))
          .isInstanceOf(SweepException.class)
          .hasMessageContaining("FAILURE");
      assertThatThrownBy(
              () ->
                  driver()
                      .begin(
                          SweepSettings.on(EngineKind.AUTO)
                              .withDevices(new DeviceChoice(EngineKind.AUTO, List.of(0)))))
          .hasMessageContaining("FAILURE");
      MockGpu.mend(fault);
    }
  }

  private static void autoUsesTheGpuAndTheCores() {
    Driver driver = driver();
    List<Run> runs = runs(12);
    assertAllStored(driver, runs, AUTO);
    assertThat(driver.warnings).isEmpty();
    List<Provenance> makers =
        runs.stream().map(run -> read(driver.store, run).provenance()).toList();
    assertThat(makers)
        .anyMatch(maker -> maker.device().startsWith(Device.choose(EngineKind.SIMD).name()));
    assertThat(makers)
        .anyMatch(maker -> maker.device().contains(", driver " + Device.openCl().get(0).driver()));
  }

  private static void aRunWithoutParticlesTakesTheCoresWhateverTheEngine() {
    Run limit = new Run(POINT.toBuilder().set(Parameter.SOLVER, "macroscopic").build(), 1);
    for (SweepSettings settings : List.of(OPENCL, AUTO)) {
      Driver driver = driver();
      assertAllStored(driver, List.of(limit, runs(1).get(0)), settings);
      assertThat(read(driver.store, limit).provenance().device()).startsWith("CPU");
    }
  }

  private static void runsThatShareLaunchesStopAndFailByThemselves() {
    Driver driver = driver();
    List<Run> runs = runs(12);
    SweepSettings settings =
        Driver.with(
            OPENCL.withStopRule(
                (run, samples) -> run.kappa() > POINT.kappa() && samples.size() == 3),
            (run, simulation) -> {
              // All twelve are open at once, although Spark has three slots.
              ON_THE_GPU.add(run.seed());
              Driver.await(() -> ON_THE_GPU.size() == 12);
              if (run.seed() == 5 && simulation.time() > 0.2) {
                throw new IllegalStateException("a fault of its own");
              }
            });
    List<Run> mixed = new ArrayList<>(runs.subList(0, 11));
    mixed.add(new Run(POINT.toBuilder().set(Parameter.KAPPA, 20).build(), 12));
    assertThat(driver.sweep(mixed, settings).failed()).containsExactly(runs.get(4));
    assertThat(read(driver.store, mixed.get(11)).samples())
        .isEqualTo(onSimd(mixed.get(11)).subList(0, 3));
    assertThat(read(driver.store, runs.get(5)).samples()).isEqualTo(onSimd(runs.get(5)));
  }

  private static void runsGoOnAfterOne(String fault, SweepSettings settings) {
    Driver driver = driver();
    assertAllStored(driver, runs(4), striking(fault + ".once", settings));
    assertThat(driver.warnings).as(fault).singleElement().asString().contains(FAULTS.get(fault));
  }

  private static void theCoresFinishWhatADeadGpuLeaves() throws IOException {
    Driver driver = driver();
    List<Run> runs = runs(8);
    assertAllStored(driver, runs, striking("read", AUTO));
    assertThat(runs)
        .anyMatch(
            run ->
                read(driver.store, run).provenance().device().matches(".*driver.* then .*CPU.*"));
    MockGpu.mend("read");
  }

  private static void withoutCoresRunsFailWithTheReasonAndLoseNothing() throws IOException {
    for (String fault : List.of("allocation", "build")) {
      Driver driver = driver();
      List<Run> runs = runs(1);
      // The failed launch makes the run start over on the device, where the second fault meets it.
      assertThat(driver.sweep(runs, striking(fault + " launch.once", OPENCL)).failed())
          .isEqualTo(runs);
      assertThat(driver.warnings)
          .singleElement()
          .asString()
          .containsPattern("failed: .* failed to .*: CL_\\w+_FAILURE");
      assertThat(driver.store.checkpoints().within(runs.get(0)))
          .singleElement()
          .matches(saved -> saved.step() > 0);
      MockGpu.mend(fault);
      assertAllStored(driver, runs, OPENCL);
    }
  }

  /** At 20 ms a launch the GPU would need three minutes. */
  private static void aSlowGpuGivesUpTheLastRun() throws IOException {
    MockGpu.inject("slow");
    Driver driver = driver();
    Run run = new Run(parameters("particles=5000 duration=1").build(), 1);
    assertAllStored(driver, List.of(run), AUTO);
    assertThat(read(driver.store, run).provenance().device()).matches(".*driver.* then .*CPU.*");
    MockGpu.mend("slow");
  }

  @Test
  void aGpuThatStopsAnsweringHangsNoSweep(@TempDir Path folder) throws Exception {
    MockGpu.assertPasses(Silence.class, folder, MockGpu.environment(folder));
  }

  static final class Silence {
    private Silence() {}

    static void play(Path folder) throws IOException {
      root = folder;
      // The first build and launch may take long on a busy machine.
      Device.choose(EngineKind.OPENCL).check();
      for (String fault : List.of("hang", "stall")) {
        System.setProperty("topoflock.deviceTimeout", "2");
        Driver driver = driver();
        assertAllStored(driver, runs(4), striking(fault, AUTO));
        assertThat(driver.warnings).singleElement().asString().contains("has not answered");
        assertThat(driver().sweep(runs(4), OPENCL).failed()).as("while it hangs").hasSize(4);

        MockGpu.mend(fault);
        System.clearProperty("topoflock.deviceTimeout");
        Driver.await(
            () ->
                Thread.getAllStackTraces().keySet().stream()
                    .noneMatch(thread -> thread.getName().equals("opencl-dispatcher")));
        assertAllStored(driver(), runs(2), OPENCL);
      }
    }
  }

  /** Injects faults when the first run on the GPU is under way. */
  private static SweepSettings striking(String faults, SweepSettings settings) {
    ARMED.set(true);
    return Driver.with(
        settings,
        (run, simulation) -> {
          if (simulation.device().isGpu() && simulation.time() > 0 && ARMED.getAndSet(false)) {
            Arrays.stream(faults.split(" ", -1)).forEach(MockGpu::inject);
          }
        });
  }

  private static Driver driver() {
    return new Driver(root.resolve(UUID.randomUUID().toString()));
  }

  private static List<Run> runs(int seeds) {
    return IntStream.rangeClosed(1, seeds).mapToObj(seed -> new Run(POINT, seed)).toList();
  }

  private static void assertAllStored(Driver driver, List<Run> runs, SweepSettings settings) {
    assertThat(driver.sweep(runs, settings).failed()).as("%s", driver.warnings).isEmpty();
    runs.forEach(run -> assertThat(read(driver.store, run).samples()).isEqualTo(onSimd(run)));
  }

  private static List<Sample> onSimd(Run run) {
    try (Simulation simulation =
        Simulation.start(run.parameters(), run.seed(), Device.choose(EngineKind.SIMD))) {
      return simulation.run();
    }
  }
}
