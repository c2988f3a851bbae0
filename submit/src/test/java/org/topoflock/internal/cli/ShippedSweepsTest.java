package org.topoflock.internal.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.topoflock.internal.design.Run;
import org.topoflock.internal.store.Store;
import org.topoflock.internal.store.runs.Provenance;
import org.topoflock.internal.store.runs.StoredRun;
import org.topoflock.internal.study.Study;
import org.topoflock.model.Parameter;
import org.topoflock.model.Sample;
import org.topoflock.simulation.Device;
import org.topoflock.simulation.EngineKind;
import org.topoflock.simulation.Simulation;

/** The experiments in {@code conf/}, most of which are too large for any test to run. */
class ShippedSweepsTest {
  private static final Path CONF = Path.of("..", "conf");
  private static final Pattern COST = Pattern.compile("(?m)^# Cost: (?:up to )?(\\S+) jumps");

  @TempDir static Path store;

  /** Children are planned from their parent's header, so a first sample, repeated, stands in. */
  @BeforeAll
  static void storeTheParent() {
    Path file = CONF.resolve("laptop/committor-parent.conf");
    Run parent = Study.load(file, List.of(), warning -> {}).design().runs().get(0);
    Device device = Device.choose(EngineKind.SIMD);
    try (Simulation start = Simulation.start(parent.parameters(), parent.seed(), device)) {
      Sample s = start.samples().get(0);
      Sample last =
          new Sample(
              parent.parameters().duration(),
              s.gop(),
              s.yaw(),
              s.pitch(),
              s.polarization(),
              s.rollX(),
              s.rollY(),
              s.rollZ(),
              s.modes());
      Store.create(store.toString())
          .runs()
          .publish(new StoredRun(parent, Provenance.of(start, 1), List.of(s, last)));
    }
  }

  static List<Path> experiments() throws IOException {
    try (Stream<Path> files = Files.walk(CONF)) {
      return files.filter(file -> CONF.relativize(file).getNameCount() == 2).sorted().toList();
    }
  }

  /** A cost is rounded to one or two digits, and 5% allows for that. */
  @ParameterizedTest
  @MethodSource("experiments")
  void eachIsSoundAndOpensWithItsQuestionAndItsCost(Path file) throws IOException {
    List<String> warnings = new ArrayList<>();
    Study study = Study.load(file, List.of(), store.toString(), warnings::add);
    assertThat(warnings).isEmpty();

    String text = Files.readString(file);
    assertThat(text.lines().findFirst().orElseThrow()).startsWith("# ").contains("?");
    Matcher cost = COST.matcher(text);
    assertThat(cost.find()).isTrue();
    double jumps =
        study.design().runs().stream()
            .map(Run::parameters)
            .mapToDouble(run -> run.particles() * run.get(Parameter.JUMP_RATE) * run.duration())
            .sum();
    assertThat(Double.parseDouble(cost.group(1))).isCloseTo(jumps, withinPercentage(5));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "flocking",
        "convergence",
        "agreement",
        "protection",
        "reproducibility",
        "robustness",
        "stability",
        "rare-events"
      })
  void aLaptopSweepIncludesThePapers(String experiment) {
    String name = experiment + ".conf";
    assertThat(CONF.resolve("laptop").resolve(name))
        .content(UTF_8)
        .contains("include \"../paper/" + name + "\"");
  }
}
