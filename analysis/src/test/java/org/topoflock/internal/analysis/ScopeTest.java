package org.topoflock.internal.analysis;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.topoflock.internal.design.Run;
import org.topoflock.internal.design.Selection;
import org.topoflock.internal.outcome.Story;
import org.topoflock.internal.store.Store;
import org.topoflock.internal.store.records.PlannedRun;
import org.topoflock.internal.store.runs.Observation;
import org.topoflock.internal.store.runs.ObservationFiles;
import org.topoflock.model.Parameter;
import org.topoflock.simulation.EngineKind;

/** Whatever would show in the tables of the whole store, and not in a study's, parts the two. */
final class ScopeTest {
  private static final Run RUN = run(1, 2);
  private static final List<PlannedRun> PLAN = List.of(new PlannedRun(RUN, false, List.of()));
  private static final Scope STUDY =
      new Scope(Optional.of(new Scope.Study("a", "", PLAN, List.of())), Selection.ALL);

  private Store store;

  @BeforeEach
  void sweepTheStudy(@TempDir Path folder) {
    store = Store.create(folder.toString());
    publish(RUN);
    store.plans().record("a", List.of(RUN), /* earlyStop= */ false, List.of());
    assertThat(STUDY.isWholeOf(store)).isTrue();
  }

  @Test
  void anotherRun() {
    publish(run(2, 2));
    assertThat(STUDY.isWholeOf(store)).isFalse();
  }

  @Test
  void aRunThatIsStoredLonger() {
    publish(run(1, 3));
    assertThat(STUDY.isWholeOf(store)).isFalse();
  }

  @Test
  void aRunThatAnotherPlanMisses() {
    store.plans().record("b", List.of(run(2, 2)), /* earlyStop= */ false, List.of());
    assertThat(STUDY.isWholeOf(store)).isFalse();
  }

  @Test
  void anObservableThatTheStudyDoesNotAskFor() {
    Observation level =
        new Observation(
            "level",
            new Observation.Definition(List.of("value"), "code"),
            List.of(new double[] {0, 0.5, 1}));
    store.observations().writeFile(ObservationFiles.pathOf("level", RUN.id()), RUN.id(), level);
    assertThat(STUDY.isWholeOf(store)).isFalse();
  }

  @Test
  void aDamagedFileToWarnOf() {
    store.folder().writeText("runs/" + run(2, 2).id() + ".parquet", "PAR1 and no more");
    assertThat(STUDY.isWholeOf(store)).isFalse();
  }

  private static Run run(int seed, double duration) {
    return new Run(Story.RUN.toBuilder().set(Parameter.DURATION, duration).build(), seed);
  }

  private void publish(Run run) {
    double end = run.parameters().duration();
    Fixtures.publish(store, run, EngineKind.SIMD, new Story().through(end, Story.mill(1)));
  }
}
