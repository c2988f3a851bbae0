package org.topoflock.internal.cli;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.topoflock.internal.cli.CommandRunner.topoflock;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Predicate;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.topoflock.internal.cli.CommandRunner.Reply;
import org.topoflock.internal.plan.PhysicsWarnings;
import org.topoflock.internal.store.Store;
import org.topoflock.internal.store.runs.StoredRun;
import org.topoflock.model.Parameters;
import org.topoflock.model.Sample;
import org.topoflock.simulation.Device;
import org.topoflock.simulation.EngineKind;
import org.topoflock.simulation.Simulation;

/** What the commands make of runs with walls. */
class WalledCommandsTest {
  /** The particles hardly jump or move, so each start stays as it is. */
  private static final String STILL =
      """
      particles = 4000, radius = 0.1, box-y = 0.2, jump-rate = 0.1, speed = 0.01, slices = 10
      duration = 0.6, walls = z
      """;

  private static final String FRACTION = STILL + "initial = field, field.roll = \"1.2 * pi * z\"";

  @TempDir Path folder;

  /** A mill turns at −2πc₄ = −0.3036 for each turn that is left, here within a wall's layer. */
  @Test
  void theTurnsOfAKineticMillAreThoseThatItsYawRateShows() throws IOException {
    Reply mill =
        topoflock(
            "run",
            write(
                "solver = kinetic, walls = z, duration = 3, sample-every = 0.5, observables = [profile]"));
    List<Double> yaw = numbers(mill, "yaw");
    List<Double> turns = numbers(mill, "turns_z");

    assertThat(turns.get(0)).isEqualTo(1);
    assertThat(turns.get(5)).isCloseTo((yaw.get(6) - yaw.get(4)) / -0.3036, within(0.02));
    assertThat(mill.column("w_z")).containsOnly("");
    assertThat(numbers(mill, "profile_density_at_z_01").get(0)).isCloseTo(1, within(1e-3));
    assertThat(numbers(mill, "profile_order_at_z_20").get(0)).isCloseTo(0.897, within(1e-3));
  }

  @Test
  void planAndStabilityKnowThatTheEndsNeedNotMeet() throws IOException {
    assertThat(warnings("z")).noneMatch(warning -> warning.contains("jumps at the box's edge"));
    assertThat(warnings("x")).anyMatch(warning -> warning.contains("box's edge along z"));
    assertThat(topoflock("stability", write(STILL)).output())
        .contains("No growth rates, since the theory is for a box without walls");
  }

  @Test
  @Tag("slow")
  @Tag("spark")
  void theTurnsReachTheStoreAndTheTablesAndPredictionsDoNot() throws IOException {
    CommandRunner runner = new CommandRunner(folder);
    Path conf =
        write(
            STILL
                + "snapshots.every = 1, observables = [topology]\nanalysis {dwell = 0.1, relaxation = 0.1, window = 0.3}");
    StoredRun stored = runner.simulate(conf, EngineKind.REFERENCE);
    String id = stored.run().id();
    assertThat(stored.samples()).isEqualTo(resumed(stored));

    topoflock("analyze", runner.store()).output();
    Path tables = runner.store().resolve("analysis");
    // With 4,000 particles the turns have a deviation of about 0.02.
    assertThat(numbers(rows(tables, "series", row -> row.contains(",turns_z,")), "mean"))
        .hasSize(7)
        .allSatisfy(turns -> assertThat(turns).isCloseTo(1, within(0.08)));
    assertThat(rows(tables, "series", row -> row.matches(".*,(w|odd)_z,.*")).column("note"))
        .hasSize(14)
        .allMatch(note -> note.contains("no loop closes between walls"));
    assertThat(rows(tables, "outcomes", any -> true).column("path")).containsExactly("mill(1)");
    for (String table : List.of("agreement", "instability")) {
      Reply rows = rows(tables, table, any -> true);
      assertThat(rows.column("predicted")).containsOnly("");
      assertThat(rows.column("note")).allMatch(note -> note.contains("a box without walls"));
    }
    assertThat(tables.resolve("report.html")).content(UTF_8).contains("\"quantity\":\"turns_z\"");
    assertThat(topoflock("export", runner.store(), id).output()).contains("pbc=\"T T F\"");

    Path file = runner.store().resolve("runs/" + id + ".parquet");
    String list = "[" + stored.samples().get(0).turns().z();
    String damaged = "[7" + list.substring(2);
    Files.writeString(file, Files.readString(file, ISO_8859_1).replace(list, damaged), ISO_8859_1);
    assertThat(Store.open(runner.store().toString()).runs().find(id)).isEmpty();
  }

  /** The samples of the same run, through a checkpoint. */
  private static List<Sample> resumed(StoredRun stored) throws IOException {
    Device device = Device.choose(EngineKind.REFERENCE);
    Parameters run = stored.run().parameters();
    ByteArrayOutputStream checkpoint = new ByteArrayOutputStream();
    try (Simulation first = Simulation.start(run, 1, device)) {
      first.advanceTo(0.3);
      first.checkpoint(checkpoint);
    }
    try (Simulation second =
        Simulation.resume(run, 1, device, new ByteArrayInputStream(checkpoint.toByteArray()))) {
      return second.run();
    }
  }

  private List<String> warnings(String walls) throws IOException {
    return PhysicsWarnings.about(
        Undisturbed.designOf(write(FRACTION + "\nwalls = " + walls)).points());
  }

  private Path write(String text) throws IOException {
    return new CommandRunner(folder).write("a.conf", text);
  }

  private static Reply rows(Path tables, String name, Predicate<String> wanted) throws IOException {
    List<String> lines = Files.readAllLines(tables.resolve(name + ".csv"));
    return new Reply(
        0,
        lines.get(0) + "\n" + String.join("\n", lines.stream().skip(1).filter(wanted).toList()),
        "");
  }

  private static List<Double> numbers(Reply reply, String column) {
    return reply.column(column).stream().map(Double::valueOf).toList();
  }
}
