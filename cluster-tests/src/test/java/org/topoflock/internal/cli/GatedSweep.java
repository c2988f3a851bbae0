package org.topoflock.internal.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.WRITE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.topoflock.internal.cli.Child.LAUNCHER;
import static org.topoflock.internal.cli.Child.SUBMIT;

import java.io.IOException;
import java.io.InputStream;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.jar.JarOutputStream;
import java.util.zip.ZipEntry;
import org.topoflock.internal.design.Run;
import org.topoflock.internal.store.Store;
import org.topoflock.model.Observable;

/**
 * A user's folder, with a configuration of two long runs and three short ones. The long ones crawl
 * until {@link #release}, and save themselves only when they are stopped.
 */
record GatedSweep(Path folder) {
  static final String CONF = "a.conf";
  static final String JAR = "gate.jar";

  static GatedSweep in(Path folder) throws IOException {
    Files.writeString(
        folder.resolve(CONF),
        """
        radius = 0.2, nu-dt = 0.1, slices = 10, sample-every = 0.0025
        observables = [gate], checkpoint.every = 1h
        cases = [
          { particles = 100, duration = 0.5, seeds = 2 }
          { particles = 200, duration = 0.02, seeds = 3 }
        ]
        """);
    String gate = Gate.class.getName().replace('.', '/') + ".class";
    try (JarOutputStream jar = new JarOutputStream(Files.newOutputStream(folder.resolve(JAR)));
        InputStream code = Gate.class.getResourceAsStream("/" + gate)) {
      jar.putNextEntry(new ZipEntry(gate));
      code.transferTo(jar);
      jar.putNextEntry(new ZipEntry("META-INF/services/" + Observable.class.getName()));
      jar.write(Gate.class.getName().getBytes(UTF_8));
      jar.putNextEntry(new ZipEntry(Gate.FOLDER));
      jar.write(folder.toString().getBytes(UTF_8));
    }
    Files.createFile(folder.resolve(Gate.SLOW));
    return new GatedSweep(folder);
  }

  List<Run> longRuns() {
    return Undisturbed.designOf(folder.resolve(CONF)).runs().subList(0, 2);
  }

  /** The least time that any long run has saved. */
  double savedTime(Store store) {
    return longRuns().stream()
        .mapToDouble(run -> Undisturbed.savedTime(store, run))
        .min()
        .orElseThrow();
  }

  /** Whether each long run is under way, and beyond this time. */
  boolean isPast(Store store, double time) {
    return longRuns().stream()
        .allMatch(run -> store.heartbeats().of(run).filter(beat -> beat.time() > time).isPresent());
  }

  void release() throws IOException {
    Files.delete(folder.resolve(Gate.SLOW));
  }

  /** Compares a store, bit for bit, with that of an embedded sweep that nothing disturbed. */
  void assertEqualToEmbedded(Store store) throws IOException, InterruptedException {
    boolean analysed = store.folder().entry("analysis").isPresent();
    Store embedded = embedded();

    assertThat(store.runs().files()).hasSize(5).isEqualTo(embedded.runs().files());
    for (Run run : Undisturbed.designOf(folder.resolve(CONF)).runs()) {
      assertThat(Undisturbed.read(store, run).run()).isEqualTo(run);
      assertThat(Undisturbed.read(store, run).samples())
          .isEqualTo(Undisturbed.read(embedded, run).samples());
      assertThat(store.observations().read("gate", run.id()).orElseThrow().rows())
          .containsExactlyElementsOf(
              embedded.observations().read("gate", run.id()).orElseThrow().rows());
    }
    for (String table : analysed ? List.of("persistence", "series") : List.<String>of()) {
      String path = "analysis/" + table + ".csv";
      assertThat(store.folder().readText(path))
          .isPresent()
          .isEqualTo(embedded.folder().readText(path));
    }
  }

  /** The tests' JVMs share one such store for each build. The first that needs it makes it. */
  private static Store embedded() throws IOException, InterruptedException {
    long build = Files.getLastModifiedTime(SUBMIT.resolve("target/topoflock.jar")).toMillis();
    Path shared = Files.createDirectories(SUBMIT.resolveSibling("cluster-tests/target/embedded"));
    Path store = shared.resolve("store-" + build);
    try (FileChannel lock = FileChannel.open(shared.resolve("lock"), CREATE, WRITE)) {
      lock.lock();
      if (!Files.exists(store)) {
        // Made aside, so that a sweep that was cut short is never resumed or taken for the whole.
        Path draft = Files.createTempDirectory(shared, "draft");
        in(draft).release();
        Child.run(
                draft,
                Map.of(),
                LAUNCHER,
                "sweep",
                CONF,
                "--jar",
                JAR,
                "--engine=simd",
                "--out=store")
            .output();
        Files.move(draft.resolve("store"), store);
      }
    }
    return Store.open(store.toString());
  }
}
