package org.topoflock.internal.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.topoflock.internal.store.TinyRuns.finished;
import static org.topoflock.internal.store.TinyRuns.run;
import static org.topoflock.internal.store.TinyRuns.runs;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.UUID;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.topoflock.internal.design.Run;
import org.topoflock.internal.input.BadInputException;
import org.topoflock.internal.store.files.StoreException;
import org.topoflock.internal.store.records.FailedRuns.Failure;
import org.topoflock.internal.store.records.Heartbeats;
import org.topoflock.internal.store.records.Heartbeats.Heartbeat;
import org.topoflock.internal.store.records.PlannedRun;
import org.topoflock.internal.store.records.Plans;
import org.topoflock.internal.store.runs.StoredRun;
import org.topoflock.model.Particles;

class StoreTest {
  @TempDir Path folder;

  private Store create() {
    return Store.create(folder.toString());
  }

  @Test
  void lookingWritesNothing() {
    assertThat(Store.find(folder.resolve("new").toString())).isEmpty();
    assertThatThrownBy(() -> Store.open(folder.toString()))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("is not a store");
    assertThat(folder).isEmptyDirectory();
  }

  @Test
  void aFileUriIsTheFolderItNames() {
    Path spaced = folder.resolve("two words");
    Store.create(spaced.toUri().toString());

    assertThat(Store.open(spaced.toString()).folder().localFolder()).contains(spaced);
    assertThat(Store.open("file://" + spaced).folder().localFolder()).contains(spaced);
  }

  @Test
  void whatCannotBeAStoreIsBadInput() throws IOException {
    Path file = Files.createFile(folder.resolve("file"));
    assertThatThrownBy(() -> Store.create(file.toString()))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("is a file");
    assertThatThrownBy(() -> Store.create("nonsense:/store"))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("nonsense");
  }

  @Test
  void aNewerFormatIsRefusedByNameAndLeftAlone() throws IOException {
    Path marker = Files.writeString(folder.resolve("store.properties"), "format_version=2\n");

    assertThatThrownBy(this::create)
        .isInstanceOf(BadInputException.class)
        .hasMessageContainingAll(folder.toString(), "format 2", "format 1");
    assertThat(marker).hasContent("format_version=2");
  }

  @Test
  void aWriteThatFailsLeavesTheOldFileAndNoOther() {
    Store store = create();
    store.folder().writeText("tables/a.csv", "old");

    assertThatThrownBy(
            () ->
                store
                    .folder()
                    .write(
                        "tables/a.csv",
                        out -> {
                          out.write(new byte[200_000]);
                          throw new IOException("No space left on device");
                        }))
        .isInstanceOf(StoreException.class)
        .hasMessage("Cannot write " + folder + "/tables/a.csv: No space left on device");

    assertThat(store.folder().readText("tables/a.csv")).contains("old");
    assertThat(folder.resolve("tables").toFile().list()).containsExactly("a.csv");
  }

  @Test
  void onlyOurOwnOldDraftsAreRemoved() throws IOException {
    Store store = create();
    Path saved = Files.createDirectories(folder.resolve("checkpoints/id"));
    FileTime yesterday = FileTime.from(Instant.now().minus(Duration.ofDays(1)));
    String fresh = ".a." + UUID.randomUUID() + ".draft";
    Files.setLastModifiedTime(
        Files.createFile(saved.resolve(".a." + UUID.randomUUID() + ".draft")), yesterday);
    Files.setLastModifiedTime(Files.createFile(saved.resolve(".paper.1.draft")), yesterday);
    Files.setLastModifiedTime(Files.createFile(saved.resolve("paper.draft")), yesterday);
    Files.createFile(saved.resolve(fresh));

    store.folder().removeAbandonedDrafts();

    assertThat(saved.toFile().list())
        .containsExactlyInAnyOrder("paper.draft", ".paper.1.draft", fresh);
  }

