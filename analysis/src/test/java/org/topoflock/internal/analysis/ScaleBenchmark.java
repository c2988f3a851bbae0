package org.topoflock.internal.analysis;

import static org.assertj.core.api.Assertions.assertThat;

import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.topoflock.internal.design.Run;
import org.topoflock.internal.ensemble.AnalysisSettings;
import org.topoflock.internal.outcome.RecordedRun;
import org.topoflock.internal.store.Store;
import org.topoflock.internal.store.runs.RunFiles;
import org.topoflock.model.Parameter;
import org.topoflock.model.Parameters;
import org.topoflock.model.RollCurve;
import org.topoflock.model.Sample;
import org.topoflock.model.TwistMode;
import org.topoflock.simulation.EngineKind;

/**
 * Times the analysis of 1,000 and of 10,000 runs of 200 samples, each in a new JVM with two cores
 * and 2 GB. The build does not run it; docs/analysis.md gives the command.
 */
final class ScaleBenchmark {
  private static final int POINTS = 100;
  private static final int SAMPLES = 200;
  private static final int OUTLINE_POINTS = 32;
  private static final List<RecordedRun> MODELS =
      List.of("double-mill", "double-helix", "opposite-mills", "rough-mill").stream()
          .map(RecordedRun::named)
          .toList();

  /** The stores stay in target/, so that a second measurement need not write them again. */
  @Test
  void writeStores() {
    store(1000);
    store(10_000);
  }

  @Test
  void analyse() throws Exception {
    for (int runs : new int[] {1000, 10_000}) {
      Store store = store(runs);
      List<String> command = new ArrayList<>();
      command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
      command.addAll(ManagementFactory.getRuntimeMXBean().getInputArguments());
      command.addAll(List.of("-Xmx2g", "-XX:ActiveProcessorCount=2"));
      command.addAll(List.of("-cp", System.getProperty("java.class.path")));
      command.addAll(List.of(ScaleBenchmark.class.getName(), store.location()));
      long start = System.nanoTime();
      Fixtures.execute(Path.of(store.location()), command);
      System.out.printf(
          "%d runs: %.1f s, report %.1f MB%n",
          runs,
          (System.nanoTime() - start) / 1e9,
          Files.size(Path.of(store.folder().locate("analysis/report.html"))) / 1e6);
      assertThat(Fixtures.table(store, "outcomes")).hasSize(runs);
    }
  }

  public static void main(String[] arguments) {
    Analysis.run(
        Fixtures.spark(), Store.open(arguments[0]), AnalysisSettings.DEFAULT, System.err::println);
    System.exit(0);
  }

  private static Store store(int runs) {
    Store store = Store.create("target/scale-" + runs);
    IntStream.range(0, runs)
        .parallel()
        .forEach(
            i -> {
              Parameters point =
                  MODELS.get(0).parameters().toBuilder()
                      .set(Parameter.KAPPA, 5 + i % 10)
                      .set(Parameter.PARTICLES, 50_000 * (1 + i % POINTS / 10))
                      .set(Parameter.DURATION, (SAMPLES - 1) / 10.0)
                      .build();
              Run run = new Run(point, 1 + i / POINTS);
              if (store.folder().entry("runs/" + RunFiles.nameOf(run.id())).isEmpty()) {
                Fixtures.publish(store, run, EngineKind.SIMD, series(new SplittableRandom(i)));
              }
            });
    return store;
  }

  /**
   * A real series at a random pace, with outlines and all four modes so that its file is full size.
   */
  private static List<Sample> series(SplittableRandom random) {
    double pace = 0.5 + random.nextDouble();
    List<Sample> model = MODELS.get(random.nextInt(MODELS.size())).samples();
    List<Sample> samples = new ArrayList<>();
    for (int i = 0; i < SAMPLES; i++) {
      Sample s = model.get(Math.min(model.size() - 1, (int) (i * pace)));
      List<TwistMode> modes = new ArrayList<>(s.modes());
      while (modes.size() < Sample.MODES) {
        modes.add(
            new TwistMode(4, random.nextInt(4), 4, random.nextDouble() / 100, random.nextDouble()));
      }
      samples.add(
          new Sample(
              i / 10.0,
              s.gop(),
              s.yaw(),
              s.pitch(),
              s.polarization(),
              outlined(s.rollX(), random),
              outlined(s.rollY(), random),
              outlined(s.rollZ(), random),
              modes));
    }
    return samples;
  }

  private static RollCurve outlined(RollCurve curve, SplittableRandom random) {
    float[] outline = new float[OUTLINE_POINTS];
    for (int i = 0; i < outline.length; i++) {
      outline[i] = random.nextInt(-1000, 1000) / 1000f;
    }
    return new RollCurve(
        curve.centreDistance(), curve.meanRadius(), curve.winding(), outline, outline);
  }
}
