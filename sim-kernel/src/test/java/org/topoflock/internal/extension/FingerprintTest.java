package org.topoflock.internal.extension;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Base64;
import java.util.HashMap;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.topoflock.model.Parameter;
import org.topoflock.model.Parameters;
import org.topoflock.testing.UsersJar;

class FingerprintTest {
  private static final Map<String, String> SOURCES =
      Map.of(
          "Mine.java",
          """
          public class Mine {
            double value(double x) throws Exception {
              java.util.function.DoubleSupplier later = () -> 11 * x;
              Class.forName("Reflected");
              return 12 + later.getAsDouble() + lib.Helper.of(x) + new Inner().value();
            }
            static class Inner { double value() { return 13; } }
          }""",
          "lib/Helper.java",
          "package lib; public class Helper { public static double of(double x) { return Deep.K * x; } }"
              + " class Deep { static double K = 14; }",
          "Reflected.java",
          "class Reflected { int value = 15; }",
          "tables/data.csv",
          "16",
          "Unrelated.java",
          "class Unrelated { int value = 17; }");

  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource({
    "11, 91, false",
    "12, 92, false",
    "13, 93, false",
    "14, 94, false",
    "15, 95, false",
    "16, 96, false",
    "17, 97, true",
    "later, deferred, true",
    "'{', '{ /* why */\n\n', true"
  })
  void onlyWhatAClassComputesEntersIt(String old, String edited, boolean same) throws Exception {
    Map<String, String> files = new HashMap<>(SOURCES);
    files.replaceAll((name, text) -> text.replace(old, edited));

    assertThat(files).isNotEqualTo(SOURCES);
    assertThat(of(UsersJar.build(jar(), files, "-g")).equals(of(UsersJar.build(jar(), SOURCES))))
        .isEqualTo(same);
  }

  /** Stored runs have it in their ids, so no release and no newer ASM may change it. */
  @Test
  void thatOfAGivenClassFileIsPermanent() throws Exception {
    Files.write(
        folder.resolve("Mine.class"),
        Base64.getDecoder()
            .decode(
                "yv66vgAAAD0AFwoAAgADBwAEDAAFAAYBABBqYXZhL2xhbmcvT2JqZWN0AQAGPGluaXQ+AQADKClWBkAEAAAAAAAACgAKAAsHAAwMAA0ADgEAFGphdmEvbGFuZy9TdHJpY3RNYXRoAQADc2luAQAEKEQpRAcAEAEABE1pbmUBAARDb2RlAQAPTGluZU51bWJlclRhYmxlAQACb2YBAA1TdGFja01hcFRhYmxlAQAKU291cmNlRmlsZQEACU1pbmUuamF2YQAgAA8AAgAAAAAAAgAAAAUABgABABEAAAAdAAEAAQAAAAUqtwABsQAAAAEAEgAAAAYAAQAAAAEAAAATAA4AAQARAAAANAAEAAMAAAARJw6YnAAJFAAHpwAHJ7gACa8AAAACABIAAAAGAAEAAAABABQAAAAFAAIMQwMAAQAVAAAAAgAW"));

    assertThat(of(folder)).isEqualTo("69134590152d");
  }

  @Test
  void itEntersARunsIdAndNotItsNoise() {
    Parameters any =
        Parameters.builder().set(Parameter.PARTICLES, 9).set(Parameter.DURATION, 1).build();
    Parameters bare = new NamedField("vortex", "").in(any);
    Parameters versioned = new NamedField("vortex", "0123456789ab").in(any);

    assertThat(versioned.runId(1)).isNotEqualTo(bare.runId(1));
    assertThat(versioned.noiseKey(1)).isEqualTo(bare.noiseKey(1));
  }

  private Path jar() {
    return folder.resolve("mine.jar");
  }

  private static String of(Path classes) throws IOException, ClassNotFoundException {
    try (URLClassLoader loader = new URLClassLoader(new URL[] {classes.toUri().toURL()})) {
      return Fingerprint.of(loader.loadClass("Mine"));
    }
  }
}
