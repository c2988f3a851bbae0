package org.topoflock.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.topoflock.internal.cli.Child.SUBMIT;

import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse.BodyHandlers;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.topoflock.internal.store.Store;

/** The scripts for a Spark that the site installed, or that a user starts by hand. */
@Tag("spark")
@Tag("process")
class SiteSparkIT {
  private static final Path SPARK_SUBMIT = SUBMIT.resolve("cluster/spark-submit.sh");

  @TempDir Path folder;

  @Test
  void sparkFourPointZeroSweepsResumesAndAnalyses() throws Exception {
    GatedSweep sweep = GatedSweep.in(folder);
    Store store = Store.create(folder.resolve("results/a").toString());
    Map<String, String> site =
        Map.of(
            "SPARK_HOME",
            SUBMIT.resolveSibling("cluster-tests/spark-4.0/target").toString(),
            "TOPOFLOCK_JAVA_OPTS",
            Child.VERIFYING_JVM);
    Object[] command = {
      SPARK_SUBMIT,
      "--master=local[2]",
      "--driver-memory=900m",
      "--",
      "sweep",
      GatedSweep.CONF,
      "--jar",
      GatedSweep.JAR,
      "--engine=simd",
      "--set=snapshots.every=0.5"
    };

    try (Child driver = Child.start(folder, site, command)) {
      driver.await(() -> sweep.isPast(store, 0));
      assertThat(driver.process().info().arguments().orElseThrow()).contains("-Xmx900m");
      driver.process().destroy();
      driver.finish();
    }
    assertThat(sweep.savedTime(store)).isPositive();
    sweep.release();
    assertThat(Child.run(folder, site, command).output()).contains("report.html");

    String log = "logs/" + store.folder().list("logs").get(0).name();
    assertThat(store.folder().readText(log).orElseThrow()).contains("Running Spark version 4.0.");
    sweep.assertEqualToEmbedded(store);
  }

  @Test
  void onSparkThreeTheScriptAndTheProgramSayWhatIsNeeded() throws Exception {
    Path jars = Files.createDirectory(folder.resolve("jars"));
    Files.createFile(jars.resolve("spark-core_2.12-3.5.1.jar"));
    Files.writeString(folder.resolve("spark-version-info.properties"), "version=3.5.1");

    assertThat(
            Child.run(folder, Map.of("SPARK_HOME", "" + folder), SPARK_SUBMIT, "--", "sweep", "a")
                .refusal())
        .contains("needs Spark 4.0 or later", "3.5.1");
    assertThat(
            Child.run(
                    folder,
                    Map.of(),
                    Path.of(System.getProperty("java.home"), "bin/java"),
                    "-Dspark.submit.deployMode=client",
                    "-cp",
                    folder + ":" + SUBMIT.resolve("target/topoflock.jar"),
                    Main.class.getName(),
                    "sweep",
                    "a")
                .refusal())
        .contains("needs Spark 4.0 or later", "this is Spark 3.5.1");
  }

  @Test
  void theWebPagesOfAMasterAndAWorkerRefuseEveryone() throws Exception {
    Path script = SUBMIT.resolve("cluster/spark-class.sh");
    String deploy = "org.apache.spark.deploy.";
    try (Child master =
            Child.start(folder, Map.of(), script, deploy + "master.Master", "-h", "localhost");
        Child worker =
            Child.start(
                folder,
                Map.of(),
                script,
                deploy + "worker.Worker",
                "-d",
                folder,
                "spark://localhost:7077")) {
      master.await(() -> Child.read(master.err()).contains("Bound MasterWebUI"));
      worker.await(() -> Child.read(worker.err()).contains("Bound WorkerWebUI"));
      master.await(() -> Child.read(master.err()).contains("Registering worker"));

      for (String page : List.of("8080/", "8080/json/", "8080/app/kill/", "8081/", "8081/log/")) {
        HttpRequest request =
            HttpRequest.newBuilder(URI.create("http://127.0.0.1:" + page)).build();
        assertThat(HttpClient.newHttpClient().send(request, BodyHandlers.discarding()).statusCode())
            .as(page)
            .isEqualTo(403);
      }
    }
  }
}
