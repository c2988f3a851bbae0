package org.topoflock.internal.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.net.URISyntaxException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.topoflock.internal.config.Configuration;
import org.topoflock.internal.design.Design;
import org.topoflock.internal.design.Run;
import org.topoflock.internal.store.runs.Columns;
import org.topoflock.internal.store.runs.StoredRun;
import org.topoflock.model.Sample;
import org.topoflock.simulation.Simulation;

/**
 * Every release must open the store in {@code format-1/}, which release 0.1.0 wrote. Never write it
 * again: a new format gets a folder of its own.
 */
class FormatOneTest {
  /** Java's sine and logarithm may differ in the last place between processors. */
  private static final double ROUNDING = 1e-9;

  private Store store;

  @BeforeEach
  void openACopy(@TempDir Path copy) throws IOException, URISyntaxException {
    Path fixture = Path.of(FormatOneTest.class.getResource("format-1").toURI());
    try (Stream<Path> files = Files.walk(fixture)) {
      for (Path file : files.filter(Files::isRegularFile).toList()) {
        Path target = copy.resolve(fixture.relativize(file));
        Files.createDirectories(target.getParent());
        Files.copy(file, target);
      }
    }
    store = Store.open(copy.toString());
  }

  @Test
  void itsBookkeepingIsUnderstood() {
    Status status = Status.of(store);

    assertThat(status.done()).isEqualTo(2);
    assertThat(status.unsound()).isEmpty();
    assertThat(status.failed())
        .singleElement()
        .satisfies(failure -> assertThat(failure.reason()).startsWith("too large for the memory"));
    String configuration = store.plans().lastConfiguration().orElseThrow();
    assertThat(Design.read(Configuration.stored(configuration, List.of())).runs())
        .containsExactlyInAnyOrderElementsOf(store.plans().runs("format-1"));
  }

  @Test
  void itsRunsKeepTheirIdsAndTheirValues() {
    for (Run run : TinyRuns.runs(0.3, 2)) {
      StoredRun stored = TinyRuns.read(store, run);
      assertThat(stored.run()).isEqualTo(run);
      assertThat(stored.provenance().programVersion()).isEqualTo("0.1.0");
      assertClose(stored.samples(), TinyRuns.samplesOf(run));
    }
  }

  @Test
  void itsCheckpointGoesOn() {
    Run longer = TinyRuns.run(0.5, 1);
    List<String> warnings = new ArrayList<>();

    try (Simulation simulation =
        store
            .checkpoints()
            .resume(longer, TinyRuns.DEVICE, any -> true, warnings::add)
            .orElseThrow()
            .simulation()) {
      assertThat(simulation.time()).isEqualTo(0.3);
      assertThat(simulation.samples()).isEqualTo(TinyRuns.read(store, longer).samples());
      assertClose(simulation.run(), TinyRuns.samplesOf(longer));
    }
    assertThat(warnings).isEmpty();
  }

  private static void assertClose(List<Sample> actual, List<Sample> expected) {
    assertThat(actual).hasSameSizeAs(expected);
    for (int i = 0; i < actual.size(); i++) {
      for (Columns.Column<Sample> column : Columns.SCALARS) {
        Object found = column.value().apply(actual.get(i));
        if (column.value().apply(expected.get(i)) instanceof Double value) {
          assertThat((Double) found).as(column.name()).isCloseTo(value, within(ROUNDING));
        } else {
          assertThat(found).as(column.name()).isEqualTo(column.value().apply(expected.get(i)));
        }
      }
    }
  }
}
