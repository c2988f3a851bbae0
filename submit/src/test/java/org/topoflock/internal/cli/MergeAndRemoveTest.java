package org.topoflock.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.topoflock.internal.cli.CommandRunner.topoflock;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.FileTime;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.topoflock.internal.cli.CommandRunner.Reply;
import org.topoflock.internal.store.Store;
import org.topoflock.internal.store.runs.RunFiles;

@Tag("slow")
@Tag("spark")
class MergeAndRemoveTest {
  private CommandRunner runner;
  private Path conf;

  @BeforeEach
  void open(@TempDir Path folder) throws IOException {
    runner = new CommandRunner(folder);
    runner.write("p.csv", "x,y,z,qw,qx,qy,qz\n.1,.1,.1,1,0,0,0\n.5,.5,.5,.6,.8,0,0\n");
    conf =
        runner.write(
            "a.conf",
            "initial = file, initial-file = p.csv, duration = 0.2, snapshots.every = 1, checkpoint.keep-final = true");
  }

  private Path sweep(String name, String seeds, double duration) {
    Path store = runner.folder().resolve(name);
    topoflock(
            "sweep",
            conf,
            "--out",
            store,
            "--no-analysis",
            "--engine",
            "reference",
            "--set",
            "seed=" + seeds,
            "--set",
            "duration=" + duration)
        .output();
    return store;
  }

  private String id(int seed) {
    return topoflock("plan", conf, "--csv", "--set", "seed=" + seed)
        .column("run_id")
        .get(0)
        .replace("\"", "");
  }

  private static double end(Path store, String id) {
    return Store.open(store.toString())
        .runs()
        .header(id, RunFiles.Depth.CONTENTS)
        .orElseThrow()
        .endTime();
  }

  @Test
  void theLongerRunStaysWithAllThatBelongsToIt() throws IOException {
    Path first = sweep("first", "[1, 2]", 0.2);
    Path second = sweep("second", "[2, 3]", 0.4);
    Files.writeString(second.resolve("runs/notes.txt"), "mine");
    String unfinished = "checkpoints/" + id(9) + "/0000000800.reference";
    Files.createDirectories(second.resolve(unfinished).getParent());
    Path state = sweep("ninth", "9", 0.2).resolve(unfinished);
    Files.copy(state, second.resolve(unfinished));
    Files.createDirectories(
        Path.of(Store.create(runner.store().toString()).location())
            .resolve(unfinished)
            .getParent());
    Files.write(
        runner.store().resolve(unfinished),
        Arrays.copyOf(Files.readAllBytes(state), (int) Files.size(state) / 2));
    Map<Path, FileTime> before = runner.files(second);
    Reply merged = topoflock("merge", runner.store(), first, second, first);
    assertThat(merged.output())
        .contains(
            "2 runs added, 0 replaced",
            "1 run added, 1 replaced by a longer one, 0 already there, 1 unusable",
            "0 runs added, 0 replaced by a longer one, 2 already there");
    assertThat(merged.err()).contains("notes.txt is not Parquet");
    assertThat(runner.store().resolve(unfinished))
        .as("in place of a truncated copy")
        .hasSameBinaryContentAs(state);
    assertThat(runner.files(second)).isEqualTo(before);
    assertThat(Stream.of(1, 2, 3).map(seed -> end(runner.store(), id(seed))))
        .containsExactly(0.2, 0.4, 0.4);
    assertThat(runner.store().resolve("runs/" + id(2) + ".parquet"))
        .hasSameBinaryContentAs(second.resolve("runs/" + id(2) + ".parquet"));
    assertThat(runner.store().resolve("checkpoints/" + id(3) + "/0000001600.reference")).exists();
    assertThat(topoflock("export", runner.store(), id(3), "--time", 0.4).output()).hasLineCount(4);
    assertThat(topoflock("replay", runner.store(), id(1)).output())
        .as("from the initial particles")
        .contains("All 3 samples equal");
    assertThat(runner.store().resolve("initial")).isDirectoryContaining("glob:**.name");
    assertThat(topoflock("merge", first.resolve("."), first).refusal()).contains("never changes");
  }

  @Test
  void aDamagedFileNeverReplacesASoundOne() throws IOException {
    Files.writeString(conf, ", observables = [density]", StandardOpenOption.APPEND);
    Path sound = sweep("sound", "1", 0.2);
    Path damaged = sweep("damaged", "1", 0.2);
    List<Path> files =
        runner.files(damaged).keySet().stream()
            .map(file -> damaged.relativize(damaged.resolve(file)))
            .filter(
                file ->
                    file.toString().matches("(observables|snapshots|initial)/.*\\.(parquet|f64)"))
            .toList();
    assertThat(files).hasSize(4);
    for (Path file : files) {
      Files.write(damaged.resolve(file), new byte[50_000]);
    }
    assertThat(
            topoflock("merge", sound, damaged)
                .err()
                .lines()
                .filter(line -> line.contains("is damaged")))
        .as("all but the initial particles, which it has no need of")
        .hasSize(3);
    files.forEach(file -> assertThat(sound.resolve(file).toFile().length()).isLessThan(50_000));
    topoflock("merge", damaged, sound).output();
    files.forEach(
        file -> assertThat(damaged.resolve(file)).hasSameBinaryContentAs(sound.resolve(file)));
  }

