package org.topoflock.internal.store.runs;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;
import static org.topoflock.internal.store.TinyRuns.finished;
import static org.topoflock.internal.store.TinyRuns.read;
import static org.topoflock.internal.store.TinyRuns.run;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.concurrent.Callable;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.topoflock.internal.design.Run;
import org.topoflock.internal.store.Store;
import org.topoflock.internal.store.TinyRuns;
import org.topoflock.internal.store.runs.RunFiles.Depth;
import org.topoflock.internal.store.runs.RunFiles.Outlines;
import org.topoflock.model.InitialState;
import org.topoflock.model.Parameter;
import org.topoflock.model.Sample;

class RunFilesTest {
  @TempDir Path folder;
  private Store store;

  @BeforeEach
  void createStore() {
    store = Store.create(folder.toString());
  }

  private Path fileOf(Run run) {
    return folder.resolve("runs/" + run.id() + ".parquet");
  }

  @Test
  void aRunComesBackExactly() {
    Run run =
        new Run(
            TinyRuns.point(0.35).toBuilder()
                .initial(InitialState.GENERALIZED)
                .set(Parameter.POLAR_ANGLE, 0.1 + 0.2)
                .set(Parameter.WINDING, -2)
                .build(),
            Long.MAX_VALUE - 1);
    StoredRun stored = finished(run);

    assertThat(store.runs().publish(stored)).isTrue();

    assertThat(read(store, run)).isEqualTo(stored);
    assertThat(stored.header().stoppedEarly()).isFalse();
    assertThat(folder.resolve("runs").toFile().list()).containsExactly(run.id() + ".parquet");
  }

  @Test
  void aRunOfSeveralRowGroupsComesBackExactly() {
    Sample one = TinyRuns.samplesOf(run(0, 1)).get(0);
    List<Sample> samples = new ArrayList<>();
    for (int i = 0; i <= 12_000; i++) {
      samples.add(
          new Sample(i / 10.0, i, 0, 0, 0, one.rollX(), one.rollY(), one.rollZ(), one.modes()));
    }
    StoredRun stored = new StoredRun(run(1200, 1), TinyRuns.provenance(), samples);

    store.runs().publish(stored);

    assertThat(fileOf(stored.run()).toFile().length()).isGreaterThan(RunWriter.ROW_GROUP_BYTES);
    assertThat(read(store, stored.run()).equals(stored)).isTrue();
  }

  @Test
  void outlinesCanBeSkipped() {
    StoredRun stored = finished(run(0.2, 1));
    store.runs().publish(stored);

    Sample last = store.runs().read(store.runs().files().get(0), Outlines.SKIP).samples().get(2);

    assertThat(last.rollZ().cos()).isEmpty();
    assertThat(last.rollZ().meanRadius()).isEqualTo(stored.samples().get(2).rollZ().meanRadius());
    for (Columns.Column<Sample> column : Columns.SCALARS) {
      assertThat(column.value().apply(last))
          .as(column.name())
          .isEqualTo(column.value().apply(stored.samples().get(2)));
    }
  }

  @Test
  void onlyALongerRunReplacesAStoredOne() {
    assertThat(store.runs().publish(finished(run(0.2, 1)))).isTrue();
    assertThat(store.runs().publish(finished(run(0.2, 1)))).isFalse();
    assertThat(store.runs().publish(finished(run(0.4, 1)))).isTrue();
    assertThat(store.runs().publish(finished(run(0.3, 1)))).isFalse();

    assertThat(read(store, run(0, 1)).samples()).hasSize(5);
    assertThat(folder.resolve("runs").toFile().list()).hasSize(1);
    Survey survey = store.runs().survey(Depth.FOOTERS);
    assertThat(survey.covers(run(0.3, 1), false)).isTrue();
    assertThat(survey.covers(run(0.5, 1), false)).isFalse();
    assertThat(survey.covers(run(0.5, 1), true)).isFalse();
    assertThat(survey.covers(run(0.3, 2), false)).isFalse();
  }

  @Test
  void ofManyWritersAtOnceExactlyOneWins() throws Exception {
    ExecutorService writers = Executors.newFixedThreadPool(6);
    for (long seed = 1; seed <= 10; seed++) {
      StoredRun stored = finished(run(0.1, seed));
      Callable<Boolean> publish = () -> store.runs().publish(stored);
      int winners = 0;
      for (Future<Boolean> won : writers.invokeAll(Collections.nCopies(6, publish))) {
        winners += won.get() ? 1 : 0;
      }
      assertThat(winners).isOne();
      assertThat(read(store, stored.run())).isEqualTo(stored);
    }
    writers.shutdown();
    assertThat(folder.resolve("runs").toFile().list()).hasSize(10);
  }

