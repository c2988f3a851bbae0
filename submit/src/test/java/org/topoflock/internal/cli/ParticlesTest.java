package org.topoflock.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.topoflock.internal.cli.CommandRunner.SMALL;
import static org.topoflock.internal.cli.CommandRunner.topoflock;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.commons.io.FileUtils;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.topoflock.internal.cli.CommandRunner.Reply;
import org.topoflock.internal.store.Store;
import org.topoflock.internal.store.runs.StoredRun;
import org.topoflock.internal.store.snapshots.Snapshots;
import org.topoflock.model.Sample;
import org.topoflock.simulation.EngineKind;
import org.topoflock.testing.Tools;

@Tag("slow")
@Tag("spark")
class ParticlesTest {
  /** Prints what ASE finds, and the GOP and Ω that NumPy works out from the orientations. */
  private static final String ASE_SCRIPT =
      """
      import sys, ase.io, numpy as np
      frames = ase.io.read(sys.argv[1], ":")
      last = frames[-1]
      q, n = last.arrays["orientation"], len(last)
      x, y, z, w = q.T
      omega = np.stack([1 - 2 * (y * y + z * z), 2 * (x * y + w * z), 2 * (x * z - w * y)], 1)
      twist = np.exp(1j * (frames[0].arrays["roll"] - np.pi * frames[0].positions[:, 2])).mean()
      print(len(frames), n, last.info["Time"], last.cell.lengths().tolist(), last.pbc.all())
      print((((q @ q.T) ** 2).sum() - n) / (n * (n - 1)))
      print(abs(last.arrays["velo"] - 0.5 * omega).max())
      print(twist.real)
      """;

  private CommandRunner runner;

  @BeforeEach
  void open(@TempDir Path folder) {
    runner = new CommandRunner(folder);
  }

  @ParameterizedTest
  @EnumSource(names = {"REFERENCE", "SIMD", "OPENCL"})
  @Tag("opencl")
  void aReplayBetweenSamplesMatchesTheStoredRun(EngineKind engine) throws IOException {
    Tools.device(engine);
    String id = runner.simulate(runner.write("a.conf", SMALL), engine).run().id();
    assertThat(topoflock("export", runner.store(), id).refusal()).contains("topoflock replay");
    Reply replay =
        topoflock(
            "replay",
            runner.store(),
            id.substring(0, 4),
            "--from",
            0.12,
            "--to",
            0.25,
            "--every",
            0.035);
    assertThat(replay.output()).contains("All 4 samples equal", "6 snapshots of 300 particles");
    // Steps are 0.005 long.
    assertThat(snapshots(id).steps()).containsExactly(24L, 28L, 35L, 42L, 49L, 50L);
  }

  @Test
  void aRunOfTheFirstReleaseIsNotReplayed() throws IOException {
    String fixture = "sweep-job/src/test/resources/org/topoflock/internal/sweep/release-0.1.0";
    FileUtils.copyDirectory(Child.SUBMIT.resolveSibling(fixture).toFile(), runner.store().toFile());
    var before = runner.files(runner.store());

    assertThat(topoflock("replay", runner.store(), "e9a1").refusal())
        .contains("needs release 0.2.0");

    assertThat(runner.files(runner.store())).isEqualTo(before);
    assertThat(topoflock("export", runner.store(), "e9a1").output().split("Lattice", -1))
        .hasSize(4);
  }

  @Test
  void aReplayThatDepartsFailsAndKeepsOnlyWhatWasChecked() throws IOException {
    StoredRun real = runner.simulate(runner.write("a.conf", SMALL), EngineKind.REFERENCE);
    List<Sample> samples = new ArrayList<>(real.samples());
    Sample old = samples.get(2);
    samples.set(
        2,
        new Sample(
            old.time(),
            old.gop(),
            Math.nextUp(old.yaw()),
            old.pitch(),
            old.polarization(),
            old.rollX(),
            old.rollY(),
            old.rollZ(),
            old.modes()));
    String id = real.run().id();
    Files.delete(runner.store().resolve("runs/" + id + ".parquet"));
    store().runs().publish(new StoredRun(real.run(), real.provenance(), samples));
    Reply replay = topoflock("replay", runner.store(), id, "--every", 0.05);
    assertThat(replay.status()).isEqualTo(1);
    assertThat(replay.err()).contains("at t = 0.2, yaw is");
    assertThat(snapshots(id).steps()).containsExactly(0L, 10L, 20L);
  }

