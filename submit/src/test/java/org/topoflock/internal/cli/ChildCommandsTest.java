package org.topoflock.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.topoflock.internal.cli.CommandRunner.topoflock;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.topoflock.internal.cli.CommandRunner.Reply;
import org.topoflock.internal.config.Configuration;
import org.topoflock.internal.design.Run;
import org.topoflock.internal.store.Store;
import org.topoflock.internal.store.runs.Provenance;
import org.topoflock.internal.store.runs.StoredRun;
import org.topoflock.model.Parameter;
import org.topoflock.model.Parameters;
import org.topoflock.simulation.Arithmetic;
import org.topoflock.simulation.Device;
import org.topoflock.simulation.EngineKind;
import org.topoflock.simulation.Simulation;

class ChildCommandsTest {
  private static final Device DEVICE = Device.choose(EngineKind.REFERENCE);
  private static final Provenance MADE = Provenance.of(DEVICE, 1);
  private static final Parameters POINT =
      Parameters.builder()
          .set(Parameter.PARTICLES, 300)
          .set(Parameter.WINDING, 2)
          .set(Parameter.KAPPA, 7)
          .set(Parameter.RADIUS, 0.2)
          .set(Parameter.JUMP_RATE, 10)
          .set(Parameter.NU_DT, 0.05)
          .set(Parameter.DURATION, 0.3)
          .build();

  private CommandRunner runner;
  private Store store;
  private String parent;
  private Path conf;

  @BeforeEach
  void storeAParent(@TempDir Path folder) throws IOException {
    runner = new CommandRunner(folder);
    store = Store.create(runner.store().toString());
    parent = stored(new Run(POINT, 1), MADE);
    conf =
        runner.write(
            "a.conf", "initial = run\nfrom.time = 0.2\nfrom.run = " + parent.substring(0, 8));
  }

  private String stored(Run run, Provenance provenance) {
    try (Simulation simulation = Simulation.start(run.parameters(), run.seed(), DEVICE)) {
      store.runs().publish(new StoredRun(run, provenance, simulation.run()));
    }
    return run.id();
  }

  private String storedWithId(String pattern) {
    return stored(
        LongStream.iterate(2, seed -> seed + 1)
            .mapToObj(seed -> new Run(POINT, seed))
            .filter(run -> run.id().matches(pattern + ".*"))
            .findFirst()
            .orElseThrow(),
        MADE);
  }

  private Reply plan(String... settings) {
    List<Object> words = new ArrayList<>(List.of("plan", conf, "--csv", "--out", store));
    Stream.of(settings).forEach(setting -> words.add("--set=" + setting));
    return topoflock(words.toArray());
  }

  @Test
  void keysMultiplyAndTheOthersAreTheParents() {
    String second = stored(new Run(POINT.toBuilder().set(Parameter.WALLS, "x").build(), 1), MADE);
    Reply reply =
        plan(
            "from.run=[" + parent + ", " + second + "]",
            "from.time=[0, 0.1, 0.1001]",
            "speed=[1, 2]");
    assertThat(reply.column("run_id")).hasSize(8).doesNotHaveDuplicates();
    assertThat(reply.column("from_run")).containsOnly(parent, second);
    assertThat(reply.column("from_time")).containsOnly("0", "0.1");
    assertThat(reply.column("walls")).containsOnly("none", "x");
    assertThat(reply.column("kappa")).containsOnly("7");
    assertThat(reply.column("duration")).containsOnly("0.3");
    assertThat(plan("winding=3").err()).contains("winding has no effect");
    assertThat(plan("winding=2", "N=300", "box-z=1").err()).doesNotContain("no effect");
  }

  @Test
  void anIdDependsOnNeitherTheStoreNorTheSpellingOfTheParent() throws IOException {
    Path moved = runner.folder().resolve("moved");
    topoflock("merge", moved, store).output();
    List<String> ids = plan().column("run_id");
    assertThat(
            plan("from.store=" + moved, "from.run=" + parent.toUpperCase(Locale.ROOT))
                .column("run_id"))
        .isEqualTo(ids);
    runner.write("points.csv", plan().output());
    conf = runner.write("b.conf", "points = points.csv, from.store = moved");
    assertThat(topoflock("plan", conf, "--csv").column("run_id")).isEqualTo(ids);
  }

