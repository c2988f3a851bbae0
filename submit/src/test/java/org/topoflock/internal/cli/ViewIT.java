package org.topoflock.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Only the packed jar shows whether it kept enough of the library that reads its typeface. */
@Tag("process")
class ViewIT {
  @Test
  void theJarDrawsAFigureWithNoFontsAndADeadDisplay(@TempDir Path folder)
      throws IOException, InterruptedException {
    CommandRunner runner = new CommandRunner(folder);
    String id = ViewTest.store(runner, CommandRunner.SMALL, 0);
    Map<String, String> bare =
        Map.of(
            "DISPLAY",
            "none",
            "FONTCONFIG_FILE",
            runner.write("fonts.conf", "<fontconfig/>").toString(),
            // Java remembers the fonts that it has found in the user's home.
            "TOPOFLOCK_JAVA_OPTS",
            Child.VERIFYING_JVM + " -Duser.home=" + folder);

    Child.run(folder, bare, Child.LAUNCHER, "view", "store", id, "--out", "strip.png").output();

    assertThat(ImageIO.read(folder.resolve("strip.png").toFile()).getWidth()).isEqualTo(2126);
  }
}