  @Test
  void aSweepTakesAFixedSampleAndTheLastMoment() throws IOException {
    Path conf = runner.write("a.conf", SMALL + "snapshots { every = 0.15, particles = 40 }");
    topoflock("sweep", conf, "--out", runner.store(), "--no-analysis", "--engine", "reference")
        .output();
    String id = topoflock("plan", conf, "--csv").column("run_id").get(0);
    assertThat(snapshots(id).steps()).containsExactly(0L, 30L, 60L, 90L, 100L);
    String sample = topoflock("export", runner.store(), id, "--format", "csv").output();
    topoflock("replay", runner.store(), id, "--from", 0.5).output();
    topoflock("replay", runner.store(), id, "--from", 0.5, "--particles", 5).output();
    assertThat(topoflock("export", runner.store(), id, "--format", "csv").output())
        .startsWith(sample)
        .hasLineCount(301);
    assertThat(topoflock("export", runner.store(), id).output()).hasLineCount(5 * 42);
    assertThat(topoflock("export", runner.store(), id, "--particles", "all").output())
        .hasLineCount(302);
  }

  @Test
  void anExportedStateStartsARunThatMeasuresTheSame() throws IOException {
    StoredRun run =
        runner.simulate(
            runner.write("a.conf", SMALL + "box-z = 2\nsnapshots.every = 0.1"),
            EngineKind.REFERENCE);
    topoflock(
            "export",
            runner.store(),
            run.run().id(),
            "--time",
            0.3,
            "--out",
            runner.folder().resolve("p.csv"))
        .output();
    Path conf =
        runner.write("b.conf", "initial = file\ninitial-file = p.csv\nduration = 0\nslices = 10");
    Reply measured = topoflock("run", conf, "--engine", "reference");
    Sample then = run.samples().get(3);
    // Only the order of summation differs.
    assertThat(Double.valueOf(measured.column("gop").get(0))).isCloseTo(then.gop(), within(1e-12));
    assertThat(Double.valueOf(measured.column("r_z").get(0)))
        .isCloseTo(then.rollZ().meanRadius(), within(1e-12));
    assertThat(topoflock("run", conf, "--set", "box-z=1").refusal())
        .contains("box-z differs from the 2 in");
  }

  @Test
  void rowsOfParticleFilesKeepTheFilesNames() throws IOException {
    String rows = "x,y,z,qw,qx,qy,qz\n0.1,0.1,0.1,1,0,0,0\n0.5,0.5,";
    Path third = runner.write("t3.csv", rows + "0.3,1,0,0,0");
    runner.write("t4.csv", rows + "0.4,1,0,0,0");
    Path conf =
        runner.write("a.conf", "initial = file\ninitial-file = [t3.csv, t4.csv]\nduration = 0");
    String digest =
        runner
            .simulate(conf, EngineKind.REFERENCE)
            .run()
            .parameters()
            .initialDigest()
            .orElseThrow();
    Files.delete(third);
    String label = "t3.csv (" + digest.substring(0, 8) + ")";
    assertThat(topoflock("analyze", runner.store(), "--master", "local[1]").output())
        .contains(label, "t4.csv");
    Path tables = runner.store().resolve("analysis");
    assertThat(tables.resolve("report.html")).content().contains(label);
    assertThat(tables.resolve("persistence.tex")).content().contains(label);
    assertThat(Files.readAllLines(tables.resolve("outcomes.csv")))
        .filteredOn(line -> line.contains(digest))
        .singleElement()
        .asString()
        .endsWith(",t3.csv");
  }

  @Test
  void aSampleOfASortedFileCoversItAndReplaysWithoutTheFile() throws IOException {
    StringBuilder sorted = new StringBuilder("x,y,z,qw,qx,qy,qz\n");
    for (int i = 0; i < 1000; i++) {
      sorted.append(i / 1000.0).append(",0.5,0.5,1,0,0,0\n");
    }
    Path file = runner.write("p.csv", sorted.toString());
    Path conf = runner.write("a.conf", "initial = file\ninitial-file = p.csv\nduration = 0");
    String id = runner.simulate(conf, EngineKind.REFERENCE).run().id();
    Files.delete(file);
    topoflock("replay", runner.store(), id, "--particles", "all").output();
    Reply sample = topoflock("export", runner.store(), id, "--format", "csv", "--particles", 20);
    assertThat(sample.column("x").stream().map(x -> x.charAt(2)).distinct()).hasSize(10);
    assertThat(topoflock("export", runner.store(), id, "--format", "csv").column("x"))
        .isEqualTo(sorted.toString().lines().skip(1).map(row -> row.split(",", -1)[0]).toList());
  }