  @Test
  void ofWritersThatReplaceARunAtOnceTheLongestStays() throws Exception {
    List<Sample> samples = TinyRuns.samplesOf(run(0.6, 1));
    ExecutorService writers = Executors.newFixedThreadPool(6);
    for (long seed = 1; seed <= 40; seed++) {
      store
          .runs()
          .publish(new StoredRun(run(0, seed), TinyRuns.provenance(), samples.subList(0, 1)));
      CyclicBarrier together = new CyclicBarrier(6);
      List<Callable<Boolean>> publishers = new ArrayList<>();
      for (int last = 6; last >= 1; last--) {
        StoredRun stored =
            new StoredRun(
                run(last / 10.0, seed), TinyRuns.provenance(), samples.subList(0, last + 1));
        publishers.add(() -> together.await() >= 0 && store.runs().publish(stored));
      }
      for (Future<Boolean> done : writers.invokeAll(publishers)) {
        done.get();
      }
      assertThat(read(store, run(0, seed)).samples()).hasSize(7);
    }
    writers.shutdown();
    assertThat(folder.resolve("replacing")).isEmptyDirectory();
  }

  /** The bits 3fd999999999999a are those of 0.4. */
  @Test
  void aLongerRunThatAKilledWriterOfferedIsInstalledByTheNext() throws IOException {
    Run run = run(0.4, 1);
    store.runs().publish(finished(run));
    Files.move(
        fileOf(run),
        Files.createDirectory(folder.resolve("replacing"))
            .resolve(run.id() + ".3fd999999999999a.0"));
    store.runs().publish(finished(run(0.1, 1)));
    assertThat(store.runs().publish(finished(run(0.2, 1)))).isFalse();
    assertThat(read(store, run).samples()).hasSize(5);
  }

  @Test
  void filesThatAreNoRunsAreNamed() throws IOException {
    Run run = run(0.1, 1);
    store.runs().publish(finished(run));
    byte[] whole = Files.readAllBytes(fileOf(run));
    Path runs = folder.resolve("runs");
    Files.write(runs.resolve("copy.parquet"), whole);
    Files.write(runs.resolve("cut.parquet"), Arrays.copyOf(whole, whole.length / 2));
    Files.createFile(runs.resolve("empty.parquet"));
    Files.createDirectory(runs.resolve("folder"));
    Files.writeString(runs.resolve("notes.txt"), "some words");
    Files.writeString(runs.resolve(".DS_Store"), "hidden");

    Survey survey = store.runs().survey(Depth.FOOTERS);

    assertThat(survey.sound()).containsOnlyKeys(run.id());
    assertThat(survey.unsound())
        .extracting(UnsoundFile::name, UnsoundFile::reason)
        .containsExactly(
            tuple("copy.parquet", "holds run " + run.id() + " under another name"),
            tuple("cut.parquet", "is truncated"),
            tuple("empty.parquet", "is empty"),
            tuple("folder", "is a folder"),
            tuple("notes.txt", "is not Parquet"));
  }

  /** Parquet has no checksum over its footer, so a flip there may pass, but never into a sample. */
  @Test
  void aFlippedBitNeverChangesASampleInSilence() throws IOException {
    StoredRun stored = finished(run(0.3, 1));
    store.runs().publish(stored);
    byte[] whole = Files.readAllBytes(fileOf(stored.run()));
    String name = RunFiles.nameOf(stored.run().id());
    List<Sample> scalars = store.runs().read(name, Outlines.SKIP).samples();
    Random random = new Random(1);
    int refused = 0;
    for (int trial = 0; trial < 300; trial++) {
      byte[] damaged = whole.clone();
      damaged[random.nextInt(whole.length)] ^= (byte) (1 << random.nextInt(8));
      Files.write(fileOf(stored.run()), damaged);
      try {
        assertThat(store.runs().read(name, Outlines.SKIP).samples()).isEqualTo(scalars);
        assertThat(read(store, stored.run()).samples()).isEqualTo(stored.samples());
      } catch (UnsoundFileException e) {
        refused++;
        assertThat(store.runs().survey(Depth.CONTENTS).sound())
            .as("what the analysis cannot read, a sweep must simulate again: " + e.getMessage())
            .isEmpty();
      }
    }
    assertThat(refused).isPositive();
  }

  @Test
  void anUnsoundFileIsSetAsideByItsRun() throws IOException {
    Run run = run(0.1, 1);
    Files.createDirectories(folder.resolve("runs"));
    Files.writeString(fileOf(run), "somebody's notes");
    assertThatThrownBy(() -> read(store, run)).hasMessageContaining(run.id());

    assertThat(store.runs().publish(finished(run))).isTrue();

    assertThat(read(store, run).samples()).isEqualTo(TinyRuns.samplesOf(run));
    assertThat(folder.resolve("set-aside").toFile().listFiles())
        .singleElement()
        .satisfies(file -> assertThat(file).hasContent("somebody's notes"));
  }
}
