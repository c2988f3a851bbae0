package org.topoflock.internal.adaptive;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.topoflock.internal.analysis.Fixtures;
import org.topoflock.internal.config.Configuration;
import org.topoflock.internal.design.Run;
import org.topoflock.internal.input.BadInputException;
import org.topoflock.internal.outcome.Story;
import org.topoflock.internal.outcome.Thresholds;
import org.topoflock.internal.store.Store;
import org.topoflock.model.Parameter;
import org.topoflock.model.Parameters;
import org.topoflock.simulation.EngineKind;

/** Runs at one point all flock. At the other, every second one stays a mill. */
@Tag("slow")
@Tag("spark")
final class SeedRoundsTest {
  private static final Parameters CERTAIN =
      Story.RUN.toBuilder().set(Parameter.DURATION, 3).build();
  private static final Parameters EVEN = CERTAIN.toBuilder().set(Parameter.KAPPA, 20).build();

  /** Wilson's width is 0.16 for 20 of 20, and for a half 0.40 of 20, 0.34 of 30 and 0.28 of 45. */
  private static final SeedTarget TARGET = new SeedTarget(null, 0.33, 100);

  @TempDir Path folder;
  private final List<String> notes = new ArrayList<>();

  @Test
  void onlyPointsThatNeedSeedsGetThemAndAFullerStoreChangesNoDecision() {
    List<List<Run>> rounds = sweep(run -> false);
    assertThat(rounds)
        .containsExactly(both(1, 4), both(5, 20), seeds(EVEN, 21, 30), seeds(EVEN, 31, 45));
    assertThat(notes).last().isEqualTo("The target is met at 2 points.");

    seeds(EVEN, 46, 50).forEach(this::publish);
    assertThat(sweep(run -> false)).isEqualTo(rounds);
  }

  @Test
  void aFailedRunHoldsBackItsOwnPointOnly() {
    assertThat(sweep(new Run(EVEN, 2)::equals)).containsExactly(both(1, 4), seeds(CERTAIN, 5, 20));
    assertThat(notes).anyMatch(note -> note.contains("1 point until the failed runs succeed"));
  }

  @Test
  void aTargetNeedsAWidthAndACap() {
    Configuration configuration = Configuration.stored("target {}", List.of());
    SeedTarget.read(configuration.root(), 1);
    assertThatThrownBy(configuration::check)
        .isInstanceOf(BadInputException.class)
        .hasMessageContainingAll("target.max-seeds is required", "median-width or frequency-width");
  }

  private List<List<Run>> sweep(Predicate<Run> fails) {
    List<List<Run>> rounds = new ArrayList<>();
    new SeedRounds(
            Fixtures.spark(),
            Store.create(folder.toString()),
            TARGET,
            Thresholds.DEFAULT,
            notes::add)
        .complete(
            both(1, 4),
            runs -> {
              rounds.add(List.copyOf(runs));
              runs.stream().filter(fails.negate()).forEach(this::publish);
              return runs.stream().filter(fails).toList();
            });
    return rounds;
  }

  private void publish(Run run) {
    boolean stays = run.parameters().equals(EVEN) && run.seed() % 2 == 0;
    Fixtures.publish(
        Store.create(folder.toString()),
        run,
        EngineKind.SIMD,
        new Story().until(1.5, Story.mill(1)).through(3, stays ? Story.mill(1) : Story.flock()));
  }

  private static List<Run> both(int first, int last) {
    return Stream.of(CERTAIN, EVEN).flatMap(point -> seeds(point, first, last).stream()).toList();
  }

  private static List<Run> seeds(Parameters point, int first, int last) {
    return LongStream.rangeClosed(first, last).mapToObj(seed -> new Run(point, seed)).toList();
  }
}
