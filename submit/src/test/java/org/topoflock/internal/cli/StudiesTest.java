package org.topoflock.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.topoflock.internal.cli.CommandRunner.topoflock;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.apache.spark.SparkException;
import org.apache.spark.scheduler.SparkListener;
import org.apache.spark.scheduler.SparkListenerStageSubmitted;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.topoflock.internal.cli.CommandRunner.Reply;
import org.topoflock.internal.store.files.StoreException;

/** Several configurations in one store. */
@Tag("slow")
@Tag("spark")
class StudiesTest {
  private CommandRunner runner;

  @BeforeEach
  void open(@TempDir Path folder) throws IOException {
    runner = new CommandRunner(folder);
    Files.createDirectories(folder.resolve("paper"));
    Files.createDirectories(folder.resolve("laptop"));
  }

  private Reply sweep(Path conf, Object... more) {
    return topoflock(
        Stream.concat(
                Stream.of("sweep", conf, "--out", runner.store(), "--engine", "reference"),
                Stream.of(more))
            .toArray());
  }

  private Reply table(String path) throws IOException {
    return new Reply(0, Files.readString(runner.store().resolve(path + ".csv")), "");
  }

  @Test
  void twoConfigurationsOfOneNameKeepTheirOwnTablesThresholdsAndPlans() throws IOException {
    Path paper =
        runner.write("paper/x.conf", CommandRunner.SMALL + "kappa = [5, 10]\nanalysis.dwell = 0.2");
    Path laptop =
        runner.write(
            "laptop/x.conf",
            "include \"../paper/x.conf\"\nkappa = [10, 20]\nduration = 0.8\nanalysis.dwell = 0.3");
    assertThat(sweep(paper).output()).contains("studies/x/report.html");
    String own = table("studies/x/outcomes").output();
    assertThat(sweep(laptop).err()).contains("Study: x-laptop, because");
    assertThat(table("studies/x-laptop/outcomes").column("kappa")).containsExactly("10.0", "20.0");
    assertThat(table("analysis/outcomes").column("kappa")).containsExactly("5.0", "10.0", "20.0");
    assertThat(runner.store().resolve("studies/x/settings.conf"))
        .content()
        .contains("study = \"x\"", "dwell = 0.2");
    assertThat(runner.store().resolve("analysis/settings.conf")).content().contains("dwell = 0.3");
    assertThat(runner.store().resolve("plans/x.csv")).content().contains(",5,");

    Files.delete(runner.store().resolve("studies/x/outcomes.csv"));
    topoflock("analyze", runner.store(), "--study", paper).output();
    assertThat(table("studies/x/outcomes").output())
        .as("though the store now holds a run longer")
        .isEqualTo(own);

    runner.write("laptop/x.conf", CommandRunner.SMALL);
    assertThat(sweep(laptop, "--no-analysis").err())
        .as("an edit keeps the name")
        .contains("Study: x-laptop,");
    assertThat(topoflock("analyze", runner.store(), "--study", paper, "--set", "kappa=7").refusal())
        .contains("no run of the study x", "kappa=5");
  }

  /**
   * Counts how often an analysis reads the runs. Spark names a job after the line that starts it.
   */
  public static final class Scans extends SparkListener {
    private static final AtomicInteger COUNT = new AtomicInteger();

    @Override
    public void onStageSubmitted(SparkListenerStageSubmitted stage) {
      if (stage.stageInfo().name().startsWith("collect at RunScan")) {
        COUNT.incrementAndGet();
      }
    }
  }

  @Test
  void aStudyThatIsTheWholeStoreIsAnalysedOnceIntoBothFolders() throws IOException {
    Path conf = runner.write("a.conf", CommandRunner.SMALL + "seeds = 2\nanalysis.dwell = 0.1");
    sweep(conf, "--set=seeds=1").output();
    Scans.COUNT.set(0);
    sweep(conf, "--spark-conf", "spark.extraListeners=" + Scans.class.getName()).output();
    assertThat(Scans.COUNT).hasValue(1);

    assertIsAsIfAnalysedAlone("analysis");
    assertIsAsIfAnalysedAlone("studies/a", "--study", conf);
  }

