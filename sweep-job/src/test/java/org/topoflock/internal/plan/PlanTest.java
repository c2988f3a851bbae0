package org.topoflock.internal.plan;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.topoflock.model.Parameter.DURATION;
import static org.topoflock.model.Parameter.NU_DT;
import static org.topoflock.model.Parameter.PARTICLES;
import static org.topoflock.model.Parameter.RADIUS;
import static org.topoflock.model.Parameter.SAMPLE_EVERY;
import static org.topoflock.model.Parameter.SLICES;
import static org.topoflock.model.Parameter.SPEED;
import static org.topoflock.model.Parameter.WINDING;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.topoflock.internal.design.Run;
import org.topoflock.internal.extension.Observer;
import org.topoflock.internal.snapshot.Recorder;
import org.topoflock.internal.snapshot.SnapshotSettings;
import org.topoflock.internal.store.Store;
import org.topoflock.internal.store.files.Folder;
import org.topoflock.internal.store.runs.Provenance;
import org.topoflock.internal.store.runs.StoredRun;
import org.topoflock.internal.sweep.settings.CheckpointSettings;
import org.topoflock.model.InitialState;
import org.topoflock.model.Observable;
import org.topoflock.model.Parameters;
import org.topoflock.model.Particles;
import org.topoflock.model.Sample;
import org.topoflock.simulation.Device;
import org.topoflock.simulation.EngineKind;
import org.topoflock.simulation.Simulation;
import org.topoflock.testing.Tools;

class PlanTest {
  private static final Device SIMD = Device.choose(EngineKind.SIMD);

  private static Parameters.Builder paper() {
    return Parameters.builder().set(PARTICLES, 1.5e6).set(DURATION, 10);
  }

  private static List<String> doubts(Parameters.Builder point) {
    return PhysicsWarnings.about(List.of(point.build()));
  }

  @Test
  void thePapersOwnParametersRaiseNoDoubt() {
    assertThat(doubts(paper())).isEmpty();
    assertThat(doubts(paper().initial(InitialState.HELIX))).isEmpty();
  }

  @Test
  void eachDoubtIsToldWithItsFigure() {
    assertThat(doubts(paper().set(PARTICLES, 1e5)))
        .singleElement()
        .asString()
        .contains("too few neighbours", "6.5");
    assertThat(doubts(paper().set(PARTICLES, 3000).set(RADIUS, 0.15)))
        .singleElement()
        .asString()
        .contains("too thin", "holds 3 ");
    assertThat(doubts(paper().set(SLICES, 4))).singleElement().asString().contains("too thick");
    assertThat(doubts(paper().initial(InitialState.HELIX).set(SAMPLE_EVERY, 0.5)))
        .singleElement()
        .asString()
        .contains("too sparse", "3.1 radians", "below 0.4");
    assertThat(doubts(paper().set(NU_DT, 0.5)))
        .singleElement()
        .asString()
        .contains("nu-dt is too large", "39%");
    assertThat(doubts(paper().set(WINDING, 8))).singleElement().asString().contains("too tight");
  }

  @Test
  void aDoubtIsToldOnceForItsWorstPoint() {
    List<Parameters> points =
        List.of(
            paper().set(PARTICLES, 1e5).build(),
            paper().set(PARTICLES, 5e4).build(),
            paper().build());
    assertThat(PhysicsWarnings.about(points))
        .singleElement()
        .asString()
        .contains("2 of 3 points", "particles=50000");
  }

  /** Takes a tenth of a second, and then fails. */
  private static final class Sluggish implements Observable {
    @Override
    public String name() {
      return "sluggish";
    }

    @Override
    public List<String> columns() {
      return List.of("nothing");
    }

    @Override
    public double[] measure(Parameters run, Sample sample, Particles particles) {
      try {
        Thread.sleep(100);
      } catch (InterruptedException e) {
        Thread.currentThread().interrupt();
      }
      throw new ArithmeticException();
    }
  }

  @Test
  void aRunIsPricedWithItsObservablesEvenIfTheyFailOnTheTimedOne() {
    Parameters point = paper().set(PARTICLES, 1000).set(DURATION, 1).build();
    Probe probe = Probe.measure(point, SIMD, 1, 1, List.of(Observer.defined(new Sluggish(), "")));
    assertThat(probe.seconds(point)).as("11 samples").isGreaterThan(1.1);
  }

  @Test
  void aLargeRunIsMeasuredInASmallerBoxOfTheSameDensity() {
    Parameters large = paper().set(PARTICLES, 2e8).build();
    assertThat(Probe.measured(large).particles()).isEqualTo(1_000_000);
    assertThat(Probe.measured(large).meanNeighbours())
        .isCloseTo(large.meanNeighbours(), withinPercentage(0.01));
    assertThat(Probe.measured(large.toBuilder().set(RADIUS, 0.5).build()).box())
        .isEqualTo(large.box());
  }

