package org.topoflock.internal.cli;

import static java.nio.file.StandardCopyOption.COPY_ATTRIBUTES;
import static org.assertj.core.api.Assertions.assertThat;
import static org.topoflock.internal.cli.Child.LAUNCHER;
import static org.topoflock.internal.cli.Child.SUBMIT;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Locale;
import java.util.Map;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.apache.spark.launcher.JavaModuleOptions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.topoflock.internal.cli.CommandRunner.Reply;

@Timeout(600)
@DisabledOnOs(OS.WINDOWS)
class LauncherIT {
  @TempDir Path folder;

  @Test
  void itWorksThroughLinksAndPrintsOnlyTheProgramsOwnWords() throws Exception {
    Files.createSymbolicLink(folder.resolve("first"), LAUNCHER);
    Path link = Files.createSymbolicLink(folder.resolve("second"), Path.of("first"));
    Files.writeString(folder.resolve("bad.conf"), "particles = 100\nduration = 1\nkappa = -1");

    assertThat(Child.run(folder, Map.of(), link, "sweep", "bad.conf").refusal())
        .startsWith("error: ")
        .contains("kappa")
        .hasLineCount(1);
    assertThat(folder.resolve("results")).doesNotExist();
  }

  @Test
  void statusLoadsNeitherSparkNorHadoop() throws Exception {
    Path store = SUBMIT.resolveSibling("sweep-job/src/test/resources/org/topoflock/internal/store");
    Map<String, String> verbose = Map.of("TOPOFLOCK_JAVA_OPTS", "-verbose:class");

    assertThat(Child.run(store, verbose, LAUNCHER, "status", "format-1").output().lines())
        .anyMatch(line -> line.startsWith("2 done"))
        .anyMatch(line -> line.contains(" org.topoflock.internal.store.runs.RunFooter "))
        .noneMatch(line -> line.matches(".* org\\.apache\\.(spark|hadoop|logging)\\..*"));
  }

  @Test
  void itOpensEveryPackageThatSparkAsksFor() {
    assertThat(Child.read(SUBMIT.resolve("jvm.options")).lines())
        .containsAll(
            Arrays.stream(JavaModuleOptions.defaultModuleOptions().split(" ", -1))
                .filter(option -> option.startsWith("--add-"))
                .toList());
  }

  @Test
  void itBuildsWhenTheBuildIsMissingStaleOrBroken() throws Exception {
    Path submit = Files.createDirectories(folder.resolve("a checkout/submit"));
    Path sources = Files.createDirectories(submit.resolve("src/main"));
    Path source = Files.createFile(sources.resolve("A.java"));
    Files.createFile(submit.resolve("pom.xml"));
    Files.createFile(submit.resolveSibling("pom.xml"));
    Files.copy(SUBMIT.resolve("jvm.options"), submit.resolve("jvm.options"));
    Path launcher = Files.copy(LAUNCHER, submit.resolve("topoflock"), COPY_ATTRIBUTES);
    String copyTheRealBuild =
        "mkdir -p submit/target/spark/jars; cp '%s/target/topoflock.jar' submit/target"
            .formatted(SUBMIT);

    Reply first = withMaven(copyTheRealBuild, launcher);
    assertThat(first.output()).startsWith("topoflock ").hasLineCount(1);
    assertThat(first.err()).contains("Maven speaks");
    assertThat(withMaven(copyTheRealBuild, launcher).err()).as("up to date").isEmpty();

    Files.delete(source);
    Reply broken = withMaven(copyTheRealBuild + "; exit 1", launcher);
    assertThat(broken.status()).isOne();
    assertThat(broken.err()).contains("the build failed");
    assertThat(withMaven(copyTheRealBuild, launcher).err()).contains("Maven speaks");
  }

  @Test
  void theApplicationJarHoldsNoSpark() throws IOException {
    try (ZipFile jar = new ZipFile(SUBMIT.resolve("target/topoflock.jar").toFile())) {
      assertThat(jar.stream().map(ZipEntry::getName))
          .contains("com/aparapi/Kernel.class")
          .noneMatch(name -> name.matches("(org/apache/(spark|hadoop|parquet)|scala)/.*"));
    }
  }

  @Test
  void theArchiveRunsTheQuickStartFromAFolderWithASpace() throws Exception {
    String name = "topoflock-" + System.getProperty("topoflock.version");
    Path spaced = Files.createDirectory(folder.resolve("my tools"));
    Child.run(spaced, Map.of(), "tar", "xzf", SUBMIT.resolve("target/" + name + ".tar.gz"))
        .output();

    // Cut short, since the whole of it takes minutes.
    Reply reply =
        Child.run(
            spaced.resolve(name),
            Map.of(),
            "submit/topoflock",
            "sweep",
            "conf/quickstart.conf",
            "--set=seeds=1",
            "--set=duration=0");

    assertThat(reply.output().toLowerCase(Locale.ROOT))
        .contains("persistence", "transitions", "convergence");
    assertThat(spaced.resolve(name + "/results/quickstart/analysis/report.html")).isNotEmptyFile();
  }

  /** Runs the launcher with a script in the place of Maven, whose real build takes a minute. */
  private Reply withMaven(String script, Path launcher) throws IOException, InterruptedException {
    Path mvn = Files.writeString(folder.resolve("mvn"), "#!/bin/sh\necho Maven speaks\n" + script);
    assertThat(mvn.toFile().setExecutable(true)).isTrue();
    Map<String, String> path = Map.of("PATH", folder + ":" + System.getenv("PATH"));
    return Child.run(folder, path, launcher, "--version");
  }
}