  private void assertIsAsIfAnalysedAlone(String name, Object... options) throws IOException {
    Path swept =
        Files.move(runner.store().resolve(name), runner.folder().resolve(name.replace('/', '-')));
    topoflock(Stream.concat(Stream.of("analyze", runner.store()), Stream.of(options)).toArray())
        .output();
    Path alone = runner.store().resolve(name);
    assertThat(runner.files(swept).keySet()).isEqualTo(runner.files(alone).keySet());
    assertThat(runner.files(alone).keySet())
        .filteredOn(file -> file.toString().matches("\\w+\\.\\w+"))
        .hasSize(15 * 3 + 2)
        .allSatisfy(
            file -> assertThat(swept.resolve(file)).hasSameBinaryContentAs(alone.resolve(file)));
  }

  @Test
  void aSelectionWritesApartOrWhereItIsTold() throws IOException {
    sweep(
            runner.write("a.conf", CommandRunner.SMALL + "kappa = [5, 10, 20]\nseeds = 2"),
            "--no-analysis")
        .output();
    assertThat(topoflock("analyze", runner.store(), "--where", "kappa=7").refusal())
        .contains("kappa = 5, 10, 20");
    Map<Path, FileTime> before = runner.files(runner.store());
    Path elsewhere = runner.folder().resolve("tables");
    topoflock(
            "analyze",
            runner.store(),
            "--where",
            "kappa={from=6,to=30}",
            "--where",
            "seed=2",
            "--out",
            elsewhere)
        .output();
    assertThat(runner.files(runner.store())).isEqualTo(before);
    assertThat(table("../tables/outcomes").column("kappa")).containsExactly("10.0", "20.0");
    assertThat(elsewhere.resolve("settings.conf"))
        .content()
        .contains("\"kappa={from=6,to=30}\", \"seed=2\"");
    topoflock("analyze", runner.store(), "--where", "kappa=5").output();
    assertThat(table("selections/kappa=5/persistence").column("runs")).containsExactly("2");
    assertThat(runner.store().resolve("analysis")).doesNotExist();
  }

  /** A file in the folder's place stops root too, whom permissions would not. */
  @Test
  void whatTheUserCanMendGetsAMessage() throws IOException {
    sweep(runner.write("a.conf", CommandRunner.SMALL), "--no-analysis").output();
    Files.createFile(runner.store().resolve("analysis"));
    assertThat(topoflock("analyze", runner.store()).refusal()).contains("--out");
    Path mine = runner.write("series.csv", "mine");
    assertThat(topoflock("analyze", runner.store(), "--out", runner.folder()).refusal())
        .contains("might overwrite");
    assertThat(mine).hasContent("mine");
    Path run = runner.store().resolve("runs/0123456789abcdef.parquet");
    Files.createSymbolicLink(run, run);
    Path tables =
        Files.createDirectories(runner.folder().resolve("tables/outcomes.csv/full"))
            .resolve("../..");
    assertThat(topoflock("analyze", runner.store(), "--out", tables).err())
        .contains("error: Cannot list")
        .doesNotContain("\tat ");
    Files.delete(run);
    assertThat(topoflock("analyze", runner.store(), "--out", tables).err())
        .contains("error: Cannot write", "outcomes.csv")
        .doesNotContain("\tat ");
  }

  @Test
  void aFailureInATaskIsToldWithoutSparksWrapping() {
    StringWriter err = new StringWriter();
    ErrorReport.report(
        new SparkException("Job aborted", new StoreException("Cannot read runs/a")),
        new PrintWriter(err, true));
    ErrorReport.report(
        new SparkException("Job aborted", new OutOfMemoryError()), new PrintWriter(err, true));
    ErrorReport.report(
        new SparkException("Executor lost\nDriver stacktrace:"), new PrintWriter(err, true));
    assertThat(err.toString())
        .contains("error: Cannot read runs/a", "Raise -Xmx", "Spark gave up: Executor lost")
        .hasLineCount(3);
  }

  @Test
  void aFailedPointThatIsTakenOutNoLongerCounts() throws IOException {
    Path conf = runner.write("a.conf", CommandRunner.SMALL + "cases = [{}, {N = 2.5e8}]");
    assertThat(sweep(conf).status()).isOne();
    assertThat(table("studies/a/persistence").column("failed")).containsExactly("0", "1");
    sweep(runner.write("a.conf", CommandRunner.SMALL)).output();
    assertThat(table("analysis/persistence").column("failed")).containsExactly("0");
    assertThat(topoflock("status", runner.store()).output())
        .startsWith("1 done, 0 in progress, 0 failed, 0 to do");
  }
}
