package org.topoflock.internal.design;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.topoflock.model.Parameter;

/** Lists that a script wrote one value at a time. */
@Timeout(60)
class AppendsTest {
  private UserFolder folder;

  @BeforeEach
  void open(@TempDir Path path) {
    folder = new UserFolder(path);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "seed += #\n",
        "seed += #, ",
        "seed += # // one more\nkappa += 10\n",
        "[#] ",
        "[#,] [] "
      })
  void hundredsOfStepsGiveAsManyRuns(String step) {
    String text =
        IntStream.rangeClosed(1, 600)
            .mapToObj(seed -> step.replace("#", "" + seed))
            .collect(
                Collectors.joining("", step.startsWith("[") ? "seed = " : "", UserFolder.REQUIRED));
    assertThat(folder.design(text).runs().stream().mapToLong(Run::seed).toArray())
        .isEqualTo(LongStream.rangeClosed(1, 600).toArray());
  }

  @Test
  void appendsKeepTheirOrderAmongOtherSettings() {
    folder.write("b.conf", "kappa += 4\nkappa += 5");
    String text =
        "kappa += 8\nkappa += 9\nkappa = [1]\nkappa += 2\nκ += 3\ninclude \"b.conf\"\nkappa += 6\nkappa += {from = 7, to = 8\nstep = 1}";
    assertThat(folder.values(Parameter.KAPPA, text + UserFolder.REQUIRED, "kappa += 9"))
        .containsExactly(1.0, 2.0, 3.0, 4.0, 5.0, 6.0, 7.0, 8.0, 9.0);
    assertThat(
            folder
                .design(
                    "cases += {N = 5}\ncases += {\nN = 6\n}\ncases += {seed = [1, 2]}"
                        + UserFolder.REQUIRED)
                .runs())
        .hasSize(4);
  }

  @Test
  void anAppendAfterACountOfSeedsIsNotLostUnseen() {
    assertThat(folder.mistakes("seed += 7\nseeds = 2\nseed += 8" + UserFolder.REQUIRED))
        .singleElement()
        .asString()
        .startsWith("a.conf:2: ");
  }

  @Test
  void aMistakeAmongThemKeepsItsLine() {
    assertThat(
            folder.mistakes(
                "kappa += 1\n\nsigma += 1\nkappa += x\nsigma += -1\nslices = 0"
                    + UserFolder.REQUIRED))
        .extracting(message -> message.split(" must", -1)[0])
        .containsExactly("a.conf:4: kappa", "a.conf:5: sigma", "a.conf:6: slices");
  }
}
