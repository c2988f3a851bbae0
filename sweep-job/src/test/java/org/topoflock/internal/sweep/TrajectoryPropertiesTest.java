package org.topoflock.internal.sweep;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.topoflock.internal.design.Run;
import org.topoflock.internal.snapshot.Recorder;
import org.topoflock.internal.snapshot.Replay;
import org.topoflock.internal.snapshot.SnapshotSettings;
import org.topoflock.internal.store.Merge;
import org.topoflock.internal.store.SetAside;
import org.topoflock.internal.store.Status;
import org.topoflock.internal.store.Store;
import org.topoflock.internal.store.TinyRuns;
import org.topoflock.internal.store.files.Folder;
import org.topoflock.internal.store.records.PlannedRun;
import org.topoflock.internal.store.runs.Inventory;
import org.topoflock.internal.store.runs.Observation;
import org.topoflock.internal.store.runs.PlainFileSystem;
import org.topoflock.internal.store.runs.Provenance;
import org.topoflock.internal.store.runs.RunFiles;
import org.topoflock.internal.store.runs.StoredRun;
import org.topoflock.internal.sweep.settings.CheckpointSettings;
import org.topoflock.internal.sweep.settings.SweepSettings;
import org.topoflock.simulation.Arithmetic;
import org.topoflock.simulation.EngineKind;

/** Random sweeps, extensions, early stops, merges, removals and kills, on three stores. */
@Tag("slow")
@Tag("spark")
class TrajectoryPropertiesTest {
  private static final int STEPS = 60;
  private static final int STORES = 3;
  private static final List<Long> SEEDS = List.of(1L, 2L);

  /** Half of these end between two samples. */
  private static final List<Double> DURATIONS = List.of(0.1, 0.15, 0.2, 0.25, 0.3, 0.45, 0.5, 0.65);

  /** What a store has of one run. */
  private record Holding(
      EngineKind engine, double end, double observed, Map<Long, Integer> snapshots) {
    void assertHasAllOf(Holding other) {
      assertThat(engine).isEqualTo(other.engine);
      assertThat(end).isGreaterThanOrEqualTo(other.end);
      assertThat(observed).isGreaterThanOrEqualTo(other.observed);
      other.snapshots.forEach(
          (step, count) ->
              assertThat(snapshots.getOrDefault(step, 0)).isGreaterThanOrEqualTo(count));
    }
  }

  /** What a store holds by seed, and which of all possible requests that meets. */
  private record Stock(Map<Long, Holding> runs, Set<PlannedRun> finished) {
    void assertHasAllOf(Stock other, long seed) {
      if (other.runs.containsKey(seed)) {
        assertThat(runs).containsKey(seed);
        runs.get(seed).assertHasAllOf(other.runs.get(seed));
      }
    }

    void assertFinishesAllOf(Stock other, long seed) {
      assertThat(other.finished)
          .filteredOn(request -> request.run().seed() == seed && !finished.contains(request))
          .as("finished before, and not now")
          .isEmpty();
    }
  }

  @TempDir Path root;
  private final TrueRuns truth = new TrueRuns();
  private final List<String> story = new ArrayList<>();
  private Random random;
  private int filesChecked;
  private int kills;

  @AfterEach
  void revive() {
    PlainFileSystem.beforeChange = () -> {};
  }

  @ParameterizedTest
  @ValueSource(longs = {1, 2, 3})
  void nothingIsLostShortenedOrMixed(long seed) throws IOException {
    random = new Random(seed);
    List<Stock> stocks = new ArrayList<>();
    for (int i = 0; i < STORES; i++) {
      stocks.add(stockOf(i));
    }
    for (int step = 0; step < STEPS; step++) {
      int at = random.nextInt(STORES);
      try {
        int kind = random.nextInt(10);
        Stock before = stocks.get(at);
        int from = (at + 1 + random.nextInt(STORES - 1)) % STORES;
        stocks.set(
            at,
            kind < 5
                ? sweep(at, before)
                : kind < 8 ? merge(at, before, from, stocks.get(from)) : remove(at, before));
      } catch (AssertionError e) {
        throw new AssertionError(e.getMessage() + "\nafter\n" + String.join("\n", story), e);
      }
    }
    assertThat(kills).isPositive();
    assertThat(filesChecked).isGreaterThan(STEPS);
  }

