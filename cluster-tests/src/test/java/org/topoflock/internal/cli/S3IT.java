package org.topoflock.internal.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.topoflock.internal.cli.Child.SUBMIT;
import static org.topoflock.internal.cli.CommandRunner.topoflock;

import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.s3a.S3AFileSystem;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.topoflock.internal.cli.CommandRunner.Reply;
import org.topoflock.internal.design.Run;
import org.topoflock.internal.store.Store;
import org.topoflock.internal.store.files.Folder;
import org.topoflock.internal.store.records.Heartbeats;
import org.topoflock.internal.store.records.Heartbeats.Heartbeat;
import org.topoflock.internal.store.runs.RunFiles;
import org.topoflock.internal.store.runs.StoredRun;
import org.topoflock.simulation.Device;
import org.topoflock.simulation.EngineKind;
import org.topoflock.testing.Fixtures;

/** Stores in S3Proxy. The settings name it and dummy keys, so that nothing looks elsewhere. */
@Timeout(900)
@Tag("spark")
@Tag("process")
class S3IT {
  private static final String BUCKET = "s3a://mills";
  private static final Map<String, String> S3A =
      Map.of(
          "fs.s3a.endpoint", "http://127.0.0.1:9090",
          "fs.s3a.endpoint.region", "us-east-1",
          "fs.s3a.path.style.access", "true",
          "fs.s3a.access.key", "dummy-identity",
          "fs.s3a.secret.key", "dummy-credential",
          "fs.s3a.aws.credentials.provider",
              "org.apache.hadoop.fs.s3a.SimpleAWSCredentialsProvider");

  @TempDir static Path hadoop;
  private static Child server;
  private static S3AFileSystem s3;

  @TempDir Path folder;

  @BeforeAll
  @Timeout(300)
  static void startS3() throws Exception {
    Path settings =
        Files.writeString(
            hadoop.resolve("s3proxy.properties"),
            """
            s3proxy.endpoint=http://127.0.0.1:9090
            s3proxy.authorization=aws-v2-or-v4
            s3proxy.identity=dummy-identity
            s3proxy.credential=dummy-credential
            jclouds.provider=transient
            jclouds.identity=dummy
            jclouds.credential=dummy
            """);
    server =
        Child.start(
            hadoop,
            Map.of(),
            Path.of(System.getProperty("java.home"), "bin/java"),
            "-XX:TieredStopAtLevel=1",
            "-XX:+UseSerialGC",
            "-cp",
            SUBMIT.resolveSibling("cluster-tests/s3proxy/target/jars") + "/*",
            "org.gaul.s3proxy.Main",
            "--properties",
            settings);
    server.await(
        () -> (Child.read(server.out()) + Child.read(server.err())).contains("Started Server@"));

    Configuration site = new Configuration(false);
    S3A.forEach(site::set);
    try (var out = Files.newOutputStream(hadoop.resolve("core-site.xml"))) {
      site.writeXml(out);
    }
    S3A.forEach((key, value) -> System.setProperty("spark.hadoop." + key, value));
    Folder.at(BUCKET + "/");
    // Hadoop hands out the client that it has just made, with those settings.
    s3 = (S3AFileSystem) FileSystem.get(URI.create(BUCKET), site);
    s3.getS3AInternals().getAmazonS3Client("test").createBucket(bucket -> bucket.bucket("mills"));
  }

  @AfterAll
  static void stopS3() {
    server.close();
  }

  @Test
  void afterTheOneStepThatTheErrorNamesASweepOutlastsAKill() throws Exception {
    Path submit = copyOfTheInstallation();
    GatedSweep sweep = GatedSweep.in(folder);
    Map<String, String> site = Map.of("HADOOP_CONF_DIR", hadoop.toString());
    Object[] command = {
      submit.resolve("topoflock"),
      "sweep",
      GatedSweep.CONF,
      "--jar",
      GatedSweep.JAR,
      "--engine=simd",
      "--out",
      BUCKET + "/two words",
      "--master=local[3]",
      "--set=checkpoint.every=1s"
    };

    assertThat(Child.run(folder, site, command).refusal())
        .contains("submit/cluster/install-s3.sh")
        .hasLineCount(1);
    Child.run(folder, Map.of(), submit.resolve("cluster/install-s3.sh")).output();

    Store store = Store.create(BUCKET + "/two words");
    try (Child driver = Child.start(folder, site, command)) {
      driver.await(() -> store.runs().files().size() == 3 && sweep.savedTime(store) > 0);
      driver.process().destroyForcibly();
      assertThat(driver.finish().status()).isEqualTo(128 + 9);
    }
    sweep.release();
    Reply resumed = Child.run(folder, site, command);

    assertThat(resumed.output()).contains("report.html");
    assertThat(resumed.err()).contains("Simulated 2 runs").doesNotContain("dummy-credential");
    sweep.assertEqualToEmbedded(store);
  }

