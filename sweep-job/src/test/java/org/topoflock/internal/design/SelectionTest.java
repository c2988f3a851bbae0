package org.topoflock.internal.design;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.topoflock.internal.input.BadInputException;
import org.topoflock.model.Parameter;
import org.topoflock.model.Parameters;

class SelectionTest {
  private static final List<Selection.Candidate> RUNS =
      Stream.of(0.1, 0.3, 5.0, 20.0)
          .flatMap(
              kappa ->
                  Stream.of(1L, 2L)
                      .map(
                          seed ->
                              new Selection.Candidate(
                                  new Run(
                                      Parameters.builder()
                                          .set(Parameter.PARTICLES, 5e4)
                                          .set(Parameter.DURATION, 1)
                                          .set(Parameter.KAPPA, kappa)
                                          .build(),
                                      seed),
                                  seed == 1 ? "simd" : "opencl")))
          .toList();

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
    kappa=0.1                           | 2
    κ = [0.3, 2e1]                      | 4
    kappa={from=0.3,to=5}               | 4
    kappa={from=1}                      | 4
    kappa={from=0.1,to=0.3,step=0.1}    | 4
    kappa=[20, {to=0.2}] & seed=2       | 2
    N=50_000 & initial=MO & engine=SIMD | 4
    initial=[helix, flock]              | 0
    from.run=none & schedule.kappa=none | 8
    schedule.kappa=5                    | 0
    """)
  void itPicksByValuesListsAndRanges(String options, long count) {
    assertThat(
            RUNS.stream().filter(Selection.parse(List.of(options.split("&", -1)))::picks).count())
        .isEqualTo(count);
  }

  @Test
  void matchingNothingShowsTheValuesThereAre() {
    assertThat(
            Selection.parse(List.of("seed=2", "engine=simd"))
                .matchesNothing("the store", RUNS)
                .problems())
        .containsExactly(
            "no run of the store matches --where seed=2 --where engine=simd",
            "its runs have seed = 1, 2",
            "the runs that match so far have engine = opencl");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
    kapa=5          | did you mean kappa?
    kappa           | --where: expected key=value
    kappa=5,10      | --where kappa=5,10: kappa must be a number
    kappa={form=1}  | did you mean kappa.from?
    from_run=3fa9   | did you mean from.run?
    seeds=3         | pick runs with seed=
    kappa=null      | --where takes one key
    """)
  void aMistakeIsRefused(String option, String message) {
    assertThatThrownBy(() -> Selection.parse(List.of(option)))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(message);
  }
}
