package org.topoflock.internal.cli;

import static java.nio.file.StandardCopyOption.COPY_ATTRIBUTES;
import static org.assertj.core.api.Assertions.assertThat;
import static org.topoflock.internal.cli.Child.LAUNCHER;
import static org.topoflock.internal.cli.Child.SUBMIT;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.apache.spark.launcher.JavaModuleOptions;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.topoflock.internal.cli.CommandRunner.Reply;

@DisabledOnOs(OS.WINDOWS)
@Tag("spark")
@Tag("process")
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

  /** The shell spells the name, since this JVM may have no locale either. */
  @Test
  void pathsBeyondAsciiWorkWithoutALocale() throws Exception {
    String script =
        """
    unset LANG LC_ALL LC_CTYPE; name=$(printf '\\303\\251tude'); mkdir $name; cd $name; mkdir -p submit/target
    cp "$0"/{topoflock,jvm.options,locale.sh} submit; ln -s "$0"/target/{topoflock.jar,spark} submit/target; cd ..
    echo 'N = 50, duration = 0' > $name/a.conf
    $name/submit/topoflock sweep $name/a.conf --out $name/store --no-analysis && $name/submit/topoflock status $name/store
    status=$?; rm -r $name; exit $status
    """;
    assertThat(Child.run(folder, Map.of(), "bash", "-c", script, SUBMIT).output())
        .startsWith("1 done");
  }

  @Test
  void aConfigurationMayComeThroughAPipe() throws Exception {
    Files.writeString(folder.resolve("p.csv"), "N\n50\n60\n");
    Files.writeString(folder.resolve("a.conf"), "points = p.csv, duration = 0");
    for (String command :
        List.of(
            "cat a.conf | $0 plan /dev/stdin",
            "$0 plan /dev/stdin < a.conf",
            "$0 plan <(cat a.conf)")) {
      assertThat(
              Child.run(folder, Map.of(), "bash", "-c", command + " --csv", LAUNCHER)
                  .column("particles"))
          .as(command)
          .containsExactly("50", "60");
    }
  }

  @Test
  void aClosedPipeIsNoErrorButAFullDiskIs() throws Exception {
    Reply piped =
        Child.run(
            folder,
            Map.of(),
            "bash",
            "-c",
            "set -o pipefail; $0 theory --kappa 1 | true",
            LAUNCHER);
    assertThat(piped).isEqualTo(new Reply(0, "", ""));
    assertThat(
            Child.run(folder, Map.of(), "bash", "-c", "$0 theory --kappa 1 > /dev/full", LAUNCHER)
                .err())
        .contains("output is incomplete");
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

  @ParameterizedTest
  @CsvSource({
    "'', --spark-conf spark.driver.memory=700m, 700",
    "'', --spark-conf=spark.driver.memory=1gb, 1024",
    "TOPOFLOCK_JAVA_OPTS=-Dspark.driver.memory=600, '', 600",
    "SLURMD_NODENAME=a SLURM_MEM_PER_NODE=800, '', 600",
    "SLURMD_NODENAME=a SLURM_MEM_PER_CPU=200 SLURM_CPUS_ON_NODE=4, '', 600"
  })
  @EnabledOnOs(OS.LINUX)
  void theHeapFollowsSparksSettingAndSlurmsLimit(String variables, String option, long mebibytes)
      throws Exception {
    String command =
        variables + " JDK_JAVA_OPTIONS=-XX:+PrintFlagsFinal $0 sweep --version " + option;

    assertThat(Child.run(folder, Map.of(), "bash", "-c", command, LAUNCHER).output())
        .containsPattern(" MaxHeapSize += " + (mebibytes << 20) + " ");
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
    for (String file : List.of("jvm.options", "locale.sh")) {
      Files.copy(SUBMIT.resolve(file), submit.resolve(file));
    }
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

  /** Every executor fetches it. It must still hold OpenCL's bindings and the report's charts. */
  @Test
  void theApplicationJarIsUnderTenMegabytes() throws IOException {
    Path path = SUBMIT.resolve("target/topoflock.jar");
    assertThat(Files.size(path)).isLessThan(10_000_000);
    try (ZipFile jar = new ZipFile(path.toFile())) {
      assertThat(jar.stream().map(ZipEntry::getName))
          .contains(
              "linux/x64/org/lwjgl/liblwjgl.so",
              "linux/arm64/org/lwjgl/liblwjgl.so",
              "macos/x64/org/lwjgl/liblwjgl.dylib",
              "macos/arm64/org/lwjgl/liblwjgl.dylib",
              "windows/x64/org/lwjgl/lwjgl.dll")
          .anyMatch(name -> name.endsWith("/dist/echarts.min.js"));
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

    assertThat(reply.output()).contains("No event could be confirmed", "report.html");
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
