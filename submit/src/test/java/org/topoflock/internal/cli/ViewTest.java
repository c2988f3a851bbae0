package org.topoflock.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.topoflock.internal.cli.CommandRunner.SMALL;
import static org.topoflock.internal.cli.CommandRunner.topoflock;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import javax.imageio.ImageIO;
import org.apache.commons.io.FileUtils;
import org.apache.commons.lang3.StringUtils;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.topoflock.internal.cli.CommandRunner.Reply;
import org.topoflock.internal.design.Run;
import org.topoflock.internal.store.Store;
import org.topoflock.internal.store.runs.Provenance;
import org.topoflock.internal.store.runs.StoredRun;
import org.topoflock.simulation.Device;
import org.topoflock.simulation.EngineKind;
import org.topoflock.simulation.Simulation;

class ViewTest {
  private CommandRunner runner;
  private Path page;

  @BeforeEach
  void open(@TempDir Path folder) {
    runner = new CommandRunner(folder);
    page = folder.resolve("page.html");
  }

  @Test
  void aRunWithoutSnapshotsIsReplayedAndItsStoreIsLeftAlone() throws IOException {
    String id = store(runner, SMALL, 0);
    Map<Path, ?> before = runner.files(runner.store());

    assertThat(view(id).err()).contains("Replaying " + id, "a page of 6 moments");
    assertThat(times()).containsExactly("0", "0.1", "0.2", "0.3", "0.4", "0.5");
    view(id, "--from", 0.12, "--to", 0.25, "--every", 0.05);
    assertThat(times()).containsExactly("0.12", "0.15", "0.2", "0.25");
    view(id, "--time", 0.33);
    assertThat(times()).containsExactly("0.33");

    assertThat(runner.files(runner.store())).isEqualTo(before);
  }

  @Test
  void snapshotsAreReadWhereTheyHoldTheMomentsAndShowWhatAReplayDoes() throws IOException {
    String id = store(runner, SMALL, 0);
    view(id, "--from", 0.2, "--every", 0.15);
    String replayed = Files.readString(page);
    topoflock("replay", runner.store(), id, "--from", 0.2, "--every", 0.15).output();

    assertThat(view(id, "--from", 0.2).err()).doesNotContain("Replaying", "warning");
    assertThat(Files.readString(page).equals(replayed)).isTrue();
    assertThat(view(id, "--time", 0.3).err()).doesNotContain("Replaying");
    assertThat(view(id, "--time", 0.3, "--replay").err()).contains("Replaying");
    assertThat(view(id).err()).contains("has 4 snapshots from t = 0.2 to 0.5", "Replaying");
  }

  /** A mill starts without defects, and a gas has none to speak of. */
  @ParameterizedTest
  @ValueSource(strings = {"winding = 2\nbox-z = 2", "initial = disorder"})
  void theNoiseOfThinSnapshotsIsNotShownAsDefects(String start) throws IOException {
    String id = store(runner, "N = 20000\nduration = 0\n" + start, 0);
    for (int particles : new int[] {30, 300, 3000}) {
      topoflock("replay", runner.store(), id, "--particles", particles).output();
      assertThat(view(id).err()).contains("hold " + particles + " of the 20000", "--replay");
      assertThat(data().get("about").asText()).contains(particles + " of the 20000");
      assertThat(data().at("/scenes/0/defects").textValue()).isEmpty();
      assertThat(data().at("/scenes/0/defectLength").isNull())
          .as("nor does it claim that there are none")
          .isTrue();
    }
  }

  @Test
  void figuresAndFilmsAreImagesOfTheWidthAskedFor() throws IOException {
    String id = store(runner, SMALL, 0);
    for (String name : List.of("strip.png", "film.GIF")) {
      Path file = runner.folder().resolve(name);
      topoflock(
              "view",
              runner.store(),
              id,
              "--out",
              file,
              "--width",
              400,
              "--slice",
              "z=1",
              "--show",
              "heading")
          .output();
      assertThat(ImageIO.read(file.toFile()).getWidth()).isEqualTo(400);
    }
  }

  @Test
  void badInputIsRefusedBeforeAnyReplayAndLeavesNoFile() throws IOException {
    String id = store(runner, SMALL, 0);
    Map<Path, ?> before = runner.files(runner.folder());
    assertThat(topoflock("view", runner.store(), "zz", "--out", page).refusal())
        .contains("has no run");
    Map.of(
            "a.mp4", ".html for a page, .png for a figure or .gif",
            "none/a.png", "in a folder that exists",
            "store/runs/a.gif", "among the files of the store",
            "a.html --time 0.6", "lasts from t = 0 to 0.5",
            "a.html --from 0.6", "past the end",
            "a.html --time 0.1 --to 0.2", "--time excludes",
            "a.html --every 0", "above zero",
            "a.png --every 0.005", "more moments than a figure holds; give at least 0.01",
            "a.png --slice z=1.5", "z goes from 0 to 1",
            "a.gif --width 10", "from 320")
        .forEach(
            (request, complaint) -> {
              String[] words = request.split(" ", -1);
              Stream<Object> first =
                  Stream.of("view", runner.store(), id, "--out", runner.folder().resolve(words[0]));
              assertThat(
                      topoflock(Stream.concat(first, Stream.of(words).skip(1)).toArray()).refusal())
                  .contains(complaint)
                  .hasLineCount(1);
            });
    assertThat(runner.files(runner.folder())).isEqualTo(before);
  }

  @Test
  void aRunThatCannotBeReplayedIsShownFromItsSnapshotsOrNotAtAll() throws IOException {
    String fixture = "sweep-job/src/test/resources/org/topoflock/internal/sweep/release-0.1.0";
    FileUtils.copyDirectory(Child.SUBMIT.resolveSibling(fixture).toFile(), runner.store().toFile());
    assertThat(topoflock("view", runner.store(), "e9a1", "--replay", "--out", page).refusal())
        .contains("cannot be replayed", "needs release 0.2.0");
    assertThat(page).doesNotExist();
    view("e9a1");
    assertThat(times()).hasSize(3);
  }

  @Test
  void aReplayThatDepartsSparesTheFileThatWasThere() throws IOException {
    String id = store(runner, SMALL, 1);
    Files.writeString(page, "kept");
    Reply reply = topoflock("view", runner.store(), id, "--out", page);
    assertThat(reply.status()).isEqualTo(1);
    assertThat(reply.err()).contains("departs from the stored run");
    assertThat(page).hasContent("kept");
  }

  /** Stores a configuration's run without Spark, with the samples of a seed so much higher. */
  static String store(CommandRunner runner, String conf, int seedsOff) throws IOException {
    Run run = Undisturbed.designOf(runner.write("a.conf", conf)).runs().get(0);
    Device device = Device.choose(EngineKind.REFERENCE);
    try (Simulation simulation =
        Simulation.start(run.parameters(), run.seed() + seedsOff, device)) {
      Store.create(runner.store().toString())
          .runs()
          .publish(new StoredRun(run, Provenance.of(simulation, 0), simulation.run()));
    }
    return run.id();
  }

  private Reply view(String id, Object... options) {
    Stream<Object> first = Stream.of("view", runner.store(), id.substring(0, 4), "--out", page);
    Reply reply = topoflock(Stream.concat(first, Stream.of(options)).toArray());
    assertThat(reply.output()).isEmpty();
    return reply;
  }

  private JsonNode data() throws IOException {
    return new ObjectMapper()
        .readTree(
            StringUtils.substringBetween(
                Files.readString(page), "application/json\">", "</script>"));
  }

  private List<String> times() throws IOException {
    return data().get("scenes").findValuesAsText("time");
  }
}
