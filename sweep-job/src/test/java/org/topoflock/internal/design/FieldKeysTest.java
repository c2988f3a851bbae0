package org.topoflock.internal.design;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class FieldKeysTest {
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