  /** The frames' own bytes and the one sample each make about 0.1% of it. */
  @ParameterizedTest
  @EnumSource(names = {"SIMD", "REFERENCE"})
  void aCheckpointIsAsLargeAsPlanned(EngineKind engine) throws IOException {
    Parameters point = paper().set(PARTICLES, 3e4).set(DURATION, 0).build();
    ByteArrayOutputStream checkpoint = new ByteArrayOutputStream();
    try (Simulation simulation = Simulation.start(point, 1, Device.choose(engine))) {
      simulation.checkpoint(checkpoint);
    }
    assertThat(Cost.checkpointBytes(point, engine))
        .isCloseTo(checkpoint.size(), withinPercentage(0.5));
  }

  /** At 1 µs a jump, 1e5 particles × 40 jumps × 10 time units take 40 s, less 0.5% for Δt. */
  @Test
  void timeIsSharedAmongTheCoresAndLimitedByTheHeap() {
    Parameters point = paper().set(PARTICLES, 1e5).build();
    Calibration calibration =
        new Calibration(List.of(new Calibration.Anchor(point, new Probe(0, 1e-6, 0))));
    Machine roomy = new Machine(SIMD, 4, Long.MAX_VALUE);
    Cost cost =
        Cost.of(
            Map.of(point, 1000L),
            List.of(new Cost.Timed(roomy, calibration)),
            CheckpointSettings.DEFAULT,
            Optional.empty());
    assertThat(cost.coreSeconds()).isCloseTo(40_000, withinPercentage(1));
    assertThat(cost.wallSeconds()).isCloseTo(10_000, withinPercentage(1));
    Machine tight = new Machine(SIMD, 4, 2 * SIMD.memoryBytes(point));
    assertThat(tight.slots(point, 1000)).isEqualTo(2);
    assertThat(tight.threads(point, 2)).isEqualTo(2);
    assertThat(
            cost.memoryBytes()
                - Cost.of(
                        Map.of(point, 1000L),
                        List.of(new Cost.Timed(tight, calibration)),
                        CheckpointSettings.DEFAULT,
                        Optional.empty())
                    .memoryBytes())
        .isEqualTo(2.0 * SIMD.memoryBytes(point));
  }

  /** The device takes one run in 20 s, and the cores four in 40 s: 0.15 runs a second together. */
  @Test
  @Tag("opencl")
  void aDeviceAddsItsPaceToThatOfTheCores() {
    Parameters point = paper().set(PARTICLES, 1e5).build();
    Device device = Tools.device(EngineKind.OPENCL);
    Cost.Timed cores = timed(new Machine(SIMD, 4, Long.MAX_VALUE), point, 1e-6);
    Machine roomForOne = new Machine(device, 4, device.memoryBytes(point));
    assertThat(wallSeconds(point, 1500, cores, timed(roomForOne, point, 0.5e-6)))
        .isCloseTo(10_000, withinPercentage(1));
    assertThat(wallSeconds(point, 1, cores, timed(roomForOne, point, 1e-4)))
        .as("a slow device")
        .isEqualTo(wallSeconds(point, 1, cores));
  }

  private static Cost.Timed timed(Machine machine, Parameters point, double secondsAJump) {
    return new Cost.Timed(
        machine,
        new Calibration(List.of(new Calibration.Anchor(point, new Probe(0, secondsAJump, 0)))));
  }

  private static double wallSeconds(Parameters point, long runs, Cost.Timed... places) {
    return Cost.of(
            Map.of(point, runs), List.of(places), CheckpointSettings.DEFAULT, Optional.empty())
        .wallSeconds();
  }

  /** A tenth leaves most of the 30% that a plan may be out by to the timing. */
  @Test
  void theSizesOfFilesAreWithinATenth(@TempDir Path folder) {
    Store store = Store.create(folder.toString());
    Device device = Device.choose(EngineKind.REFERENCE);
    SnapshotSettings settings = new SnapshotSettings(1e9, 1000);
    for (int samples : new int[] {1, 200}) {
      Parameters point =
          paper()
              .set(PARTICLES, 2000)
              .set(SPEED, samples / 200.0)
              .set(SAMPLE_EVERY, 0.001)
              .set(DURATION, 0.001 * (samples - 1))
              .build();
      Run run = new Run(point, 1);
      try (Simulation simulation = Simulation.start(point, 1, device)) {
        new Recorder(settings).look(store, run, simulation, false);
        store.runs().publish(new StoredRun(run, Provenance.of(device, 1), simulation.run()));
        new Recorder(settings).look(store, run, simulation, true);
      }
      long stored = store.folder().entry("runs/" + run.id() + ".parquet").orElseThrow().bytes();
      assertThat(Cost.fileBytes(point)).isCloseTo((double) stored, withinPercentage(10));
      long pictures =
          store.folder().list("snapshots/" + run.id()).stream()
              .mapToLong(Folder.Entry::bytes)
              .sum();
      assertThat(settings.bytes(point)).isCloseTo(pictures, withinPercentage(10));
    }
  }
}
