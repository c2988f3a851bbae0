package org.topoflock.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.topoflock.internal.cli.CommandRunner.topoflock;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.topoflock.internal.cli.CommandRunner.Reply;
import org.topoflock.internal.store.Store;
import org.topoflock.internal.store.runs.Observation;

/** {@code measure.NAME}, as a user meets it. */
class MeasureTest {
  private CommandRunner runner;

  @BeforeEach
  void open(@TempDir Path folder) {
    runner = new CommandRunner(folder);
  }

  /**
   * The indicators are summed by other code, from quaternions whose floats are of unit length to
   * 1e-7.
   */
  @Test
  void runPrintsAColumnThatAgreesWithTheIndicators() throws IOException {
    Reply reply =
        topoflock("run", conf("measure { mean_hz = hz, clock = if(t > 0.2, max(t, 0), -1) }"));
    assertThat(reply.column("clock")).containsExactly("-1.0", "-1.0", "-1.0", "0.3", "0.4", "0.5");
    for (int i = 0; i < 6; i++) {
      assertThat(Double.parseDouble(reply.column("mean_hz").get(i)))
          .isCloseTo(
              Double.parseDouble(reply.column("polarization").get(i))
                  * Math.cos(Double.parseDouble(reply.column("pitch").get(i))),
              within(1e-6));
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          measure.gop = hz                 | measure.gop has the name of a column or an observable
          measure.jump_rate = hz           | measure.jump_rate has the name of
          measure.structure = hz           | measure.structure has the name of
          measure.density_contrast = hz    | measure.density_contrast has the name of
          measure.s_density = hz           | measure.s_density has the name of
          measure.meanHz = hz              | starts with a letter; write measure.mean_hz
          measure { mean-hz = hz }         | write measure.mean_hz
          measure."a/b" = hz               | measure.a/b names a column
          measure.a.b = hz                 | measure.a needs a single value
          measure.a = [hx, hy]             | measure.a needs a single value
          measure = hz                     | measure must be a block
          measure.a = ""                   | measure.a is empty
          measure.a = 2 hz                 | hz follows another value
          measure.a = Hz                   | Hz is unknown; the names are x, y, z, hx, hy, hz, roll,
          measure.a = x // hz              | // is no operator
          """)
  void aMistakeIsRefusedWithItsLine(String line, String message) throws IOException {
    assertThat(topoflock("plan", conf(line)).refusal()).contains("a.conf:7: ", message);
  }

  @Test
  void aValueThatIsNotFiniteFailsTheRun() throws IOException {
    Reply reply = topoflock("run", conf("measure.a = log(hz)"));
    assertThat(reply.status()).isOne();
    assertThat(reply.err())
        .contains("measure.a = \"log(hz)\" is NaN at t = 0.0 for a particle", "hz = -")
        .doesNotContain("Exception");
  }

  @Test
  @Tag("slow")
  @Tag("spark")
  void aSweepResumesItAndMeasuresAnEditAgain() throws IOException {
    Path conf = conf("measure.my_lift = hz * z\ncheckpoint.keep-final = true");
    sweep(conf, "--set=duration=0.2", "--no-analysis");
    sweep(conf, "--no-analysis");
    List<Double> printed =
        topoflock("run", conf, "--threads", 2).column("my_lift").stream()
            .map(Double::valueOf)
            .toList();
    assertThat(stored()).isEqualTo(printed);

    String edit = "--set=measure.my_lift=2 * hz * z";
    assertThat(topoflock("plan", conf, edit, "--out", runner.store(), "--csv").column("done"))
        .containsExactly("false");
    assertThat(sweep(conf, edit, "--no-analysis")).contains("set-aside/", "Simulated 1 run");
    assertThat(stored()).isEqualTo(printed.stream().map(value -> 2 * value).toList());

    assertThat(sweep(conf, "--set=measure.my_lift=hz*z")).contains("Simulated 0 runs");
    assertThat(stored()).isEqualTo(printed);
    assertThat(Files.readString(runner.store().resolve("studies/a/series.csv")))
        .contains(",my_lift,0.5,1," + printed.get(5));
  }

  private Path conf(String lines) throws IOException {
    return runner.write("a.conf", CommandRunner.SMALL + lines + "\n");
  }

  private String sweep(Path conf, Object... more) {
    Reply reply =
        topoflock(
            Stream.concat(Stream.of("sweep", conf, "--out", runner.store()), Stream.of(more))
                .toArray());
    return reply.output() + reply.err();
  }

  private List<Double> stored() {
    Store store = Store.open(runner.store().toString());
    return store
        .observations()
        .read("my_lift", store.runs().ids().get(0))
        .orElseThrow()
        .rows()
        .stream()
        .map(row -> row[Observation.KEYS])
        .toList();
  }
}