  @Test
  void runsAreExtendedAndRepairedAndALateTwinChangesNothing() throws Exception {
    String out = BUCKET + "/replaced";
    sweep(out, 3, 0.2);
    Store store = Store.open(out);
    List<Run> runs = Undisturbed.designOf(folder.resolve("a.conf")).runs();
    StoredRun shorter = Undisturbed.read(store, runs.get(0));
    assertThat(sweep(out, 3, 0.4).err()).contains("Simulated 3 runs");
    assertThat(store.runs().publish(shorter)).isFalse();

    // The same size, and perhaps the same second, so only the ETag differs.
    String broken = RunFiles.pathOf(RunFiles.nameOf(runs.get(1).id()));
    long size = store.folder().entry(broken).orElseThrow().bytes();
    store.folder().writeText(broken, "x".repeat((int) size));
    assertThat(topoflock("status", out).err()).contains(broken + " is not Parquet");
    assertThat(sweep(out, 3, 0.4).err()).contains(broken, "Simulated 1 run");

    Undisturbed.assertEqualTo(store, folder.resolve("a.conf"), Device.choose(EngineKind.SIMD));
    assertThat(store.folder().list("set-aside")).hasSize(1);
    assertThat(s3.listStatus(new org.apache.hadoop.fs.Path(out, "runs"))).hasSize(3);
  }

  @Test
  void aWriteThatFailsHalfWayLeavesTheOldFile() {
    Folder place = Folder.at(BUCKET + "/half");
    place.writeText("a", "old");

    assertThatThrownBy(
            () ->
                place.write(
                    "a",
                    out -> {
                      out.write('n');
                      throw new IOException("no more");
                    }))
        .hasMessageContaining("no more");
    assertThat(place.readText("a")).contains("old");
  }

  /** As heartbeats are, and runs that another sweep extends. */
  @Test
  void aFileThatIsReplacedOrDeletedOnceOpenIsReadAnewOrFoundMissing() throws IOException {
    Folder place = Folder.at(BUCKET + "/changing");
    // S3A may fetch a small object as it opens it, and so win the race.
    String padding = " ".repeat(10 << 20);
    place.writeText("a", "old" + padding);
    Queue<String> replacements = new ArrayDeque<>(List.of("newer", "the newest"));

    assertThat(
            place.readIfThere(
                "a",
                file -> {
                  Optional.ofNullable(replacements.poll())
                      .ifPresent(text -> place.writeText("a", text + padding));
                  return new String(file.readAllBytes(), UTF_8).strip();
                }))
        .contains("the newest");
    // Another name, since S3A keeps what it has read.
    place.writeText("b", padding);
    assertThat(
            place.readIfThere(
                "b",
                file -> {
                  place.delete("b");
                  return file.read();
                }))
        .isEmpty();
  }

  @Test
  void heartbeatsCanBeReadWhileTheyAreRenewedAndCleared() throws Exception {
    Heartbeats beats = Store.create(BUCKET + "/beating").heartbeats();
    Run run = new Run(Fixtures.parameters("particles=100 duration=1").build(), 1);
    CompletableFuture<Void> beating =
        CompletableFuture.runAsync(
            () -> {
              for (int beat = 0; beat < 100; beat++) {
                beats.record(Heartbeat.now(run, beat, "x".repeat(1 + 40 * (beat % 3))));
                if (beat % 4 == 0) {
                  beats.clear(run);
                }
              }
            });
    Set<Double> times = new HashSet<>();
    while (!beating.isDone()) {
      beats.of(run).ifPresent(beat -> times.add(beat.time()));
    }
    beating.get();
    assertThat(times).hasSizeGreaterThan(1);
  }

  @Test
  void requestsDoNotGrowWithTheFinishedRuns() throws IOException {
    List<Long> few = requestsOnceFinished(BUCKET + "/few", 2);
    List<Long> many = requestsOnceFinished(BUCKET + "/many", 22);

    assertThat(many.get(0)).isPositive().isEqualTo(few.get(0));
    // These vary by a few on a busy machine. Reading a run takes three requests, so 20 would add
    // 60.
    assertThat(many.get(1)).isPositive().isLessThan(few.get(1) + 20);
  }

  /** Those of a repeated status, and those of the first together with a sweep that has no work. */
  private List<Long> requestsOnceFinished(String out, int seeds) throws IOException {
    sweep(out, seeds, 0.1);
    long first = requestsOfStatus(out, seeds);
    long second = requestsOfStatus(out, seeds);
    long between = requests();
    assertThat(sweep(out, seeds, 0.1).err()).contains("Simulated 0 runs");
    List<Long> counts = List.of(second, first + requests() - between);
    System.out.println("Requests of status and of a sweep, with " + seeds + " runs: " + counts);
    return counts;
  }

  private long requestsOfStatus(String out, int seeds) {
    long before = requests();
    assertThat(topoflock("status", out).output()).startsWith(seeds + " done");
    return requests() - before;
  }

  private static long requests() {
    return s3.getIOStatistics().counters().get("audit_request_execution");
  }

  private Reply sweep(String out, int seeds, double duration) throws IOException {
    Path conf =
        Files.writeString(
            folder.resolve("a.conf"),
            """
            particles = 100, radius = 0.2, nu-dt = 0.1, slices = 10, seeds = %d, duration = %s
            observables = [density], checkpoint.keep-final = true
            """
                .formatted(seeds, duration));
    Reply reply =
        topoflock(
            "sweep", conf, "--out", out, "--engine=simd", "--master=local[1]", "--no-analysis");
    reply.output();
    return reply;
  }

  /** The build, with links in place of its jars, so that the build itself gains none. */
  private Path copyOfTheInstallation() throws IOException, InterruptedException {
    String script =
        """
        mkdir -p submit/target/spark/jars && cp -R "$0"/{topoflock,jvm.options,locale.sh,cluster} submit &&
        ln -s "$0"/target/topoflock.jar submit/target && cd submit/target/spark/jars &&
        ln -s "$0"/target/spark/jars/* . && rm -f hadoop-aws-*
        """;
    Child.run(folder, Map.of(), "bash", "-c", script, SUBMIT).output();
    return folder.resolve("submit");
  }
}
