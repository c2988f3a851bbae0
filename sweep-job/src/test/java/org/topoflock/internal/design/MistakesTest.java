package org.topoflock.internal.design;

import static org.assertj.core.api.Assertions.assertThat;
import static org.topoflock.internal.design.UserFolder.REQUIRED;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MistakesTest {
  private UserFolder folder;

  @BeforeEach
  void open(@TempDir Path path) {
    folder = new UserFolder(path);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          slices = 19.5                | slices must be a whole number
          slices = 100.000             | slices is ambiguous
          winding = 1.5                | winding must be a whole number
          winding = {from=1,to=2,count=3}     | winding must be a whole number
          winding = {from=1,to=2,step=0.5}    | winding.step must be a whole number
          winding = {from=1,to=8,count=3,scale=log} | winding must be a whole number
          kappa = [1, 2] x             | Cannot concatenate
          kappa = 0,5                  | kappa must be a number, not "0,5"; write decimals with a point
          kappa = [0,5; 1,5]           | write decimals with a point
          kappa = [0,025]              | kappa must be a number, not "0,025"
          kappa = [1,500,000]          | kappa must be a number, not "1,500,000"
          kappa = [100 200]            | kappa must be a number, not "100 200"
          kappa = {from=0,5, to=2, step=1}    | kappa.from must be a number, not "0,5"
          kappa = NaN                  | kappa must be a number, not "NaN"
          kappa = Infinity             | kappa must be a number
          kappa = 1e999                | kappa is beyond the range of numbers
          kappa = 1e-999               | kappa is beyond the range of numbers
          kappa = 10⁵                  | kappa must be a number
          kappa = 0x10                 | kappa must be a number
          kappa = true                 | kappa must be a number
          kappa = -1                   | kappa must be between 0 and
          kappa =                      | kappa has no value
          kappa = []                   | kappa is an empty list
          kappa = [[1, 2]]             | kappa needs a single value here, not a list
          kappa = [1, null]            | kappa needs a single value here, not null
          kappa = 1 sigma = 2          | kappa must be a number, not "1 sigma = 2"
          kappa 10                     | expected key = value, not "kappa 10"
          kappa = [1, 2                | this [ is never closed
          kappa = 1 }                  | this } closes nothing
          initial = "mill              | a quotation mark is not closed
          kappa = {from=1,to=2,step=0}        | kappa.step must not be zero
          kappa = {from=2,to=1,step=1}        | kappa.step leads away from the end
          kappa = {from=1,to=2}               | kappa is a range that needs a step or a count
          kappa = {from=1,to=2,count=1}       | kappa.count must be at least 2
          kappa = {from=1,to=2,count=2,step=1}     | kappa.step and count exclude each other
          kappa = {from=0,to=2,count=3,scale=log}  | needs from and to above zero
          kappa = {from=1,to=2,step=1,scale=log}   | does not go with scale = log
          kappa = {from=1,to=2,count=3,scale=lgo}  | did you mean log?
          kappa = {form=1,to=2,count=3}       | unknown key "kappa.form"; did you mean kappa.from?
          kappa = {to=2,count=3}              | kappa.from is required
          radius = 0.51                | radius must be at most half the box's shortest side (0.5)
          box-z = 0.04                 | radius must be at most half the box's shortest side (0.02)
          box-z = -1, radius = 0.7     | box-z must be between
          kapa = 10                    | unknown key "kapa"; did you mean kappa?
          cases = [{raduis = 0.1}]     | unknown key "raduis"; did you mean radius?
          cases = []                   | cases must list at least one block
          cases = [3]                  | cases must list blocks
          initial = mil                | did you mean mill?
          initial = MO1                | is written initial = mill, winding = 2, box-z = 2
          initial = file               | initial-file is required when initial = file
          seeds = 0                    | seeds must be a whole number between 1 and
          seeds = [1, 2]               | name particular ones with seed
          seed = 1e19                  | seed must be a whole number between 0 and
          seed = 1, seeds = 2          | seeds sets the same as seed in line 2
          R = 0.1, radius = 0.2        | radius sets the same as R in line 2
          points = "none.csv"          | points: none.csv does not exist
          kappa = {from=0,to=1,step=1e-300}   | more values than the limit of 1000000 runs
          kappa = {from=0,to=1,count=1e6}, seeds = 1e6 | the sweep has at least 1000000000000 runs
          sample-every = 1e-7, jump-rate = 1e6 | at most 1000000 samples
          """)
  void aMistakeGetsOneMessageWithItsLine(String line, String expected) {
    assertThat(folder.mistakes("# A sweep\n" + line + REQUIRED))
        .singleElement()
        .asString()
        .startsWith("a.conf:2: ")
        .contains(expected);
  }

  @Test
  void allOfAFilesMistakesComeTogetherInOrder() {
    String text =
        """
        particles = 1.9
        kappa = [0,5,
                 1,5]
        radius = 0.9
        /* no comment */
        sigam = 1
        cases = [
          {winding = 0.5}
        ]
        """;
    assertThat(folder.mistakes(text))
        .extracting(message -> message.replaceFirst("^(\\S+ \\S+).*", "$1"))
        .containsExactly(
            "a.conf: duration",
            "a.conf:1: particles",
            "a.conf:2: kappa",
            "a.conf:3: kappa",
            "a.conf:4: radius",
            "a.conf:5: expected",
            "a.conf:6: unknown",
            "a.conf:8: winding");
  }

  @Test
  void aMisspeltRequiredKeyIsOneMistake() {
    assertThat(folder.mistakes("partciles = 100\nduration = 1"))
        .containsExactly("a.conf:1: unknown key \"partciles\"; did you mean particles?");
  }

  @Test
  void aCaseThatLacksARequiredKeyIsNamed() {
    assertThat(folder.mistakes("duration = 1\ncases = [\n{N = 10}\n{kappa = 1}\n]"))
        .containsExactly("a.conf:4: particles is required here");
  }

  @Test
  void aMistakeInAnOverrideNamesTheOption() {
    assertThat(folder.mistakes(REQUIRED, "particles=2.5e9", "kappa"))
        .containsExactly(
            "--set: expected key=value, not \"kappa\"",
            "--set particles=2.5e9: particles must be between 2 and 250000000, not 2500000000");
  }

  @Test
  void whatIsLegalButSuspectIsWarnedOf() {
    assertThat(folder.warnings("kappa = 1\nkappa = 2\nsigma = [0,5]" + REQUIRED))
        .containsExactly(
            "a.conf:2: kappa replaces its value in line 1",
            "a.conf:3: [0,5] is read as two values; decimals take a point");
  }

  @Test
  void deepNestingIsRefusedBeforeItCanOverflowTheStack() {
    for (String deep :
        new String[] {"kappa = " + "[".repeat(100_000), "a.".repeat(100_000) + "a = 1"}) {
      assertThat(folder.mistakes(deep))
          .containsExactly("a.conf:1: nesting passes the limit of 16 levels");
    }
  }

  @Test
  void aTableOfTooManyRowsIsRefusedBeforeItsRowsAreRead() {
    folder.write("p.csv", "kappa\n" + "wrong\n".repeat(200_000));
    assertThat(folder.mistakes("points = p.csv" + REQUIRED))
        .containsExactly("a.conf:1: points: p.csv passes the limit of 100000 rows");
  }

  @Test
  void oversizedFilesAreRefusedUnread() throws IOException {
    assertThat(folder.mistakes("#".repeat(2 << 20)))
        .containsExactly("a.conf is larger than the limit of 1 MiB");
    try (RandomAccessFile sparse = new RandomAccessFile(folder.write("p.csv", "").toFile(), "rw")) {
      sparse.setLength(33 << 20);
    }
    assertThat(folder.mistakes("points = p.csv" + REQUIRED))
        .containsExactly("a.conf:1: points: p.csv is larger than the limit of 32 MiB");
  }
}
