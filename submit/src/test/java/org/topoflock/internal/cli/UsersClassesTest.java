package org.topoflock.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.topoflock.internal.cli.CommandRunner.topoflock;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.topoflock.internal.cli.CommandRunner.Reply;
import org.topoflock.internal.design.Run;
import org.topoflock.internal.extension.NamedField;
import org.topoflock.internal.store.Store;
import org.topoflock.internal.store.runs.Observation;
import org.topoflock.internal.store.runs.ObservationFiles;
import org.topoflock.internal.store.runs.Provenance;
import org.topoflock.internal.store.runs.StoredRun;
import org.topoflock.internal.study.Study;
import org.topoflock.model.Sample;
import org.topoflock.simulation.Arithmetic;
import org.topoflock.simulation.Device;
import org.topoflock.simulation.EngineKind;
import org.topoflock.simulation.Simulation;
import org.topoflock.testing.UsersJar;

/** What an edited class computes is never pooled with what it computed before. */
@Tag("slow")
@Tag("spark")
class UsersClassesTest {
  private static final double OLD_LEVEL = 42;

  private CommandRunner runner;
  private Path jar;
  private Path conf;

  @BeforeEach
  void open(@TempDir Path folder) {
    runner = new CommandRunner(folder);
    jar = folder.resolve("mine.jar");
  }

  @Test
  void anEditedObservableIsMeasuredAgainAndTheOldValuesWait() throws IOException {
    conf = runner.write("a.conf", CommandRunner.SMALL + "observables = [level]");
    Path old = runner.folder().resolve("old");
    build(1, 0);
    assertThat(sweep(2, "--no-analysis")).contains("Simulated 2 runs");
    topoflock("merge", old, runner.store()).output();

    build(100, 0);
    assertThat(
            topoflock("plan", conf, "--jar", jar, "--out", runner.store(), "--csv").column("done"))
        .containsExactly("false");
    assertThat(sweep(1, "--no-analysis")).contains("level of 2 runs", "Simulated 1 run");
    assertThat(Store.open(runner.store().toString()).observations().runIds("level"))
        .as("what SQL reads")
        .hasSize(1);
    assertThat(sweep(4)).contains("Simulated 3 runs");
    assertThat(means("studies/a", "level_value")).containsOnly(100.0);

    Reply merged = topoflock("merge", runner.store(), old);
    assertThat(merged.status()).isOne();
    assertThat(merged.err()).contains("another version of its class");

    topoflock("merge", runner.folder().resolve("copy"), runner.store()).output();
    Store copy =
        Store.open(runner.folder().resolve("copy/set-aside").toFile().listFiles()[0].toString());
    assertThat(copy.observations().runIds("level")).as("a merge takes them along").hasSize(2);

    build(1, 0);
    assertThat(sweep(2)).contains("Simulated 0 runs");
    assertThat(means("analysis", "level_value")).containsOnly(1.0);
  }

  @Test
  void anEditedFieldMakesAnotherPoint() throws IOException {
    conf = runner.write("a.conf", CommandRunner.SMALL + "initial = field, field.name = tilt");
    build(1, 0.2);
    sweep(2, "--no-analysis");
    String first = Store.open(runner.store().toString()).runs().ids().get(0);
    build(7, 0.2);
    assertThat(sweep(2, "--no-analysis"))
        .as("another class in its jar")
        .contains("Simulated 0 runs");

    build(7, 0.9);
    assertThat(sweep(3, "--no-analysis")).contains("Simulated 3 runs");
    Reply replay = topoflock("replay", runner.store(), first, "--jar", jar);
    assertThat(replay.status()).isOne();
    assertThat(replay.err()).contains("class of the initial field tilt has changed");

    topoflock("analyze", runner.store(), "--where", "field.name=tilt", "--out", tables()).output();
    assertThat(table(tables(), "persistence").column("runs")).containsExactlyInAnyOrder("2", "3");
    topoflock("analyze", runner.store(), "--study", conf, "--set=seeds=3", "--out", tables())
        .output();
    assertThat(table(tables(), "persistence").column("runs")).containsExactly("3");

    Path merged = runner.folder().resolve("merged");
    topoflock("merge", merged, runner.store()).output();
    assertThat(topoflock("analyze", merged, "--study", conf).refusal())
        .contains("2 versions", "tilt@");
  }

