package org.topoflock.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.topoflock.internal.cli.CommandRunner.topoflock;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class StabilityCommandTest {
  private Path conf;

  @BeforeEach
  void writeThePapersDoubleMill(@TempDir Path folder) throws IOException {
    conf =
        Files.writeString(folder.resolve("a.conf"), "N = 3e6, winding = 2, Lz = 2, duration = 1");
  }

  private String outlook(String... overrides) {
    return topoflock(
            Stream.concat(
                    Stream.of("stability", conf), Stream.of(overrides).map(each -> "--set=" + each))
                .toArray())
        .output();
  }

  /** The rates are those of a spectral solution of the paper's equations. */
  @Test
  void theCsvListsEachDisturbanceOnce() {
    CommandRunner.Reply reply = topoflock("stability", conf, "--csv");
    List<List<String>> turns = Stream.of("kx", "ky", "kz").map(reply::column).toList();
    List<String> waves =
        IntStream.range(0, turns.get(0).size())
            .mapToObj(i -> turns.stream().map(k -> k.get(i)).collect(Collectors.joining(" ")))
            .toList();
    assertThat(waves).doesNotHaveDuplicates().contains("2 -2 2", "0 0 2").doesNotContain("0 0 0");
    List<String> rates = reply.column("growth_rate");
    assertThat(rates.get(waves.indexOf("1 0 0"))).startsWith("0.6260");
    assertThat(rates.get(waves.indexOf("1 0 4"))).startsWith("0.491");
    assertThat(rates.get(waves.indexOf("0 0 1"))).isEqualTo("0");
    assertThat(reply.column("damped_growth_rate").get(waves.indexOf("2 2 2"))).startsWith("-");
    assertThat(reply.column("box_z")).containsOnly("2");
    assertThat(reply.err()).isEmpty();
  }

  @Test
  void eachKindOfPointGetsItsSentence() {
    assertThat(outlook()).contains("This mill is unstable: [1 0 0] grows", "doubling of N");
    assertThat(outlook("Lx=0.25", "Ly=0.25")).contains("No wave that fits", "drifts out");
    assertThat(outlook("initial=helix", "Lx=2")).contains("through the viscous terms alone");
    assertThat(outlook("initial=flock")).contains("on this flock: expect it to last.");
    assertThat(outlook("N=1e5")).contains("only a rough guide");
    assertThat(outlook("initial=helix", "winding=8")).contains("No prediction", "too tight");
  }

  @Test
  void aStartThatIsNoExactSolutionSaysSo() {
    assertThat(outlook("initial=opposite-mills")).contains("no exact solution");
    CommandRunner.Reply reply = topoflock("stability", conf, "--csv", "--set", "sigma=1");
    assertThat(reply.column("kx")).isEmpty();
    assertThat(reply.err()).contains("warning", "sigma=1", "no exact solution");
    assertThat(topoflock("stability", conf, "--set", "kapa=1").refusal()).contains("kappa");
  }
}
