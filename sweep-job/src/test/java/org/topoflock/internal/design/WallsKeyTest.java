package org.topoflock.internal.design;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.topoflock.model.Parameter;

class WallsKeyTest {
  @ParameterizedTest
  @CsvSource({"zx, xz", "Z Y X, xyz", "x y, xy", "all, xyz", "no, none"})
  void axesAreReadAsPeopleTypeThem(String typed, String stored, @TempDir Path path) {
    assertThat(new UserFolder(path).design("walls = " + typed + UserFolder.REQUIRED).points())
        .extracting(point -> point.text(Parameter.WALLS))
        .containsExactly(stored);
  }

  @ParameterizedTest
  @ValueSource(strings = {"-z", "z-", "zz", "z,x", "true", ""})
  void whatMayMeanSomethingElseIsRefusedWithoutAGuess(String typed, @TempDir Path path) {
    assertThat(new UserFolder(path).mistakes("walls = \"" + typed + "\"" + UserFolder.REQUIRED))
        .singleElement()
        .asString()
        .endsWith("such as z or xy");
  }
}