  @Test
  void aPlanReplacesItsNamesakeAndAddsToOthers() {
    Plans plans = create().plans();
    plans.record("mills", runs(1, 1000), /* earlyStop= */ false, List.of());
    plans.record("mills", runs(1, 2), /* earlyStop= */ false, List.of());
    plans.record("../longer", List.of(run(3, 2), run(3, -7)), /* earlyStop= */ false, List.of());

    assertThat(plans.all())
        .extracting(PlannedRun::run)
        .containsExactlyInAnyOrder(run(1, 1), run(1, 2), run(3, 2), run(3, -7));
  }

  @Test
  void initialParticlesComeBackOrAreRefused() throws IOException {
    Store store = create();
    Particles particles =
        Particles.of(new double[] {0.1, 0.2, 0.3, 0.6, 0, 0.8, 0, 0.4, 0.5, 0.6, 0, 0, 0, 1});
    String digest = particles.digest();
    store.initialParticles().add(particles);
    assertThat(store.initialParticles().read(digest).digest()).isEqualTo(digest);

    Files.write(folder.resolve("initial/" + digest + ".f64"), new byte[56]);
    assertThatThrownBy(() -> store.initialParticles().read(digest)).hasMessageContaining("damaged");

    store.initialParticles().add(particles);
    assertThat(store.initialParticles().read(digest).digest()).isEqualTo(digest);
  }

  @Test
  void aRunThatStoppedEarlyIsDoneOnlyForAPlanWithAnEarlyStop() {
    Store store = create();
    Run run = run(0.3, 1);
    store
        .runs()
        .publish(new StoredRun(run, TinyRuns.provenance(), TinyRuns.samplesOf(run).subList(0, 2)));
    store.plans().record("stopping", List.of(run), /* earlyStop= */ true, List.of());
    assertThat(Status.of(store)).extracting(Status::done, Status::toDo).containsExactly(1, 0);
    store.plans().record("whole", List.of(run), /* earlyStop= */ false, List.of());
    assertThat(Status.of(store)).extracting(Status::done, Status::toDo).containsExactly(0, 1);
  }

  @Test
  void statusCountsEachRunOnce() {
    Store store = create();
    List<Run> planned = runs(0.3, 7);
    store.plans().record("plan", planned, /* earlyStop= */ false, List.of());
    store.runs().publish(finished(planned.get(0)));
    store.runs().publish(finished(run(0.1, 2)));
    store.runs().publish(finished(run(0.1, 99)));
    Failure failure = new Failure(planned.get(2), "a \"bad\",\nday", "node7", Instant.EPOCH);
    store.failures().record(failure);
    store.failures().record(new Failure(planned.get(0), "since done", "node7", Instant.EPOCH));
    store.failures().record(new Failure(planned.get(3), "being retried", "node7", Instant.EPOCH));
    Heartbeat live = Heartbeat.now(planned.get(3), 0.1, "sweep");
    store.heartbeats().record(live);
    store.heartbeats().record(new Heartbeat(planned.get(4), 0, "old", "node7", 1, Instant.EPOCH));
    store
        .heartbeats()
        .record(
            new Heartbeat(
                planned.get(5), 0, "killed", Heartbeats.thisHost(), 1L << 30, Instant.now()));
    TinyRuns.checkpoint(store, planned.get(5), 0.2, TinyRuns.provenance());

    Status status = Status.of(store);

    assertThat(status.done()).as("seeds 1 and 99").isEqualTo(2);
    assertThat(status.wallSeconds()).isEqualTo(3 * 1.5);
    assertThat(status.inProgress()).containsExactly(live);
    assertThat(status.failed()).containsExactly(failure);
    assertThat(status.toDo()).as("seeds 2, 5, 6 and 7").isEqualTo(4);
    assertThat(status.resumable()).containsExactly(new Status.Resumable(planned.get(5), 0.2));
  }
}
