package org.topoflock.internal.design;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.topoflock.model.Parameter;

class FieldKeysTest {
  private static final String FIELD = "initial = field" + UserFolder.REQUIRED;

  private UserFolder folder;

  @BeforeEach
  void open(@TempDir Path path) {
    folder = new UserFolder(path);
  }

  @Test
  void formulasMultiplyAndStandInCasesAndTables() {
    String text =
        "initial = field\nfield { roll = [\"2*pi*z\", 4 * pi * z], yaw = 1 }\ncases = [{}, {field.yaw = \"atan2(y, x)\"}]"
            + UserFolder.REQUIRED;
    assertThat(folder.design(text).points())
        .extracting(point -> point.field().orElseThrow())
        .containsExactly(
            "roll=2*pi*z;yaw=1",
            "roll=4*pi*z;yaw=1",
            "roll=2*pi*z;yaw=atan2(y,x)",
            "roll=4*pi*z;yaw=atan2(y,x)");
    folder.write("p.csv", "initial,field.roll,Field Yaw\nfield,2*pi*z,1\nfield,4*pi*z,1\n");
    assertThat(folder.ids("points = p.csv" + UserFolder.REQUIRED))
        .isEqualTo(folder.ids(text).subList(0, 2));
    assertThat(folder.design(text, "field.roll=z").points()).hasSize(2);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          field.yaw=atan2(1,2)                  | yaw=atan2(1,2)
          field.yaw=[max(1,2), if(z<=0.5, 1,2 )] | yaw=max(1,2) yaw=if(z<=0.5,1,2)
          field.yaw=max(x,y),field.roll=1       | roll=1;yaw=max(x,y)
          field.yaw=[x^2,3*x]                   | yaw=x^2 yaw=3*x
          field.yaw=[1−z, 1 – z, 1-z]           | yaw=1-z
          """)
  void aBareFormulaReadsAlikeInAFileAndInAnOption(String setting, String fields) {
    for (Design design : List.of(folder.design(FIELD + setting), folder.design(FIELD, setting))) {
      assertThat(design.points())
          .extracting(point -> point.field().orElseThrow())
          .containsExactly(fields.split(" ", -1));
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          field.yaw=5//2           | //
          field.yaw=z // 0.25      | //
          field.yaw=(1+z)//sqrt(2) | //
          field.yaw=z//Lz          | //
          kappa=5//2               | kappa must be a number, not "5//2"
          field.yaw=2e - 1         | e follows another value
          field.yaw=[z, 0,5*z]     | decimals take a point
          polar-angle=[1, 0,5*pi]  | write decimals with a point
          """)
  void whatWouldBeCutShortOrSplitIsRefusedInBoth(String setting, String message) {
    assertThat(folder.mistakes(FIELD + setting)).singleElement().asString().contains(message);
    assertThat(folder.mistakes(FIELD, setting)).singleElement().asString().contains(message);
  }

  @Test
  void onlyAFileHasComments() {
    for (String comment : List.of("z // the tilt", "z# 2", "\"z\" // 2 was too much", "z//tilt")) {
      assertThat(folder.ids(FIELD + "kappa = 10 // 20\nfield.yaw = " + comment))
          .isEqualTo(folder.ids(FIELD + "field.yaw = z"));
    }
    assertThat(folder.mistakes(FIELD, "field.yaw=5#2")).singleElement().asString().contains("#");
    folder.write("data/run#3.csv", "kappa\n7\n");
    assertThat(folder.values(Parameter.KAPPA, FIELD, "points=data//run#3.csv"))
        .containsExactly(7.0);
  }

  /** Parts are joined by semicolons, so one inside a formula would set another key. */
  @Test
  void aSemicolonInAFormulaIsRefused() {
    assertThat(
            folder.mistakes("initial = field\nfield.roll = \"z; yaw = 1\"" + UserFolder.REQUIRED))
        .contains("a.conf:2: field.roll takes one formula, without a semicolon");
  }

  @Test
  void aMistakeHasItsLine() {
    assertThat(
            folder.mistakes("initial = field\n\nfield.density = \"x - 0.5\"" + UserFolder.REQUIRED))
        .singleElement()
        .asString()
        .startsWith("a.conf:3: field.density = \"x-0.5\" is -0.4999")
        .contains(" at x = ");
    assertThat(folder.mistakes("initial = field\nfield.rol = z" + UserFolder.REQUIRED))
        .containsExactly("a.conf:2: unknown key \"field.rol\"; did you mean field.roll?");
    assertThat(folder.mistakes("field.roll = z" + UserFolder.REQUIRED))
        .containsExactly("a.conf:1: field.roll needs initial = field beside it");
    assertThat(folder.warnings("initial = mill\nfield.roll = z" + UserFolder.REQUIRED))
        .singleElement()
        .asString()
        .contains("field.roll has no effect");
  }
}