  @Test
  void aStudyThatStoppedEarlyKeepsItsDurationWhenAShorterOneGoesFurther() {
    SweepSettings stopping = Driver.REFERENCE.withStopRule((any, samples) -> samples.size() > 2);
    Run planned = TrueRuns.run(2, 1);
    Driver study = new Driver(store(0));
    study.sweep(List.of(planned), stopping);
    new Driver(store(1)).sweep(List.of(TrueRuns.run(1.05, 1)));

    assertThat(new Merge(study.store, store(1), study::warn).run().extended()).isOne();

    assertThat(Status.of(study.store).done()).isOne();
    StoredRun joined = study.store.runs().find(planned.id()).orElseThrow();
    assertThat(joined.run()).isEqualTo(planned);
    assertThat(joined.samples()).hasSize(12);
    assertThat(joined.stopTime()).isEqualTo(0.2);

    assertThat(study.sweep(List.of(planned), stopping.withObservables(List.of("density"))).failed())
        .as("a repeat ends between two samples, as the run does")
        .isEmpty();
    assertThat(
            new Replay(study.store, joined, TinyRuns.DEVICE, 1)
                .play(
                    List.of(joined.run().parameters().stepAt(joined.header().endTime())),
                    at -> {},
                    share -> {})
                .matched())
        .isEqualTo(12);
  }

  /**
   * This file system deletes a file before it renames another in its place: three changes in all.
   */
  @ParameterizedTest
  @ValueSource(ints = {0, 1, 2})
  void aKillWhileAFileIsReplacedLeavesTheOldOneOrTheNew(int life) {
    Folder folder = store(0).folder();
    folder.writeText("observables/any/file", "old");

    assertThat(survivesFor(0, life, () -> folder.writeText("observables/any/file", "new")))
        .isFalse();

    assertThat(folder.readText("observables/any/file").orElse("lost")).isIn("old", "new");
  }

  @Test
  void whatAnotherEnginesFailedAttemptLeftIsSetAside() throws IOException {
    Run run = TrueRuns.run(0.5, 1);
    Driver driver = new Driver(root);
    Recorder recorder = new Recorder(new SnapshotSettings(0.1, 5));
    driver.sweep(
        List.of(run),
        Driver.REFERENCE
            .withCheckpoint(new CheckpointSettings(Duration.ZERO, false))
            .withWatcher(
                (store, any, simulation, last) -> {
                  recorder.look(store, any, simulation, last);
                  if (simulation.time() >= 0.3) {
                    throw new IllegalStateException("the node was lost");
                  }
                }));

    driver.sweep(List.of(TrueRuns.run(0.1, 1)), SweepSettings.on(EngineKind.SIMD));

    assertThat(truth.check(driver.store, root, TinyRuns.read(driver.store, run))).isZero();
    Store aside = Store.open(root.resolve("set-aside").toFile().listFiles()[0].toString());
    assertThat(aside.snapshots(run.id()).steps()).hasSize(4);
    assertThat(aside.checkpoints().within(run)).hasSize(1);
  }

  /** Another seed's samples stand for those of an engine that is gone. */
  @Test
  void aRunThatCannotBeContinuedIsSetAsideWithAllItsFiles() {
    Run run = TinyRuns.run(0.2, 1);
    Driver driver = new Driver(root);
    StoredRun old =
        new StoredRun(
            run,
            new Provenance(EngineKind.OPENCL, Arithmetic.LEGACY, "gone", "0.1.0", 1),
            TinyRuns.samplesOf(TinyRuns.run(0.2, 2)));
    List<double[]> rows =
        old.samples().stream().map(sample -> Observation.row(sample, new double[] {1})).toList();
    Observation.Definition ones = new Observation.Definition(List.of("one"), "");
    driver.store.trajectory(run.id()).publish(old, List.of(new Observation("ones", ones, rows)));

    driver.sweep(List.of(TinyRuns.run(0.4, 1)), SweepSettings.on(EngineKind.SIMD));

    assertThat(TinyRuns.read(driver.store, run).header().endTime()).isEqualTo(0.4);
    assertThat(driver.store.observations().names()).isEmpty();
    Store aside = Store.open(root.resolve("set-aside").toFile().listFiles()[0].toString());
    assertThat(TinyRuns.read(aside, run)).isEqualTo(old);
    assertThat(aside.observations().names()).containsExactly("ones");
  }

  private Stock sweep(int at, Stock before) throws IOException {
    Run run = TrueRuns.run(pick(DURATIONS), pick(SEEDS));
    double stop = random.nextBoolean() ? pick(DURATIONS) : 0;
    SweepSettings plain =
        SweepSettings.on(random.nextBoolean() ? EngineKind.REFERENCE : EngineKind.SIMD)
            .withCheckpoint(
                new CheckpointSettings(Duration.ofHours(random.nextInt(2)), random.nextBoolean()))
            .withObservables(random.nextBoolean() ? List.of("density") : List.of());
    SweepSettings watched =
        random.nextBoolean()
            ? plain.withWatcher(new Recorder(new SnapshotSettings(0.2, 10 + random.nextInt(40))))
            : plain;
    SweepSettings settings =
        stop > 0
            ? watched.withStopRule((any, samples) -> samples.get(samples.size() - 1).time() >= stop)
            : watched;
    story.add("sweep " + at + ": " + run + ", stop " + stop + ", " + settings);

    // First attempts die more often, since what they leave is a danger to the next engine's run.
    boolean whole =
        survives(
            at,
            before.runs.containsKey(run.seed()) ? 0.3 : 0.7,
            () -> new Driver(store(at)).sweep(List.of(run), settings));
    Stock after = assertNoLoss(at, before);
    if (whole) {
      assertThat(after.finished).contains(settings.plan(run));
    }
    return after;
  }