  /** Release 0.2.0 named a field without its code, and may hold runs of several versions. */
  @Test
  void aRunStoredUnderTheNameAloneIsTakenOverIfItHadTheSameStart() throws IOException {
    conf =
        runner.write(
            "a.conf",
            CommandRunner.SMALL
                + "initial = field, field.name = tilt, observables = [density], snapshots.every = 1");
    Store store = Store.create(runner.store().toString());
    for (int seed = 1; seed <= 2; seed++) {
      build(1, 0.2 * seed);
      Store made = Store.create(runner.folder().resolve("made" + seed).toString());
      topoflock("sweep", conf, "--jar", jar, "--out", made, "--set=seed=" + seed, "--no-analysis")
          .output();
      StoredRun run = made.runs().find(made.runs().ids().get(0)).orElseThrow();
      Run unversioned = new Run(new NamedField("tilt", "").in(run.run().parameters()), seed);
      String id = run.run().id();
      made.snapshots(id).copyTo(store.snapshots(unversioned.id()));
      store
          .trajectory(unversioned.id())
          .publish(
              new StoredRun(unversioned, run.provenance(), run.samples()),
              made.observations().read("density", id).stream().toList());
    }

    assertThat(sweep(2, "--no-analysis")).contains("2 runs under the old ids", "Simulated 1 run");
    assertThat(topoflock("status", store).output())
        .startsWith("3 done, 0 in progress, 0 failed, 0");
    assertThat(store.runs().ids()).allMatch(id -> store.snapshots(id).steps().size() == 2);
  }

  /** Release 0.2.0 could still repeat such a run to measure it, and recorded no class. */
  @Test
  void valuesThatCannotBeMeasuredAgainStayInTheTables() throws IOException {
    conf = runner.write("a.conf", CommandRunner.SMALL + "observables = [level]");
    build(1, 0);
    Run run = Study.load(conf, List.of(), any -> {}).design().runs().get(0);
    Store store = Store.create(runner.store().toString());
    for (Run each : List.of(run, new Run(run.parameters(), 2))) {
      try (Simulation simulation =
          Simulation.start(each.parameters(), each.seed(), Device.choose(EngineKind.REFERENCE))) {
        storeAsReleaseTwo(
            store,
            each,
            simulation.run(),
            each.equals(run) ? Arithmetic.LEGACY : Arithmetic.DOUBLE);
      }
    }
    Path values = runner.store().resolve(ObservationFiles.pathOf("level", run.id()));
    byte[] before = Files.readAllBytes(values);

    assertThat(topoflock("plan", conf, "--jar", jar, "--out", store, "--csv").column("done"))
        .containsExactly("true");
    assertThat(sweep(1)).contains("level of 1 run was not", "level of 1 run stays", "Simulated 0");
    assertThat(means("studies/a", "level_value")).containsOnly(OLD_LEVEL);

    assertThat(sweep(2)).contains("Simulated 1 run");
    assertThat(values).hasBinaryContent(before);
    assertThat(means("studies/a", "level@unknown.level_value")).containsOnly(OLD_LEVEL);
    assertThat(means("studies/a", "level@[0-9a-f]+.level_value")).containsOnly(1.0);

    Path copy = runner.folder().resolve("copy");
    topoflock("merge", copy, store).output();
    assertThat(Store.open(copy.toString()).observations().runIds("level")).hasSize(2);
  }

