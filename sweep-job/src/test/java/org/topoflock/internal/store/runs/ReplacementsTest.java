package org.topoflock.internal.store.runs;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.topoflock.internal.store.Store;
import org.topoflock.internal.store.TinyRuns;

/** Replacing a run where a rename cannot replace a file, disturbed before each step in turn. */
@Tag("slow")
class ReplacementsTest {
  private static final StoredRun SHORT = TinyRuns.finished(TinyRuns.run(0.1, 1));
  private static final StoredRun LONG = TinyRuns.finished(TinyRuns.run(0.3, 1));

  private static final class Killed extends Error {}

  @TempDir Path folder;

  @AfterEach
  void stopDisturbing() {
    PlainFileSystem.beforeChange = () -> {};
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.2, 0.3, 0.4})
  void aWriterThatIsOvertakenLeavesTheLongestCopy(double rivalsDuration) {
    StoredRun rival = TinyRuns.finished(TinyRuns.run(rivalsDuration, 1));
    int step = 0;
    for (boolean reached = true; reached; step++) {
      Store store = holdingTheShortRun(step);
      AtomicInteger before = new AtomicInteger(step);
      PlainFileSystem.beforeChange =
          () -> {
            if (before.getAndDecrement() == 0) {
              store.runs().publish(rival);
            }
          };
      store.runs().publish(LONG);

      reached = before.get() < 0;
      assertThat(TinyRuns.read(store, LONG.run()))
          .as("overtaken before step %d", step)
          .isEqualTo(reached && rivalsDuration > 0.3 ? rival : LONG);
      assertThat(store.folder().list("replacing")).isEmpty();
    }
    assertThat(step).isGreaterThan(4);
  }

  @Test
  void aWriterThatIsKilledLeavesOneCopyOrTheOther() {
    int step = 0;
    for (boolean killed = true; killed; step++) {
      Store store = holdingTheShortRun(step);
      AtomicInteger before = new AtomicInteger(step);
      PlainFileSystem.beforeChange =
          () -> {
            if (before.getAndDecrement() <= 0) {
              throw new Killed();
            }
          };
      try {
        store.runs().publish(LONG);
        killed = false;
      } catch (Killed expected) {
        stopDisturbing();
        store.runs().finishReplacements();
      }

      // The first step offers the finished file. From then on it is not lost either.
      assertThat(TinyRuns.read(store, LONG.run()))
          .as("killed before step %d", step)
          .isEqualTo(step == 0 ? SHORT : LONG);
    }
    assertThat(step).isGreaterThan(4);
  }

  @Test
  void anUnsoundFileIsSetAside() {
    Store store = Store.create("plain://" + folder);
    store.folder().writeText(RunFiles.pathOf(RunFiles.nameOf(LONG.run().id())), "notes");

    assertThat(store.runs().publish(LONG)).isTrue();

    assertThat(TinyRuns.read(store, LONG.run())).isEqualTo(LONG);
    String kept = store.folder().list(RunFiles.SET_ASIDE).get(0).name();
    assertThat(store.folder().readText(RunFiles.SET_ASIDE + "/" + kept)).contains("notes");
  }

  private Store holdingTheShortRun(int number) {
    stopDisturbing();
    Store store = Store.create("plain://" + folder.resolve("store-" + number));
    store.runs().publish(SHORT);
    return store;
  }
}
