package org.topoflock.internal.analysis;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.topoflock.internal.design.Run;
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
 * Times {@code analyze} through the launcher, with a 2 GB heap. The build does not run it;
 * docs/analysis.md gives the commands. Its stores stay in target/ for the next measurement.
 */
final class ScaleBenchmark {
  private static final int POINTS = 100;
  private static final String LAUNCHER = Path.of("../submit/topoflock").toAbsolutePath().toString();
  private static final int OUTLINE_POINTS = 32;
  private static final List<RecordedRun> MODELS =
      List.of("double-mill", "double-helix", "opposite-mills", "rough-mill").stream()
          .map(RecordedRun::named)
          .toList();

  @Test
  void growth() throws Exception {
    for (int runs : new int[] {10_000, 100_000}) {
      Store store = store(runs, 50, /* lopsided= */ true);
      store.folder().delete("analysis/series.csv");
      System.out.printf("%d runs: %.1f s%n", runs, seconds(store, 1));
      assertThat(Fixtures.table(store, "persistence")).extracting("runs").contains("" + runs / 2);
    }
  }

  @Test
  void otherThresholds() throws Exception {
    Store store = store(10_000, 200, /* lopsided= */ false);
    store.folder().delete("analysis/series.csv");
    for (int round = 0; round <= 5; round++) {
      double dwell = 1 + round / 10.0;
      System.out.printf("%s: %.1f s%n", round == 0 ? "first" : "again", seconds(store, dwell));
    }
    assertThat(Fixtures.table(store, "outcomes")).hasSize(10_000);
  }

  private static double seconds(Store store, double dwell) throws Exception {
    Fixtures.execute(Path.of("target"), List.of(LAUNCHER, "--version"));
    long start = System.nanoTime();
    Fixtures.execute(
        Path.of("target"),
        List.of(
            "env",
            "TOPOFLOCK_JAVA_OPTS=-Xmx2g",
            LAUNCHER,
            "analyze",
            store.location(),
            "--set",
            "analysis.dwell=" + dwell));
    return (System.nanoTime() - start) / 1e9;
  }

  /** A lopsided store has half of its runs at one point. */
  private static Store store(int runs, int samples, boolean lopsided) {
    Store store = Store.create("target/scale-" + runs + "x" + samples);
    IntStream.range(0, runs)
        .parallel()
        .forEach(
            i -> {
              int place = !lopsided ? i % POINTS : i % 2 == 0 ? 0 : 1 + i / 2 % (POINTS - 1);
              Parameters point =
                  MODELS.get(0).parameters().toBuilder()
                      .set(Parameter.KAPPA, 5 + place % 10)
                      .set(Parameter.PARTICLES, 50_000 * (1 + place / 10))
                      .set(Parameter.DURATION, (samples - 1) / 10.0)
                      .build();
              Run run = new Run(point, 1 + i);
              if (store.folder().entry("runs/" + RunFiles.nameOf(run.id())).isEmpty()) {
                Fixtures.publish(
                    store, run, EngineKind.SIMD, series(new SplittableRandom(i), samples));
              }
            });
    return store;
  }

  /**
   * A real series at a random pace, with outlines and all four modes so that its file is full size.
   */
  private static List<Sample> series(SplittableRandom random, int count) {
    double pace = (0.5 + random.nextDouble()) * 200 / count;
    List<Sample> model = MODELS.get(random.nextInt(MODELS.size())).samples();
    List<Sample> samples = new ArrayList<>();
    for (int i = 0; i < count; i++) {
      Sample s = model.get(Math.min(model.size() - 1, (int) (i * pace)));
      List<TwistMode> modes = new ArrayList<>(s.modes().subList(0, 2));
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