  @Test
  void aRunOfAFieldThatCannotBeRepeatedStaysWholeUnderItsOldId() throws IOException {
    conf =
        runner.write(
            "a.conf",
            CommandRunner.SMALL + "initial = field, field.name = tilt, observables = [level]");
    build(1, 0.2);
    Store made = Store.create(runner.folder().resolve("made").toString());
    topoflock("sweep", conf, "--jar", jar, "--out", made, "--no-analysis", "--engine=reference")
        .output();
    StoredRun run = made.runs().find(made.runs().ids().get(0)).orElseThrow();
    Run old = new Run(new NamedField("tilt", "").in(run.run().parameters()), 1);
    Store store = Store.create(runner.store().toString());
    storeAsReleaseTwo(store, old, run.samples(), Arithmetic.LEGACY);
    StoredRun before = store.runs().find(old.id()).orElseThrow();

    assertThat(sweep(1)).contains("1 run under the old ids", "Simulated 1 run");

    assertThat(store.runs().ids()).containsExactlyInAnyOrder(old.id(), run.run().id());
    assertThat(store.runs().find(old.id())).contains(before);
    assertThat(runner.store().resolve("set-aside")).doesNotExist();
    assertThat(means("analysis", ".*level_value")).contains(OLD_LEVEL, 1.0);
  }

  /** The reference engine's samples stand in for those of an engine that is gone. */
  private static void storeAsReleaseTwo(
      Store store, Run run, List<Sample> samples, Arithmetic arithmetic) {
    EngineKind engine = arithmetic == Arithmetic.DOUBLE ? EngineKind.REFERENCE : EngineKind.SIMD;
    Observation level =
        new Observation(
            "level",
            new Observation.Definition(List.of("level_value"), ""),
            samples.stream().map(each -> Observation.row(each, new double[] {OLD_LEVEL})).toList());
    Provenance provenance = new Provenance(engine, arithmetic, "CPU", "0.2.0", 1);
    store.trajectory(run.id()).publish(new StoredRun(run, provenance, samples), List.of(level));
  }

  private void build(double level, double tilt) throws IOException {
    UsersJar.build(
        jar,
        Map.of(
            "Level.java",
            """
            import org.topoflock.model.*;
            public class Level implements Observable {
              public String name() { return "level"; }
              public java.util.List<String> columns() { return java.util.List.of("level_value"); }
              public double[] measure(Parameters run, Sample sample, Particles particles) {
                return new double[] {%s};
              }
            }"""
                .formatted(level),
            "Tilt.java",
            """
            import org.topoflock.model.*;
            public class Tilt implements InitialField {
              public String name() { return "tilt"; }
              public Quaternion attitude(Parameters run, double x, double y, double z) {
                return Quaternion.about(Axis.Y, %s);
              }
            }"""
                .formatted(tilt),
            "META-INF/services/org.topoflock.model.Observable",
            "Level",
            "META-INF/services/org.topoflock.model.InitialField",
            "Tilt"));
  }

  private String sweep(int seeds, String... options) {
    Stream<Object> command =
        Stream.of("sweep", conf, "--jar", jar, "--out", runner.store(), "--set=seeds=" + seeds);
    Reply reply = topoflock(Stream.concat(command, Stream.of(options)).toArray());
    reply.output();
    return reply.err();
  }

  private Path tables() {
    return runner.folder().resolve("tables");
  }

  private List<Double> means(String folder, String quantity) throws IOException {
    Reply series = table(runner.store().resolve(folder), "series");
    List<String> quantities = series.column("quantity");
    List<String> means = series.column("mean");
    return IntStream.range(0, means.size())
        .filter(row -> quantities.get(row).matches(quantity))
        .mapToObj(row -> Double.valueOf(means.get(row)))
        .toList();
  }

  private static Reply table(Path folder, String name) throws IOException {
    return new Reply(0, Files.readString(folder.resolve(name + ".csv")), "");
  }
}