  private Stock merge(int at, Stock before, int from, Stock source) throws IOException {
    story.add("merge " + at + " " + from);
    List<Merge.Result> results = new ArrayList<>();
    boolean whole =
        survives(at, 0.3, () -> results.add(new Merge(store(at), store(from), story::add).run()));
    Stock after = assertNoLoss(at, before);
    for (long seed : SEEDS) {
      Holding theirs = source.runs.get(seed);
      if (whole && theirs != null && after.runs.get(seed).engine == theirs.engine) {
        after.assertHasAllOf(source, seed);
        after.assertFinishesAllOf(source, seed);
      } else if (whole && theirs != null) {
        assertThat(results.get(0).complete()).isFalse();
      }
    }
    return after;
  }

  /** Removes a run, again if need be, and in half of the cases merges all of it back. */
  private Stock remove(int at, Stock before) throws IOException {
    long seed = pick(SEEDS);
    String id = TrueRuns.run(0, seed).id();
    story.add("remove " + at + ": seed " + seed);
    Store store = store(at);
    List<Store> asides = new ArrayList<>();
    while (store.runs().ids().contains(id)) {
      SetAside aside = SetAside.forRemoval(store);
      asides.add(aside.store());
      survives(at, 0.3, () -> store.trajectory(id).moveTo(aside));
      stockOf(at);
    }
    if (random.nextBoolean()) {
      story.add("and undo");
      asides.forEach(aside -> new Merge(store, aside, story::add).run());
      return assertNoLoss(at, before);
    }
    Stock after = stockOf(at);
    SEEDS.stream()
        .filter(other -> other != seed)
        .forEach(other -> after.assertHasAllOf(before, other));
    return after;
  }

  /** With the given chance the process dies at some rename or deletion, and makes no later one. */
  private boolean survives(int at, double risk, Runnable command) {
    return survivesFor(
        at, random.nextDouble() < risk ? random.nextInt(14) : Integer.MAX_VALUE, command);
  }

  private boolean survivesFor(int at, int life, Runnable command) {
    AtomicInteger changes = new AtomicInteger();
    PlainFileSystem.beforeChange =
        () -> {
          if (changes.getAndIncrement() >= life) {
            throw new IllegalStateException("killed");
          }
        };
    try {
      command.run();
    } catch (RuntimeException e) {
      if (changes.get() <= life) {
        throw e;
      }
    } finally {
      revive();
    }
    if (changes.get() <= life) {
      return true;
    }
    kills++;
    story.add("killed at change " + life);
    // What the next command does first. A heartbeat would count as alive, since this process is.
    Folder folder = store(at).folder();
    folder.list("running").forEach(beat -> folder.delete("running/" + beat.name()));
    store(at).runs().finishReplacements();
    folder.removeAbandonedDrafts();
    return false;
  }

  private Stock assertNoLoss(int at, Stock before) throws IOException {
    Stock after = stockOf(at);
    for (long seed : SEEDS) {
      after.assertHasAllOf(before, seed);
      after.assertFinishesAllOf(before, seed);
    }
    return after;
  }

  /** Also checks that every file belongs to its run. */
  private Stock stockOf(int at) throws IOException {
    Store store = store(at);
    Inventory inventory = store.runs().inventory();
    Stock stock = new Stock(new HashMap<>(), new HashSet<>());
    for (String name : store.runs().files()) {
      StoredRun stored = store.runs().read(name, RunFiles.Outlines.READ);
      String id = stored.run().id();
      filesChecked += truth.check(store, root.resolve("store" + at), stored);
      Map<Long, Integer> snapshots = new TreeMap<>();
      for (long step : store.snapshots(id).steps()) {
        snapshots.put(step, store.snapshots(id).header(step).count());
      }
      stock.runs.put(
          stored.run().seed(),
          new Holding(
              stored.provenance().engine(),
              stored.header().endTime(),
              store.observations().read("density", id).map(values -> values.end()).orElse(-1.0),
              snapshots));
      var extent = inventory.extent("density", id);
      DURATIONS.stream()
          .map(duration -> TrueRuns.run(duration, stored.run().seed()))
          .flatMap(
              run ->
                  IntStream.range(0, 4)
                      .mapToObj(
                          i ->
                              new PlannedRun(
                                  run, i < 2, i % 2 == 0 ? List.of() : List.of("density"))))
          .filter(request -> request.isMetBy(stored.header(), (observable, run) -> extent))
          .forEach(stock.finished::add);
    }
    return stock;
  }

  private Store store(int at) {
    return Store.create("plain://" + root.resolve("store" + at).toUri().getPath());
  }

  private <T> T pick(List<T> choices) {
    return choices.get(random.nextInt(choices.size()));
  }
}
