package org.topoflock.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.topoflock.internal.cli.CommandRunner.topoflock;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.topoflock.internal.store.Store;

/** No command overwrites or deletes a user's file, and no such file changes a result. */
@Tag("slow")
@Tag("spark")
class OwnFilesTest {
  private static final String MINE = "analysis.dwell = 77\n";

  private CommandRunner runner;
  private Path conf;
  private Path store;

  @BeforeEach
  void open(@TempDir Path folder) throws IOException {
    runner = new CommandRunner(folder);
    store = runner.store();
    conf =
        runner.write(
            "a.conf", CommandRunner.SMALL + "observables = [density]\nsnapshots.every = 1\n");
  }

  @ParameterizedTest
  @ValueSource(strings = {"analysis/report.html", "notes/.thesis.draft", "runs/monday/loss.csv"})
  void aFolderInOtherUseIsRefusedUntouched(String path) throws IOException {
    mine(store.resolve(path));
    Store source = Store.create(runner.folder().resolve("source").toString());
    Map<Path, FileTime> before = runner.files(store);

    assertThat(topoflock("sweep", conf, "--out", store).refusal()).contains("is no store");
    assertThat(topoflock("plan", conf, "--out", store).refusal()).contains("is no store");
    assertThat(topoflock("merge", store, source).refusal()).contains("is no store");
    assertThat(topoflock("analyze", store).refusal()).contains("is not a store");
    assertThat(runner.files(store)).isEqualTo(before);
  }

  @Test
  void aFolderWithOnlyWhatASystemPutsThereIsEmpty() throws IOException {
    mine(store.resolve(".DS_Store"));
    Files.createDirectory(store.resolve("lost+found"));

    Store.create(store.toString());

    assertThat(store.resolve("store.properties")).exists();
  }

  @Test
  void strayFilesStayAndChangeNothing() throws IOException {
    topoflock("sweep", conf, "--out", store, "--set=seeds=2", "--no-analysis").output();
    String id = Store.open(store.toString()).runs().ids().get(0);
    List<Path> strays =
        List.of(
                "sweeps/idea.conf",
                "plans/idea.csv",
                "plans/a.notes",
                "failures/list.csv",
                "running/list.csv",
                "notes/.thesis.draft",
                "runs/.thesis.draft",
                "observables/density/mine.parquet",
                "snapshots/" + id + ".bak/0000000000.parquet",
                "snapshots/" + id + "/notes.txt",
                "checkpoints/" + id + "/mine.parquet",
                "checkpoints/" + id + "/0000000001.txt",
                "studies/idea/notes.txt")
            .stream()
            .map(store::resolve)
            .toList();
    for (Path stray : strays) {
      mine(stray);
    }
    Files.copy(store.resolve("plans/a.csv"), store.resolve("plans/a-old.csv"));
    Files.copy(
        store.resolve("observables/density/" + id + ".parquet"),
        Files.createDirectory(store.resolve("observables/density-old")).resolve(id + ".parquet"));

    topoflock("analyze", store).output();
    assertThat(store.resolve("analysis/settings.conf")).content().doesNotContain("dwell = 77");
    assertThat(store.resolve("analysis/series.csv")).content().doesNotContain("density-old");
    assertThat(topoflock("export", store, id.substring(0, 8)).output()).isNotEmpty();

    Path idea = runner.write("idea.conf", CommandRunner.SMALL + "duration = 0.7\nseeds = 2\n");
    topoflock("sweep", idea, "--out", store, "--no-analysis").output();
    Files.delete(store.resolve("plans/a.csv"));
    assertThat(Store.open(store.toString()).plans().all())
        .as("the copy of a plan")
        .hasSize(2)
        .allMatch(planned -> planned.observables().isEmpty());
    assertThat(topoflock("status", store).output())
        .startsWith("2 done, 0 in progress, 0 failed, 0");
    topoflock("merge", runner.folder().resolve("copy"), store).output();
    topoflock("remove", store, id).output();
    strays.forEach(stray -> assertThat(stray).hasContent(MINE));
  }

  @Test
  void noOutputGoesAmongAStoresFiles() throws IOException {
    topoflock("sweep", conf, "--out", store, "--no-analysis").output();
    String id = Store.open(store.toString()).runs().ids().get(0);
    Path link = Files.createSymbolicLink(runner.folder().resolve("link"), store.resolve("runs"));
    Path other = Files.createDirectory(runner.folder().resolve("other"));
    Store.create(other.toString());
    mine(store.resolve("mine.xyz"));
    mine(store.resolve("studies/a/report.html"));
    Map<Path, FileTime> before = runner.files(store);

    for (Path file :
        List.of(
            store.resolve("runs/" + id + ".parquet"),
            link.resolve(id + ".parquet"),
            store.resolve("runs/new.xyz"),
            store.resolve("plans/a.csv"),
            store.resolve("mine.xyz"),
            other.resolve("store.properties"))) {
      assertThat(topoflock("export", store, id, "--format=xyz", "--out", file).refusal())
          .containsAnyOf("the store", "--out");
    }
    for (Path folder : List.of(store.resolve("runs"), link, store.resolve("observables/new"))) {
      assertThat(topoflock("merge", folder, other).refusal()).contains("among the files");
      assertThat(topoflock("sweep", conf, "--out", folder).refusal()).contains("among the files");
      assertThat(topoflock("analyze", store, "--out", folder).refusal())
          .contains("among the files");
    }
    assertThat(topoflock("sweep", conf, "--out", store).refusal()).contains("report.html");
    assertThat(topoflock("analyze", store, "--study", conf).refusal()).contains("report.html");
    assertThat(runner.files(store)).isEqualTo(before);

    topoflock("export", store, id, "--out", store.resolve("new.xyz")).output();
  }

  /** Old enough to be taken for a draft that a dead process left. */
  private static void mine(Path file) throws IOException {
    Files.createDirectories(file.getParent());
    Files.setLastModifiedTime(Files.writeString(file, MINE), FileTime.from(Instant.EPOCH));
  }
}
