package org.topoflock.internal.design;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;
import static org.topoflock.internal.design.UserFolder.REQUIRED;
import static org.topoflock.model.Parameter.DURATION;
import static org.topoflock.model.Parameter.KAPPA;
import static org.topoflock.model.Parameter.PARTICLES;
import static org.topoflock.model.Parameter.POLAR_ANGLE;
import static org.topoflock.model.Parameter.SIGMA;
import static org.topoflock.model.Parameter.WINDING;

import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.topoflock.internal.config.Configuration;
import org.topoflock.model.InitialState;
import org.topoflock.model.Parameter;
import org.topoflock.model.Parameters;

class DesignTest {
  private UserFolder folder;

  @BeforeEach
  void open(@TempDir Path path) {
    folder = new UserFolder(path);
  }

  @Test
  void theRequiredKeysAloneGiveOneMillWithSeedOne() {
    Parameters expected = Parameters.builder().set(PARTICLES, 1000).set(DURATION, 1).build();
    assertThat(folder.design(REQUIRED).runs()).containsExactly(new Run(expected, 1));
  }

  @Test
  void listsMultiplyWithEachOtherAndWithTheSeeds() {
    Design design = folder.design("kappa = [5, 10]\nsigma = [0, 1, 2]\nseeds = 4" + REQUIRED);
    assertThat(design.points()).hasSize(6);
    assertThat(design.runs()).hasSize(24).extracting(Run::id).doesNotHaveDuplicates();
    assertThat(design.runs().subList(0, 4)).extracting(Run::seed).containsExactly(1L, 2L, 3L, 4L);
  }

  @Test
  void seedsAreNamedExactlyEvenBeyondTheWholeNumbersOfADouble() {
    assertThat(
            folder
                .design("seed = [9007199254740993, {from = 4, to = 8, step = 2}]" + REQUIRED)
                .runs())
        .extracting(Run::seed)
        .containsExactly(9007199254740993L, 4L, 6L, 8L);
  }

  @Test
  void aRangeGivesTheIdsOfTheTypedList() {
    assertThat(folder.ids("kappa = {from = 0.1, to = 0.7, step = 0.1}" + REQUIRED))
        .hasSize(7)
        .isEqualTo(folder.ids("kappa = [0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7]" + REQUIRED))
        .isEqualTo(folder.ids("kappa {from = 0.1, to = 0.7, count = 7}" + REQUIRED));
  }

  @Test
  void rangesDescendStopShortAndCrossZero() {
    assertThat(folder.values(KAPPA, "kappa = {from = 1, to = 0, step = -0.3}" + REQUIRED))
        .containsExactly(1.0, 0.7, 0.4, 0.1);
    assertThat(folder.values(WINDING, "winding = {from = -1, to = 2, count = 4}" + REQUIRED))
        .containsExactly(-1.0, 0.0, 1.0, 2.0);
  }

  @Test
  void logRangesHitRoundValuesAndRoundSizes() {
    assertThat(
            folder.values(
                SIGMA, "sigma = {from = 0.01, to = 1000, count = 6, scale = log}" + REQUIRED))
        .containsExactly(0.01, 0.1, 1.0, 10.0, 100.0, 1000.0);
    assertThat(
            folder.values(
                PARTICLES, "duration = 1\nN = {from = 5e4, to = 2e5, count = 5, scale = log}"))
        .containsExactly(50000.0, 70711.0, 100000.0, 141421.0, 200000.0);
  }

  @Test
  void anglesAreWrittenWithPi() {
    String state = "initial = GS" + REQUIRED;
    assertThat(folder.ids(state + "polar-angle = π/2")).isEqualTo(folder.ids(state));
    assertThat(folder.values(POLAR_ANGLE, state + "polar-angle = {from = 0, to = pi, step = pi/3}"))
        .containsExactly(0.0, Math.PI / 3, 2 * Math.PI / 3, Math.PI);
  }

  @Test
  void equalPointsAreOnePoint() {
    assertThat(
            folder.design("kappa = [10, 10.0, 1e1]\ncases = [{}, {winding = 1}]" + REQUIRED).runs())
        .hasSize(1);
    assertThat(folder.design("initial = [flock, mill]\nwinding = [1, 2]" + REQUIRED).runs())
        .hasSize(3);
  }

  @Test
  void ofTwoDurationsTheLongerIsRun() {
    String text = "particles = 100\nduration = [1, 3, 2]";
    assertThat(folder.values(DURATION, text)).containsExactly(3.0);
    assertThat(folder.warnings(text)).singleElement().asString().startsWith("a.conf:2: runs that");
  }

