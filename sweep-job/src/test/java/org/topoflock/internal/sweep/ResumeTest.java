package org.topoflock.internal.sweep;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.topoflock.internal.store.TinyRuns.read;
import static org.topoflock.internal.store.TinyRuns.run;
import static org.topoflock.internal.store.TinyRuns.samplesOf;
import static org.topoflock.internal.sweep.Driver.REFERENCE;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.zip.CRC32C;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.topoflock.internal.design.Run;
import org.topoflock.internal.store.Checkpoints.Saved;
import org.topoflock.internal.store.TinyRuns;
import org.topoflock.internal.store.runs.Provenance;
import org.topoflock.internal.store.runs.Release;
import org.topoflock.internal.sweep.settings.CheckpointSettings;
import org.topoflock.internal.sweep.settings.SweepSettings;
import org.topoflock.simulation.Arithmetic;
import org.topoflock.simulation.Device;
import org.topoflock.simulation.EngineKind;
import org.topoflock.simulation.Simulation;
import org.topoflock.testing.Tools;

@Tag("spark")
class ResumeTest {
  private static final Run RUN = run(0.5, 1);
  private static final List<Double> TIMES = new CopyOnWriteArrayList<>();

  @TempDir Path folder;
  private Driver driver;

  @BeforeEach
  void createStore() {
    driver = new Driver(folder);
  }

  /** Sweeps one run, and returns the time from which it went on. */
  private double startOf(Run run, SweepSettings settings) {
    TIMES.clear();
    driver.sweep(List.of(run), Driver.with(settings, (any, now) -> TIMES.add(now.time())));
    return TIMES.get(0);
  }

  @ParameterizedTest
  @EnumSource(names = {"OPENCL", "SIMD", "REFERENCE"})
  @Tag("opencl")
  void aBrokenRunEndsWithTheBitsOfAnUnbrokenOne(EngineKind engine) {
    Device device = Tools.device(engine);
    SweepSettings eager =
        SweepSettings.on(engine).withCheckpoint(new CheckpointSettings(Duration.ZERO, false));
    driver.sweep(
        List.of(RUN),
        Driver.with(
            eager,
            (run, simulation) -> {
              if (simulation.time() > 0.3) {
                throw new IllegalStateException("the device was lost");
              }
            }));
    assertThat(driver.store.checkpoints().within(RUN)).as("the last one only").hasSize(1);

    assertThat(startOf(RUN, eager)).isEqualTo(0.3);

    try (Simulation unbroken = Simulation.start(RUN.parameters(), RUN.seed(), device)) {
      assertThat(read(driver.store, RUN).samples()).isEqualTo(unbroken.run());
    }
    assertThat(folder.resolve("checkpoints")).isEmptyDirectory();
  }

  @Test
  @Tag("opencl")
  void aPortableRunGoesOnWithTheOtherFastEngine() {
    try (Simulation simulation =
        Simulation.start(RUN.parameters(), RUN.seed(), Tools.device(EngineKind.OPENCL))) {
      simulation.advanceTo(0.3);
      driver.store.checkpoints().save(RUN, simulation, Provenance.of(simulation.device(), 1));
      assertThat(startOf(RUN, SweepSettings.on(EngineKind.SIMD))).isEqualTo(0.3);
      assertThat(read(driver.store, RUN).samples()).isEqualTo(simulation.run());
      assertThat(read(driver.store, RUN).provenance().arithmetic()).isEqualTo(Arithmetic.PORTABLE);
    }
    assertThat(driver.warnings).isEmpty();
  }

  /** A byte of the header, a byte of the state, and a file cut short. */
  @ParameterizedTest
  @ValueSource(ints = {8, 5000, -1})
  void aDamagedCheckpointCostsOnlyARestart(int place) throws IOException {
    TinyRuns.checkpoint(driver.store, RUN, 0.3, TinyRuns.provenance());
    Path file = folder.resolve(driver.store.checkpoints().within(RUN).get(0).path());
    byte[] bytes = Files.readAllBytes(file);
    if (place < 0) {
      bytes = Arrays.copyOf(bytes, bytes.length - 100);
    } else {
      bytes[place] ^= 1;
    }
    Files.write(file, bytes);

    assertThat(startOf(RUN, REFERENCE)).isZero();

    assertThat(driver.warnings).singleElement().asString().contains(RUN.id(), "is damaged");
    assertThat(read(driver.store, RUN).samples()).isEqualTo(samplesOf(RUN));
  }

  /** The store's format number opens the file. The kernel's opens the first frame, of 48 bytes. */
  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void aCheckpointOfANewerFormatIsLeftAlone(boolean kernels) throws IOException {
    TinyRuns.checkpoint(driver.store, RUN, 0.3, TinyRuns.provenance());
    Path file = folder.resolve(driver.store.checkpoints().within(RUN).get(0).path());
    byte[] bytes = Files.readAllBytes(file);
    int frame = new String(bytes, ISO_8859_1).indexOf("checkpoint\n") + "checkpoint\n".length() + 4;
    ByteBuffer.wrap(bytes).putInt(kernels ? frame : 0, 99);
    CRC32C checksum = new CRC32C();
    checksum.update(bytes, frame, 48);
    ByteBuffer.wrap(bytes).putInt(frame + 48, (int) checksum.getValue());
    Files.write(file, bytes);
    assertThat(startOf(RUN, REFERENCE.withCheckpoint(new CheckpointSettings(Duration.ZERO, false))))
        .isZero();
    assertThat(driver.warnings).singleElement().asString().contains("newer release");
    assertThat(file).hasBinaryContent(bytes);
  }

  @Test
  void aLongerDurationGoesOnFromAKeptFinalState() {
    SweepSettings keeping =
        REFERENCE.withCheckpoint(new CheckpointSettings(Duration.ofHours(1), true));
    driver.sweep(List.of(run(0.25, 1)), keeping);

    assertThat(startOf(RUN, keeping)).isEqualTo(0.25);

    assertThat(read(driver.store, RUN).samples()).isEqualTo(samplesOf(RUN));
    assertThat(driver.store.checkpoints().within(RUN))
        .extracting(Saved::step)
        .containsExactly(200L);
  }

  @Test
  void aShorterSweepLeavesALaterCheckpointForTheLongerOne() {
    TinyRuns.checkpoint(driver.store, RUN, 0.4, TinyRuns.provenance());

    assertThat(startOf(run(0.2, 1), REFERENCE)).isZero();
    assertThat(startOf(RUN, REFERENCE)).isEqualTo(0.4);
  }

  @Test
  void aChangeOfDeviceIsRecorded() {
    Provenance elsewhere =
        new Provenance(
            EngineKind.REFERENCE, Arithmetic.DOUBLE, "another CPU", Release.VERSION, 1000);
    TinyRuns.checkpoint(driver.store, RUN, 0.3, elsewhere);

    assertThat(startOf(RUN, REFERENCE)).isEqualTo(0.3);

    Provenance stored = read(driver.store, RUN).provenance();
    assertThat(stored.device()).isEqualTo("another CPU then " + TinyRuns.DEVICE.name());
    assertThat(stored.wallSeconds()).isGreaterThan(1000);
  }

  @Test
  void anotherEnginesCheckpointIsNotUsed() {
    TinyRuns.checkpoint(driver.store, RUN, 0.3, TinyRuns.provenance());

    assertThat(startOf(RUN, SweepSettings.on(EngineKind.SIMD))).isZero();
    assertThat(driver.warnings).singleElement().asString().contains("another engine");
  }
}
