package org.topoflock.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.topoflock.internal.cli.CommandRunner.topoflock;

import java.nio.file.Path;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.topoflock.internal.cli.CommandRunner.Reply;
import org.topoflock.internal.store.Store;

@DisabledOnOs(OS.WINDOWS)
@Tag("spark")
@Tag("process")
class ExtensionIT {
  @TempDir Path folder;

  private Reply launch(Object... arguments) throws Exception {
    return Child.run(
        folder,
        Map.of("TOPOFLOCK_JAVA_OPTS", Child.VERIFYING_JVM),
        Stream.concat(Stream.of(Child.LAUNCHER), Stream.of(arguments)).toArray());
  }

  @Test
  void theDocumentedExampleRunsAndReplays() throws Exception {
    DocumentedExample.build(folder, text -> text);
    assertThat(launch("sweep", "vortex.conf").refusal())
        .contains(
            "there is no observable spin; the choices are density",
            "no initial field vortex",
            "--jar");
    launch(
            "sweep",
            "vortex.conf",
            "--jar",
            "vortex.jar",
            "--engine",
            "reference",
            "--set",
            "duration=0.01")
        .output();
    Path store = folder.resolve("results/vortex");
    DocumentedExample.assertSpins(store);
    String id = Store.open(store.toString()).runs().ids().get(0);
    assertThat(topoflock("replay", store, id).refusal()).contains("--jar");
    assertThat(topoflock("replay", store, id, "--jar", folder.resolve("vortex.jar")).output())
        .contains("All 2 samples equal");
    assertThat(
            topoflock(
                    "run",
                    folder.resolve("vortex.conf"),
                    "--jar",
                    folder.resolve("vortex.jar"),
                    "--set=seed=1",
                    "--set=duration=0")
                .column("spin_z"))
        .singleElement()
        .asString()
        .startsWith("0.3");
  }

  @Test
  void aClassThatThrowsFailsItsOwnRunByName() throws Exception {
    DocumentedExample.build(
        folder,
        text ->
            text.replace(
                    "double sum = 0;",
                    "if (run.kappa() == 5) { throw new NoClassDefFoundError(\"Gone\"); } double sum = 0;")
                .replace(
                    "double azimuth =", "if (run.kappa() == 6) { return null; } double azimuth ="));
    Reply reply =
        launch(
            "sweep",
            "vortex.conf",
            "--jar",
            "vortex.jar",
            "--no-analysis",
            "--set=duration=0",
            "--set=seeds=1",
            "--set=kappa=[5, 6, 7]");
    assertThat(reply.status()).isOne();
    assertThat(topoflock("status", folder.resolve("results/vortex")).output())
        .contains(
            "1 done, 0 in progress, 2 failed",
            "the observable spin threw java.lang.NoClassDefFoundError: Gone at Spin.measure",
            "the attitude of the initial field vortex threw");
  }
}
