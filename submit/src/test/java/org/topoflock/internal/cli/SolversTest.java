package org.topoflock.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.topoflock.internal.cli.CommandRunner.topoflock;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.topoflock.internal.cli.CommandRunner.Reply;
import org.topoflock.testing.Browser;

/** Runs at N = ∞, from a configuration to the report. */
class SolversTest {
  private static final String SHOCK =
      "solver = macroscopic, initial = field, field.yaw = \"1.5*sin(2*pi*x)\", field.density = \"1+0.8*cos(2*pi*x)\"";

  @TempDir static Path folder;

  @Test
  void unusedKeysAndSeedsAddNoRuns() throws IOException {
    Reply plan =
        plan(
            "solver = [particles, kinetic, macroscopic], N = [100, 200], R = [0.1, 0.2], seeds = 2");
    assertThat(plan.column("solver")).hasSize(11).endsWith("kinetic", "kinetic", "macroscopic");
    assertThat(plan.column("particles")).endsWith("200", "", "", "");
    assertThat(plan.column("radius")).endsWith("0.1", "0.2", "");
    assertThat(plan.err()).doesNotContain("no effect");

    new CommandRunner(folder).write("points.csv", plan.output());
    assertThat(plan("points = points.csv").column("run_id")).isEqualTo(plan.column("run_id"));
    assertThat(plan("solver = kinetic, sigma = [0, 1], seeds = 3").column("seed"))
        .containsExactly("1", "1", "2", "3");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "N = 100, cells = 32 | cells has no effect: only solver = kinetic or macroscopic",
        "solver = kinetic, seeds = 5 | seed has no effect: without particles or sigma",
        "solver = macroscopic, R = 0.1 | radius has no effect",
        "solver = [particles, kinetic], N = 100, snapshots.every = 1 | snapshots needs particles, so it is left out at 1 point"
      })
  void whatDoesNothingGetsAWarning(String text, String warning) throws IOException {
    Reply plan = plan(text);
    plan.output();
    assertThat(plan.err()).contains(warning);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "solver = [particles, kinetic] | particles is required",
        "solver = kinetic, snapshots.every = 1 | snapshots needs particles, and no run has",
        "solver = kinetic, observables = [structure] | has structure, which needs particles",
        "solver = kinetic, measure.m = roll | measure.m needs particles for more than the first harmonic",
        "solver = kinetic, cells = 1e8 | lower cells",
        "solver = macroscopic, initial = field, field.roll = z | needs a smooth start"
      })
  void whatNoRunCanHonourIsRefused(String text, String error) throws IOException {
    assertThat(plan(text).refusal()).contains(error);
  }

  @Test
  void runSaysWhyItEndedEarly() throws IOException {
    Reply run = topoflock("run", conf(SHOCK), "--set", "observables=density");
    assertThat(run.column("time")).hasSize(3);
    assertThat(run.column("density_contrast")).doesNotContain("");
    assertThat(run.err())
        .contains("the run ended at t = " + run.column("time").get(2) + ", because it outgrew")
        .doesNotContain("neighbours", "slices are");
  }

  @Nested
  @Tag("slow")
  @Tag("spark")
  @TestInstance(TestInstance.Lifecycle.PER_CLASS)
  class InOneStore {
    private final Path store = folder.resolve("store");
    private Reply sweep;
    private String kinetic;
    private String shock;

    @BeforeAll
    void sweepAllThreeSolvers() throws IOException {
      Path conf =
          new CommandRunner(folder)
              .write(
                  "all.conf",
                  """
          N = [600, 1200], R = 0.1, nu = 20, nu-dt = 0.05, slices = 10, box-x = 0.2, box-y = 0.2
          duration = 2, seeds = 2, observables = [density, structure], snapshots.every = 2
          target {frequency-width = 0.01, max-seeds = 3}
          cases = [{solver = [particles, kinetic]}, {solver = kinetic, kappa = 5}, {%s, box-x = 1}]
          """
                      .formatted(SHOCK));
      sweep = topoflock("sweep", conf, "--out", store, "--engine", "reference");
      kinetic = cells("outcomes", "kinetic", "run_id").get(1);
      shock = cells("outcomes", "macroscopic", "run_id").get(0);
    }

    @Test
    void anExactTwistIsOneRunThatLastsAndHasNoInterval() throws IOException {
      assertThat(cells("outcomes", "particles", "seed")).hasSize(6);
      assertThat(cells("outcomes", "kinetic", "path")).containsExactly("mill(1)", "mill(1)");
      assertThat(cells("outcomes", "kinetic", "persistence_censored")).containsOnly("true");
      assertThat(cells("outcomes", "kinetic", "particles")).containsOnly("");
      assertThat(cells("outcomes", "macroscopic", "radius")).containsOnly("");
      assertThat(cells("transitions", "kinetic", "frequency")).containsOnly("1.0");
      assertThat(cells("transitions", "kinetic", "low")).containsOnly("");
      assertThat(cells("transitions", "particles", "low")).doesNotContain("");
      assertThat(cells("instability", "kinetic", "measured")).containsOnly("");
      for (String table : List.of("convergence", "lifetime", "comparisons")) {
        assertThat(table(table).column("solver")).containsOnly("particles");
      }
      assertThat(cells("series", "kinetic", "quantity"))
          .contains("density_contrast")
          .doesNotContain("s_density");
    }

    @Test
    void aBreakdownIsDoneCensoredAndToldEverywhere() throws IOException {
      assertThat(sweep.err())
          .contains("run " + shock, "because it outgrew")
          .doesNotContain("without snapshots");
      assertThat(sweep.output()).contains("The solver ended a run at t = 0.18");
      assertThat(topoflock("status", store).output())
          .contains("9 done, 0 in progress, 0 failed, 0 to do", shock, "because it outgrew");
      assertThat(cells("outcomes", "macroscopic", "stopped_early")).containsExactly("true");
      assertThat(cells("outcomes", "macroscopic", "transition_censored")).containsExactly("true");
      assertThat(cells("transitions", "macroscopic", "undecided")).containsExactly("1");

      Path merged = folder.resolve("merged");
      topoflock("merge", merged, store).output();
      assertThat(topoflock("status", merged).output()).contains("9 done", "because it outgrew");
      assertThat(topoflock("remove", merged, "--where", "particles={from=1000}").output())
          .contains("3 runs");
    }

    @Test
    void theyReplayAndShowButHaveNoParticles() throws IOException {
      assertThat(topoflock("replay", store, shock, "--engine", "simd").output())
          .contains("All 3 samples equal");
      assertThat(topoflock("export", store, kinetic).refusal()).contains("no particles");
      assertThat(topoflock("view", store, kinetic, "--particles", "5").refusal())
          .contains("kinetic");
      Path picture = folder.resolve("shock.png");
      topoflock("view", store, shock, "--out", picture, "--width", "400").output();
      assertThat(ImageIO.read(picture.toFile()).getWidth()).isEqualTo(400);
    }

    /** The kinetic run at κ = 5 has no particles that tend to it. */
    @Test
    @Tag("browser")
    void theReportDrawsTheLimitOverItsMeansAndAPageShowsItsField() throws Exception {
      assertThat(shown(store.resolve("analysis/report.html"), "figure-limit"))
          .contains("mean GOP and its limit", "N = 600", "N = 1200", "kinetic")
          .doesNotContain("κ = 5", "macroscopic");

      Path page = folder.resolve("kinetic.html");
      topoflock("view", store, kinetic, "--time", "0", "--out", page).output();
      assertThat(shown(page, "drawn")).contains("mean roll");
    }

    /** The text of one element of a page, or else the page's errors. */
    private String shown(Path page, String id) throws Exception {
      String script =
          """
          const errors = [];
          addEventListener('error', event => errors.push(event.message));
          addEventListener('load', () => answer(errors.join() || document.getElementById('%s').textContent));
          """;
      return Browser.ask(Files.readString(page), script.formatted(id), folder)
          .replaceAll("(?U)\\s+", " ");
    }

    private List<String> cells(String name, String solver, String column) throws IOException {
      List<String> solvers = table(name).column("solver");
      List<String> cells = table(name).column(column);
      return IntStream.range(0, cells.size())
          .filter(row -> solvers.get(row).equals(solver))
          .mapToObj(cells::get)
          .toList();
    }

    private Reply table(String name) throws IOException {
      return new Reply(
          sweep.status(),
          Files.readString(store.resolve("analysis/" + name + ".csv")),
          sweep.err());
    }
  }

  private static Path conf(String text) throws IOException {
    return new CommandRunner(folder).write("a.conf", "duration = 1\n" + text);
  }

  private static Reply plan(String text) throws IOException {
    return topoflock("plan", conf(text), "--csv", "--out", folder.resolve("none"));
  }
}