  @Test
  void idsThatLookLikeNumbersAreText() throws IOException {
    String huge = storedWithId("[1-9]\\de[4-9]\\d\\d");
    String padded = storedWithId("00\\d\\d");
    String plain = storedWithId("[1-9]\\d{3}");
    String starts =
        huge.substring(0, 6) + ", " + plain.substring(0, 4) + "," + padded.substring(0, 4);
    conf = runner.write("b.conf", "initial = run\nfrom { time = 0, run = [" + starts + "] }");
    assertThat(plan().column("from_run")).containsExactly(huge, plain, padded);
    assertThat(Configuration.load(conf, List.of()).text()).contains(huge.substring(0, 6));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "from.run=0123456789 | has no run \"0123456789\"",
        "from.run=null | needs from.run",
        "from.time=null | needs from.time",
        "from.time=[0.1, 0.31] | t = 0.31 is beyond the end",
        "from.time=-1 | from.time must be between",
        "from.store=nowhere | nowhere is no store",
        "from.store=ftp://files | never fetches a URL",
        "N=301 | particles differs from the 300 of the parent",
        "box-y=2 | box-y differs from the 1 of the parent",
        "solver=kinetic | solver must be particles",
        "initial=null | from.run needs initial = run"
      })
  void aMistakeIsNamed(String setting, String message) {
    assertThat(plan(setting).refusal()).contains(message).hasLineCount(1);
  }

  @Test
  void aParentMustBeOneRunWithParticlesThatCanBeHad() {
    String twin = storedWithId(parent.substring(0, 2));
    assertThat(plan("from.run=" + parent.substring(0, 2)).refusal()).contains(parent, twin);
    Provenance legacy = new Provenance(EngineKind.SIMD, Arithmetic.LEGACY, "CPU", "0.1.0", 1);
    assertThat(plan("from.run=" + stored(new Run(POINT, 0), legacy)).refusal())
        .contains("cannot be replayed");
    Run limit = new Run(POINT.toBuilder().set(Parameter.SOLVER, "kinetic").build(), 1);
    store
        .runs()
        .publish(new StoredRun(limit, MADE, store.runs().find(parent).orElseThrow().samples()));
    assertThat(plan("from.run=" + limit.id()).refusal()).contains("no particles");
  }

  @Test
  void aScheduleNeverStartsAgainInSilence() {
    Parameters ramp = POINT.toBuilder().set(Parameter.SCHEDULE_KAPPA, "7 + t").build();
    String from = "from.run=" + stored(new Run(ramp, 1), MADE);
    assertThat(plan(from).column("schedule_kappa")).containsExactly("7+(t+0.2)");
    assertThat(plan(from, "kappa=3").refusal()).contains("schedule.kappa = kappa");
    assertThat(plan(from, "kappa=3", "schedule.kappa=kappa").column("kappa")).containsExactly("3");
    assertThat(plan(from, "schedule.kappa=7 + t").err()).contains("starts again");
  }

  @Test
  void aParentThatHoldsItsKappaLetsAChildChangeIt() {
    Parameters held = POINT.toBuilder().set(Parameter.SCHEDULE_KAPPA, "kappa").build();
    String from = "from.run=" + stored(new Run(held, 1), MADE);
    assertThat(plan(from, "kappa=3").column("kappa")).containsExactly("3");
    assertThat(plan(from, "schedule.kappa=kappa").err()).doesNotContain("starts again");
  }

  private void sweep(Object into, String setting) {
    topoflock("sweep", conf, "--out", into, "--no-analysis", "--engine=reference", "--set", setting)
        .output();
  }

  @Test
  @Tag("spark")
  @Tag("slow")
  void childrenOutliveTheirParentAndAMerge() {
    String child = plan().column("run_id").get(0);
    List<String> alone =
        topoflock("run", conf, "--engine=reference", "--set", "from.store=" + store).column("gop");
    sweep(store, "from.time=[0, 0.2]");
    assertThat(store.runs().find(child).orElseThrow().samples())
        .map(sample -> Double.toString(sample.gop()))
        .isEqualTo(alone);
    assertThat(topoflock("remove", store, "--dry-run", "--where", "from.time=0").output())
        .contains("Would move 1 run");
    assertThat(
            topoflock("remove", store, "--dry-run", "--where", "from.run=" + parent.substring(0, 6))
                .output())
        .contains("Would move 2 runs");

    topoflock("remove", store, parent).output();
    Path merged = runner.folder().resolve("merged");
    topoflock("merge", merged, store).output();
    store = Store.open(merged.toString());

    topoflock("replay", merged, child, "--every", 0.1).output();
    assertThat(topoflock("export", merged, child).output()).startsWith("300");
    assertThat(plan("from.time=0.1").refusal()).contains("kept only at t = 0, 0.2");
    sweep(merged, "seeds=2");
    assertThat(store.runs().ids()).hasSize(3);
    Reply grandchild =
        topoflock(
            "run",
            conf,
            "--engine=reference",
            "--set",
            "from.store=" + merged,
            "--set",
            "from.run=" + child,
            "--set",
            "from.time=0.3");
    assertThat(Double.parseDouble(grandchild.column("gop").get(0)))
        .isCloseTo(Double.parseDouble(alone.get(3)), within(1e-12));
  }
}
