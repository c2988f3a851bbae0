package org.topoflock.internal.design;

import static org.assertj.core.api.Assertions.assertThat;
import static org.topoflock.internal.design.UserFolder.REQUIRED;
import static org.topoflock.model.Parameter.KAPPA;
import static org.topoflock.model.Parameter.PARTICLES;

import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class IncludesTest {
  private UserFolder folder;

  @BeforeEach
  void open(@TempDir Path path) {
    folder = new UserFolder(path);
  }

  @Test
  void anIncludingFileOverridesInAnySpellingAndWithoutAWarning() {
    folder.write("paper/base.conf", ("seed = 3" + REQUIRED).getBytes(StandardCharsets.UTF_16));
    String text = "include \"paper/base.conf\"\nN = 50\nseeds = 2";
    assertThat(folder.values(PARTICLES, text)).containsExactly(50.0, 50.0);
    assertThat(folder.warnings(text)).isEmpty();
  }

  @Test
  void aRangeReplacesAnIncludedRange() {
    folder.write("base.conf", "kappa = {from = 1, to = 100, count = 3, scale = log}" + REQUIRED);
    assertThat(
            folder.values(
                KAPPA, "include required(file(\"base\"))\nkappa {from = 1, to = 3, count = 3}"))
        .containsExactly(1.0, 2.0, 3.0);
  }

  @Test
  void pathsAreRelativeToTheFileThatNamesThem() {
    folder.write("paper/base.conf", "include \"parts/more.conf\"" + REQUIRED);
    folder.write("paper/parts/more.conf", "points = \"..\\tables\\p.csv\"");
    folder.write("paper/tables/p.csv", "kappa\n3\n");
    assertThat(folder.values(KAPPA, "include “paper/base.conf”")).containsExactly(3.0);
  }

  @Test
  void aMistakeIsPlacedInTheFileThatHoldsIt() {
    folder.write("paper/base.conf", "\n\nkappa = -1" + REQUIRED);
    assertThat(folder.mistakes("include \"paper/base.conf\"\nsigma = x"))
        .extracting(message -> message.split(" must", -1)[0])
        .containsExactly("paper/base.conf:3: kappa", "a.conf:2: sigma");
  }

  @Test
  void aMissingOrCircularIncludeIsAMistake() {
    folder.write("empty.conf", "");
    assertThat(folder.mistakes("include \"empty.conf\"\ninclude \"gone.conf\"" + REQUIRED))
        .containsExactly("a.conf:2: include: gone.conf does not exist");
    folder.write("b.conf", "\ninclude \"a.conf\"");
    assertThat(folder.mistakes("include \"b.conf\""))
        .containsExactly("b.conf:2: include: a.conf includes itself");
    assertThat(folder.mistakes("include \"empty.conf\"\n".repeat(100)))
        .singleElement()
        .asString()
        .contains("limit of 64 includes");
  }

  /** The URLs name a file that exists, so reading one would show as a success. */
  @Test
  void noUrlOrClassPathIsRead() {
    String url = folder.write("base.conf", REQUIRED).toUri().toString();
    for (String line :
        new String[] {"include url(\"%s\")", "include \"%s\"", "points = \"%s\"" + REQUIRED}) {
      assertThat(folder.mistakes(line.replace("%s", url)))
          .singleElement()
          .asString()
          .startsWith("a.conf:1: ")
          .contains("never fetches a URL");
    }
    assertThat(folder.mistakes("include classpath(\"reference.conf\")"))
        .containsExactly("a.conf:1: include takes a file, and never reads the class path");
  }

  @Test
  void substitutionsReachTheConfigurationAndItsOverrides() {
    String text = "strengths = [1, 2]\ncases = [{kappa = ${strengths}}]" + REQUIRED;
    assertThat(folder.values(KAPPA, text)).containsExactly(1.0, 2.0);
    assertThat(folder.values(KAPPA, text, "strengths=4")).containsExactly(4.0);
    assertThat(folder.values(KAPPA, "kappa = [1]\nkappa += 2" + REQUIRED))
        .containsExactly(1.0, 2.0);
  }

  @Test
  void substitutionsNeverReachTheEnvironment() {
    for (String value : new String[] {"${PATH}", "${?PATH}"}) {
      assertThat(folder.mistakes("\ninitial = " + value + REQUIRED))
          .singleElement()
          .asString()
          .startsWith("a.conf:2: ")
          .contains("never reads the environment");
    }
  }

  @Test
  void substitutionsCannotDoubleAValueOverAndOver() {
    assertThat(folder.mistakes("a = [1]\nb = ${a} ${a}\nkappa = ${b} ${b}" + REQUIRED))
        .containsExactly(
            "a.conf:2: b is substituted elsewhere, so it may hold only one substitution");
  }
}
