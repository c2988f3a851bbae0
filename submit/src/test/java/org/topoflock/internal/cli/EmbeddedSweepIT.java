package org.topoflock.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.topoflock.internal.cli.Child.LAUNCHER;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.topoflock.internal.cli.CommandRunner.Reply;
import org.topoflock.internal.design.Run;
import org.topoflock.internal.store.Store;
import org.topoflock.simulation.Device;
import org.topoflock.simulation.EngineKind;

/** The real program on one machine, when things go wrong. */
@EnabledOnOs(OS.LINUX)
@Tag("spark")
@Tag("process")
class EmbeddedSweepIT {
  /** 127.0.0.1 as the kernel's socket tables end it, in IPv4 and mapped into IPv6. */
  private static final String LOOPBACK = "0100007F";

  private static final String LISTENING = "0A";

  @TempDir Path folder;

  private Path conf(String text) throws IOException {
    return new CommandRunner(folder)
        .write("a.conf", "radius = 0.15, nu-dt = 0.1, slices = 10\n" + text);
  }

  private Object[] sweep(Object... before) {
    Stream<Object> sweep = Stream.of(LAUNCHER, "sweep", "a.conf", "--engine", "reference");
    return Stream.concat(Stream.of(before), sweep).toArray();
  }

  @Test
  void ctrlCSavesTheRunsInProgressAndSaysHowToResume() throws Exception {
    Path conf = conf("particles = 1000, duration = 50000");
    Run run = Undisturbed.designOf(conf).runs().get(0);
    Store store = Store.create(folder.resolve("results/a").toString());

    // A build in the background passes on an ignored SIGINT, which a terminal would not.
    try (Child sweep = Child.start(folder, Map.of(), sweep("env", "--default-signal=INT"))) {
      sweep.awaitValue(() -> store.heartbeats().of(run));
      assertThat(listeningAddresses(sweep.process().pid()))
          .as("the driver and its block manager, and no UI")
          .hasSize(2)
          .allMatch(address -> address.endsWith(LOOPBACK));
      assertThat(CommandRunner.topoflock("status", store).output())
          .contains("1 in progress", run.id());
      sweep.await(() -> store.heartbeats().of(run).orElseThrow().time() > 0);

      Child.run(folder, Map.of(), "sh", "-c", "kill -INT " + sweep.process().pid()).output();
      Reply reply = sweep.finish();
      assertThat(reply.status()).isEqualTo(128 + 2);
      assertThat(reply.err()).endsWith("Run the same command again to resume.\n");
    }
    double saved = Undisturbed.savedTime(store, run);
    assertThat(saved).isPositive();
    assertThat(CommandRunner.topoflock("status", store).output())
        .contains("0 in progress", "t = " + saved);

    conf("particles = 1000, duration = " + (Math.ceil(saved) + 0.1));
    Reply resumed = Child.run(folder, Map.of(), sweep());
    assertThat(resumed.output()).contains("report.html");
    assertThat(resumed.err()).doesNotContain("INFO", "WARN", "\r");
    Undisturbed.assertEqualTo(store, conf, Device.choose(EngineKind.REFERENCE));
    assertThat(folder.resolve("results/a/logs").toFile().listFiles())
        .hasSize(2)
        .allSatisfy(log -> assertThat(log).content().contains("SparkContext"));
  }

  /** Spark's patience of two minutes is cut to six seconds, so that a short pause outlasts it. */
  @Test
  void aSweepOutlivesAPause() throws Exception {
    Run run = Undisturbed.designOf(conf("particles = 1000, duration = 50000")).runs().get(0);
    Store store = Store.create(folder.resolve("results/a").toString());
    String impatient =
        " -Dspark.network.timeout=6s -Dspark.network.timeoutInterval=10ms -Dspark.executor.heartbeat.maxFailures=1";

    try (Child sweep =
        Child.start(folder, Map.of("TOPOFLOCK_JAVA_OPTS", Child.QUICK_JVM + impatient), sweep())) {
      sweep.awaitValue(() -> store.heartbeats().of(run));
      String pause = "kill -STOP $0; sleep 7; kill -CONT $0; sleep 5";
      Child.run(folder, Map.of(), "sh", "-c", pause, sweep.process().pid()).output();

      assertThat(sweep.process().isAlive()).isTrue();
      assertThat(folder.resolve("results/a/logs").toFile().listFiles())
          .singleElement()
          .satisfies(log -> assertThat(log).content().doesNotContain("no recent heartbeats"));
    }
  }

  @Test
  void aRunTooLargeForTheHeapFailsAlone() throws Exception {
    conf("particles = [200, 1e8], duration = 0.1");

    Map<String, String> smallHeap = Map.of("TOPOFLOCK_JAVA_OPTS", Child.QUICK_JVM + " -Xmx600m");
    Reply reply = Child.run(folder, smallHeap, sweep());

    assertThat(reply.status()).as(reply.err()).isOne();
    assertThat(reply.out()).as("the analysis of the rest").containsIgnoringCase("persistence");
    assertThat(CommandRunner.topoflock("status", folder.resolve("results/a")).output())
        .contains("1 done, 0 in progress, 1 failed", "too large for the memory", "-Xmx");
  }

  /**
   * A limit on the size of files fails a write half-way, as a full disk does, and needs no root.
   */
  @Test
  void aWriteThatRunsOutOfRoomGivesAClearErrorAndLeavesNoFile() throws Exception {
    conf("particles = 200, duration = 20");

    Reply reply =
        Child.run(folder, Map.of(), sweep("bash", "-c", "ulimit -f 64; exec \"$@\"", "-"));

    assertThat(reply.status()).isOne();
    assertThat(reply.err())
        .containsPattern("error: Cannot write .*/runs/\\w+.parquet: File too large")
        .doesNotContain("\tat ");
    assertThat(folder.resolve("results/a/runs")).isEmptyDirectory();
  }

  private static List<String> listeningAddresses(long pid) throws IOException {
    Set<String> sockets = new HashSet<>();
    try (Stream<Path> descriptors = Files.list(Path.of("/proc/" + pid + "/fd"))) {
      for (Path descriptor : descriptors.toList()) {
        try {
          sockets.add(Files.readSymbolicLink(descriptor).toString());
        } catch (NoSuchFileException e) {
          // A file that was closed meanwhile.
        }
      }
    }
    List<String> addresses = new ArrayList<>();
    for (String table : List.of("tcp", "tcp6")) {
      Path file = Path.of("/proc/" + pid + "/net/" + table);
      for (String line : Files.exists(file) ? Files.readAllLines(file) : List.<String>of()) {
        String[] cells = line.strip().split("\\s+", -1);
        if (cells[3].equals(LISTENING) && sockets.contains("socket:[" + cells[9] + "]")) {
          addresses.add(cells[1].substring(0, cells[1].indexOf(':')));
        }
      }
    }
    return addresses;
  }
}
