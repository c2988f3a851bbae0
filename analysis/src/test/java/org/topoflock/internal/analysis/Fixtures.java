package org.topoflock.internal.analysis;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.StringReader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;
import org.apache.spark.api.java.JavaSparkContext;
import org.topoflock.internal.design.Run;
import org.topoflock.internal.ensemble.AnalysisSettings;
import org.topoflock.internal.spark.SparkOptions;
import org.topoflock.internal.store.Store;
import org.topoflock.internal.store.runs.Provenance;
import org.topoflock.internal.store.runs.Release;
import org.topoflock.internal.store.runs.StoredRun;
import org.topoflock.model.Sample;
import org.topoflock.simulation.Arithmetic;
import org.topoflock.simulation.EngineKind;

/** What the tests of whole stores share. */
public final class Fixtures {
  private Fixtures() {}

  /** The one context of this JVM. */
  public static JavaSparkContext spark() {
    return new SparkOptions(Optional.of("local[2]"), Map.of()).start(Path.of("target/spark.log"));
  }

  public static void publish(Store store, Run run, EngineKind engine, List<Sample> samples) {
    store
        .runs()
        .publish(
            new StoredRun(
                run,
                new Provenance(
                    engine,
                    engine == EngineKind.REFERENCE ? Arithmetic.DOUBLE : Arithmetic.PORTABLE,
                    "constructed",
                    Release.VERSION,
                    1),
                samples));
  }

  /** Analyses a whole store into its own folder, and returns what a terminal would show. */
  public static String analyse(Store store, AnalysisSettings settings, Consumer<String> warnings) {
    Destination whole = new Destination(Scope.WHOLE_STORE, Scope.WHOLE_STORE.folderIn(store));
    return new Analysis(spark(), store, settings, whole).write(warnings);
  }

  /** The rows of one of the CSV files of an analysis. */
  public static List<Map<String, String>> table(Store store, String name) throws IOException {
    String text = store.folder().readText("analysis/" + name + ".csv").orElseThrow();
    try (CSVParser parser =
        CSVFormat.DEFAULT.builder().setHeader().get().parse(new StringReader(text))) {
      return parser.stream().map(CSVRecord::toMap).toList();
    }
  }

  /** Runs a program that must succeed, and returns its standard output. */
  public static String execute(Path folder, List<String> command)
      throws IOException, InterruptedException {
    Path out = Files.createTempFile(folder, "out", ".txt");
    Path err = Files.createTempFile(folder, "err", ".txt");
    Process process =
        new ProcessBuilder(command)
            .directory(folder.toFile())
            .redirectOutput(out.toFile())
            .redirectError(err.toFile())
            .start();
    try {
      assertThat(process.waitFor(10, TimeUnit.MINUTES)).as("%s ends", command).isTrue();
    } finally {
      process.destroyForcibly();
    }
    String output = new String(Files.readAllBytes(out), UTF_8);
    assertThat(process.exitValue()).as("%s%n%s%s", command, output, Files.readString(err)).isZero();
    return output;
  }
}