  /**
   * A file in the way ends the merge between a run's initial particles and the run, as a kill
   * might.
   */
  @Test
  void anInterruptedMergeIsCompletedByTheNext() throws IOException {
    Path source = sweep("source", "[1, 2]", 0.2);
    Store.create(runner.store().toString());
    Path obstacle = Files.createFile(runner.store().resolve("initial"));
    assertThat(topoflock("merge", runner.store(), source).status()).isOne();
    assertThat(runner.store().resolve("runs")).doesNotExist();
    Files.delete(obstacle);
    assertThat(topoflock("merge", runner.store(), source).output()).contains("2 runs added");
    assertThat(runner.files(runner.store()).keySet())
        .containsAll(
            runner.files(source).keySet().stream()
                .filter(path -> path.toString().matches("(runs|snapshots|checkpoints|initial).*"))
                .toList());
  }

  @Test
  void copiesAreRankedByWhatTheyHold() throws IOException {
    runner.write("a.conf", "N = 50, R = 0.2, slices = 10, duration = 1, observables = [density]");
    Path shorter = sweep("shorter", "4", 0.25);
    Path longer = sweep("longer", "4", 0.3);

    topoflock("merge", longer, shorter).output();
    topoflock("merge", shorter, longer).output();

    for (Path store : List.of(shorter, longer)) {
      assertThat(
              Store.open(store.toString())
                  .observations()
                  .read("density", id(4))
                  .orElseThrow()
                  .end())
          .isEqualTo(0.3);
    }
  }

  @Test
  void whatCannotBeCopiedGivesStatusOne() throws IOException {
    Path other = sweep("other", "1", 0.4);
    topoflock("sweep", conf, "--out", runner.store(), "--no-analysis", "--engine=simd").output();
    Map<Path, FileTime> before = runner.files(runner.store());

    Reply otherBits = topoflock("merge", runner.store(), other);
    assertThat(otherBits.status()).isOne();
    assertThat(otherBits.err()).contains("computed by reference", "has other bits, and stays");
    assertThat(runner.files(runner.store())).isEqualTo(before);

    Files.writeString(other.resolve("runs/" + id(1) + ".parquet"), "PAR1");
    Reply truncated = topoflock("merge", runner.folder().resolve("new"), other);
    assertThat(truncated.status()).isOne();
    assertThat(truncated.err()).contains("is truncated", "keep their stores");
  }

  /** Release 0.2.0 moved a run's own file last, so a kill left snapshots in a store without it. */
  @Test
  void snapshotsWithoutTheirRunComeBackToo() throws IOException {
    Path store = sweep("store", "1", 0.2);
    Path stranded =
        Path.of(Store.create(runner.folder().resolve("stranded").toString()).location());
    Files.move(store.resolve("snapshots"), stranded.resolve("snapshots"));
    Path whole = runner.folder().resolve("whole");

    topoflock("merge", whole, stranded, store).output();

    assertThat(Store.open(whole.toString()).snapshots(id(1)).steps()).containsExactly(0L, 800L);
  }

  @Test
  void theCommandThatUndoesARepeatedRemovalBringsEverythingBack() throws IOException {
    Path store = sweep("store", "1", 0.2);
    Path killed = store.resolve("set-aside/removed-by-a-killed-command");
    String run = "runs/" + id(1) + ".parquet";
    Files.createDirectories(killed.resolve("runs"));
    Files.copy(store.resolve(run), killed.resolve(run));
    Files.move(store.resolve("snapshots"), killed.resolve("snapshots"));

    String undo =
        topoflock("remove", store, id(1))
            .output()
            .replaceAll("(?s).*topoflock (merge [^\n]*).*", "$1");
    topoflock((Object[]) undo.replace("'", "").split(" ", -1)).output();

    assertThat(Store.open(store.toString()).snapshots(id(1)).steps()).containsExactly(0L, 800L);
  }

  @Test
  void removedRunsAreSetAsideAndCanBeBroughtBack() throws IOException {
    Path store = sweep("store", "[1, 2, 3]", 0.2);
    Map<Path, FileTime> before = runner.files(store);
    assertThat(topoflock("remove", store).refusal()).contains("name the runs");
    assertThat(topoflock("remove", store, id(1), "zz").refusal()).contains("has no run");
    assertThat(topoflock("remove", store, "--where", "seed=7").refusal())
        .contains("seed = 1, 2, 3");
    assertThat(topoflock("remove", store, "--where", "seed=[1, 2]", "--dry-run").output())
        .contains(id(1), id(2), "Would move 2 runs");
    assertThat(runner.files(store)).isEqualTo(before);
    assertThat(
            topoflock("remove", store, id(1), id(2).substring(0, 6), "--where", "seed={from=2}")
                .output())
        .contains("Moved 1 run.");
    assertThat(topoflock("status", store).output())
        .startsWith("2 done, 0 in progress, 0 failed, 1 to do");
    assertThat(store.resolve("checkpoints/" + id(2))).doesNotExist();
    Path killed = Files.createDirectory(store.resolve("set-aside/removed-by-a-killed-command"));
    Path unsound = Files.createFile(store.resolve("set-aside/unsound.parquet.1"));
    Path removed =
        runner.files(store).keySet().stream()
            .filter(path -> path.toString().matches("set-aside/removed-2[^/]*"))
            .findAny()
            .orElseThrow();
    topoflock("merge", store, killed, unsound, store.resolve(removed)).output();
    assertThat(runner.files(store).keySet()).containsAll(before.keySet());
  }
}