  @Test
  void casesReplaceTheTopLevelTogether() {
    String text =
        """
        kappa = 7
        seeds = 2
        cases = [
          {initial = HW, winding = 2, box-x = 2, seed = 9}
          {κ = [1, 2], seeds = 1}
        ]""";
    assertThat(folder.design(text + REQUIRED).runs())
        .extracting(
            r -> r.parameters().initial(),
            r -> r.parameters().kappa(),
            r -> r.parameters().box().x(),
            Run::seed)
        .containsExactly(
            tuple(InitialState.HELIX, 7.0, 2.0, 9L),
            tuple(InitialState.MILL, 1.0, 1.0, 1L),
            tuple(InitialState.MILL, 2.0, 1.0, 1L));
  }

  @Test
  void anOverrideWinsOverCasesRangesAndTheOtherKindOfSeed() {
    String cases = "cases = [{kappa = 1}, {kappa = 2}]" + REQUIRED;
    assertThat(folder.values(KAPPA, cases, "kappa=3", "κ=4")).containsExactly(4.0);
    String range = "kappa = {from = 1, to = 100, count = 3, scale = log}" + REQUIRED;
    assertThat(folder.values(KAPPA, range, "kappa={from=1,to=3,step=1}"))
        .containsExactly(1.0, 2.0, 3.0);
    assertThat(folder.values(KAPPA, range, "kappa.to=4")).containsExactly(1.0, 2.0, 4.0);
    assertThat(folder.design("seeds = 20" + REQUIRED, "seed=7").runs())
        .extracting(Run::seed)
        .containsExactly(7L);
  }

  /** The published start of the sequence in two dimensions, by Sobol's direction numbers. */
  @Test
  void sobolSamplesOpenRangesTogether() {
    String text =
        "kappa = {from = 0, to = 8}\nsigma = {from = 1, to = 1e4, scale = log}" + REQUIRED;
    assertThat(folder.design(text + "sobol = 4").points())
        .extracting(Parameters::kappa, point -> point.get(SIGMA))
        .containsExactly(tuple(0.0, 1.0), tuple(4.0, 100.0), tuple(6.0, 10.0), tuple(2.0, 1000.0));
    assertThat(folder.ids(text + "sobol = 16").subList(0, 4))
        .isEqualTo(folder.ids(text + "sobol = 4"));
  }

  @Test
  void sobolGivesEachWholeNumberAnEqualShare() {
    String text = "kappa = {from = 1, to = 2}\nwinding = {from = 1, to = 4}\nsobol = 8" + REQUIRED;
    assertThat(folder.values(WINDING, text))
        .containsExactlyInAnyOrder(1.0, 1.0, 2.0, 2.0, 3.0, 3.0, 4.0, 4.0);
  }

  @Test
  void aKeyWithNoEffectIsWarnedOf() {
    assertThat(folder.warnings("polar-angle = 1" + REQUIRED))
        .containsExactly(
            "a.conf:1: polar-angle has no effect: no initial state that it applies to uses it");
    assertThat(folder.warnings("kappa = 3\ncases = [{kappa = 1}]" + REQUIRED))
        .containsExactly("a.conf:1: kappa has no effect: every case or point replaces it");
    assertThat(folder.warnings("sobol = 8" + REQUIRED))
        .singleElement()
        .asString()
        .contains("no effect");
    assertThat(folder.warnings("polar-angle = 1\ninitial = [mill, GS]" + REQUIRED)).isEmpty();
  }

  @Test
  void theStoredTextGivesTheSameRuns() {
    Path file =
        folder.write(
            "a.conf",
            "N = 1_000\nduration = 1\nκ = {from = 1, to = 2, count = 3}\ncases = [{seed = 4}, {seeds = 2}]");
    String text = Configuration.load(file, List.of("sigma=0.1")).text();
    Configuration stored = Configuration.stored(text, List.of());
    assertThat(Design.read(stored).runs())
        .hasSize(9)
        .isEqualTo(folder.design(file, "sigma=0.1").runs());
    assertThat(stored.check()).isEmpty();
  }

  @Test
  void everyNumberIsAKey() {
    for (Parameter parameter : Parameter.values()) {
      if (!(parameter.defaultValue() instanceof Double fallback)) {
        continue;
      }
      double value = fallback.isNaN() ? 20 : fallback * 2;
      String text = "initial = generalized" + REQUIRED;
      assertThat(folder.values(parameter, text, parameter.key() + "=" + value))
          .containsExactly(value);
    }
  }
}