  @Test
  void aRunFromFormulasReplaysFromTheStoreAlone() throws IOException {
    Path conf =
        runner.write(
            "a.conf",
            SMALL + "initial = field\nfield { roll = 2*pi*z, density = \"1 + max(x, y)\" }");
    String id = runner.simulate(conf, EngineKind.REFERENCE).run().id();
    Files.delete(conf);
    assertThat(topoflock("replay", runner.store(), id).output()).contains("All 6 samples equal");
    assertThat(
            topoflock("remove", runner.store(), "--where", "field.roll=2 * pi * z", "--dry-run")
                .output())
        .contains("initial=field{density=1+max(x,y);roll=2*pi*z}");
  }

  @Test
  void aDamagedSnapshotIsNamedSparesTheOutputAndIsRestoredByAReplay() throws IOException {
    String id =
        runner
            .simulate(runner.write("a.conf", SMALL + "snapshots.every = 1"), EngineKind.REFERENCE)
            .run()
            .id();
    String sound = topoflock("export", runner.store(), id).output();
    Path frame = runner.store().resolve("snapshots/" + id + "/0000000100.parquet");
    byte[] bytes = Files.readAllBytes(frame);
    bytes[bytes.length / 2] ^= 1;
    Files.write(frame, bytes);
    Path earlier = runner.write("movie.xyz", "kept");
    Reply reply = topoflock("export", runner.store(), id, "--out", earlier);
    assertThat(reply.status()).isEqualTo(1);
    assertThat(reply.err()).contains(frame + " is damaged");
    assertThat(earlier).hasContent("kept");
    topoflock("replay", runner.store(), id, "--every", 1).output();
    assertThat(topoflock("export", runner.store(), id).output()).isEqualTo(sound);
  }

  @Test
  void requestsThatCannotBeMetAreRefused() throws IOException {
    Path conf = runner.write("a.conf", SMALL + "snapshots { every = 0.2, particles = 9 }");
    String id = runner.simulate(conf, EngineKind.REFERENCE).run().id();
    assertThat(topoflock("export", runner.store(), "zz").refusal()).contains("has no run");
    Path picture = runner.folder().resolve("pic.png");
    assertThat(topoflock("export", runner.store(), id, "--out", picture).refusal())
        .contains("xyz and csv");
    assertThat(picture).doesNotExist();
    assertThat(topoflock("export", runner.store(), id, "--time", 0.25).refusal())
        .contains("nearest is at t = 0.2");
    assertThat(topoflock("export", runner.store(), id, "--particles", 10).refusal())
        .contains("hold 9 particles");
    assertThat(topoflock("replay", runner.store(), id, "--from", 2).refusal())
        .contains("past the end");
    assertThat(topoflock("replay", runner.store(), id, "--every", 1e-4).refusal())
        .contains("at least one time step");
    assertThat(topoflock("plan", conf, "--set", "snapshots.every=1e-4").refusal())
        .contains("at least one time step");
  }

  @Test
  @Tag("process")
  void aseReadsTheExport() throws IOException {
    String python = pythonWithAse();
    Path conf = runner.write("a.conf", SMALL + "box-z = 2\nspeed = 0.5\nsnapshots.every = 0.25");
    StoredRun run = runner.simulate(conf, EngineKind.REFERENCE);
    Path movie = runner.folder().resolve("movie.xyz");
    topoflock("export", runner.store(), run.run().id(), "--out", movie).output();
    List<String> found =
        outputOf(python, "-c", ASE_SCRIPT, movie.toString()).orElseThrow().lines().toList();
    assertThat(found.get(0)).isEqualTo("3 300 0.5 [1.0, 1.0, 2.0] True");
    // The file holds single precision.
    assertThat(Double.valueOf(found.get(1))).isCloseTo(run.samples().get(5).gop(), within(1e-6));
    assertThat(Double.valueOf(found.get(2))).isLessThan(1e-6);
    // The mill starts with ζ = πz, give or take the von Mises noise; a wrong sign would give 0.
    assertThat(Double.valueOf(found.get(3))).isGreaterThan(0.8);
  }

  private static String pythonWithAse() {
    Optional<String> python =
        Stream.of("python3", "/usr/bin/python3")
            .filter(each -> outputOf(each, "-c", "import ase").isPresent())
            .findFirst();
    Tools.require(python.isPresent(), "ASE (python3-ase)");
    return python.orElseThrow();
  }

  private static Optional<String> outputOf(String... command) {
    try {
      Process process =
          new ProcessBuilder(command).redirectError(ProcessBuilder.Redirect.DISCARD).start();
      String output = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
      return process.onExit().join().exitValue() == 0 ? Optional.of(output) : Optional.empty();
    } catch (IOException notInstalled) {
      return Optional.empty();
    }
  }

  private Store store() {
    return Store.open(runner.store().toString());
  }

  private Snapshots snapshots(String id) {
    return store().snapshots(id);
  }
}
