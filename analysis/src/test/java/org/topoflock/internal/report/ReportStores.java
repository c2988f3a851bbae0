package org.topoflock.internal.report;

import static org.topoflock.internal.outcome.Story.flock;
import static org.topoflock.internal.outcome.Story.helix;
import static org.topoflock.internal.outcome.Story.mill;
import static org.topoflock.internal.outcome.Story.turmoil;

import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleFunction;
import org.topoflock.internal.analysis.Fixtures;
import org.topoflock.internal.design.Run;
import org.topoflock.internal.ensemble.AnalysisSettings;
import org.topoflock.internal.extension.AxisColumn;
import org.topoflock.internal.outcome.Story;
import org.topoflock.internal.store.Store;
import org.topoflock.internal.store.records.FailedRuns.Failure;
import org.topoflock.internal.store.runs.Observation;
import org.topoflock.internal.store.runs.ObservationFiles;
import org.topoflock.model.Parameter;
import org.topoflock.model.Parameters;
import org.topoflock.model.Sample;
import org.topoflock.simulation.EngineKind;

/** Constructed stores, and their reports. */
final class ReportStores {
  static final String MARKUP = "<img src=x onerror=alert(1)> & $1 {a|b} 100%";

  /** To a parser of HTML, the first opens a tag. The last is wider than a phone. */
  static final List<String> FORMULAS =
      List.of(
          "density=1+(x<y)*(z>0.5)",
          "roll=2*pi*z",
          "roll=2*pi*z+0.1*sin(2*pi*x)*cos(2*pi*y)+0.05*sin(4*pi*x)*cos(4*pi*y)+0.01*sin(6*pi*x)");

  private ReportStores() {}

  /**
   * Four mills at each of three κ and three N, to t = 15. As a rule, seeds 1 and 2 flock, seed 3
   * becomes a helix and seed 4 lasts. The exceptions, by κ and N/1000:
   *
   * <ul>
   *   <li>10, 50: a fifth run failed, and a sixth is missing.
   *   <li>20, 50: three become helices.
   *   <li>20, 100: three end between states.
   *   <li>20, 200: seed 1 stops early, at t = 9.
   *   <li>30, 50: all failed.
   *   <li>30, 100: seed 4 is a helix throughout.
   *   <li>30, 200: all last.
   * </ul>
   */
  static Path sweep(Path folder) {
    Store store = Store.create(folder.resolve("sweep").toString());
    List<Run> planned = new ArrayList<>();
    for (int kappa : new int[] {10, 20, 30}) {
      for (int thousands : new int[] {50, 100, 200}) {
        String place = kappa + ", " + thousands;
        for (int seed = 1; seed <= (place.equals("10, 50") ? 6 : 4); seed++) {
          Run run = new Run(point(kappa, thousands), seed);
          planned.add(run);
          if (seed == 5 || place.equals("30, 50")) {
            store.failures().record(new Failure(run, MARKUP, "host", Instant.EPOCH));
          } else if (seed < 5) {
            Fixtures.publish(store, run, EngineKind.SIMD, series(run, place));
          }
        }
      }
    }
    store.plans().record("plan", planned, /* earlyStop= */ true, List.of());
    return report(store);
  }

  static Parameters point(int kappa, int thousands) {
    return Parameters.builder()
        .set(Parameter.KAPPA, kappa)
        .set(Parameter.PARTICLES, 1000 * thousands)
        .set(Parameter.DURATION, 15)
        .build();
  }

  /**
   * A store whose name and path are markup. It has more points than a legend names, from {@link
   * #FORMULAS} at seven κ, and one mill. All are far from where the theory holds.
   */
  static Path wordy(Path folder) {
    Store store = Store.create(folder.resolve("<").resolve("script>").resolve(MARKUP).toString());
    Parameters coarse =
        Parameters.builder()
            .set(Parameter.PARTICLES, 500)
            .set(Parameter.RADIUS, 0.1)
            .set(Parameter.DURATION, 0.2)
            .set(Parameter.NU_DT, 1)
            .build();
    Fixtures.publish(store, new Run(coarse, 1), EngineKind.SIMD, new Story().through(0.2, mill(1)));
    for (String formula : FORMULAS) {
      for (int kappa = 10; kappa < 17; kappa++) {
        Parameters point =
            coarse.toBuilder()
                .field(formula)
                .set(Parameter.KAPPA, kappa)
                .set(Parameter.DURATION, 8)
                .build();
        List<Sample> series = new Story().until(kappa / 4.0, mill(1)).through(8, flock());
        Fixtures.publish(store, new Run(point, 1), EngineKind.SIMD, series);
      }
    }
    return report(store);
  }

  /**
   * Three mills at each of two κ, which flock at t = seed + κ/5. At seed s, {@code lift} is κ + s +
   * t, and the spectra at k = 2, 4 and 8 are (s + t) κ / k². The topology is empty around t = 2 but
   * for that very time, and has defects only in the last time unit of the mill.
   */
  static Store observed(Path folder) {
    Store store = Store.create(folder.resolve("Ann's $HOME").toString());
    for (int kappa : new int[] {10, 20}) {
      for (int seed = 1; seed <= 3; seed++) {
        Run run = new Run(point(kappa, 50), seed);
        double end = seed + kappa / 5.0;
        double s = seed;
        List<Sample> samples = new Story().until(end, mill(1)).through(15, flock());
        Fixtures.publish(store, run, EngineKind.SIMD, samples);
        observe(store, run, samples, "lift", List.of("lift"), t -> new double[] {kappa + s + t});
        observe(
            store,
            run,
            samples,
            "structure",
            AxisColumn.names("k", 3, "s_density"),
            t -> {
              double level = (s + t) * kappa;
              return new double[] {2, 4, 8, level / 4, level / 16, level / 64};
            });
        observe(
            store,
            run,
            samples,
            "topology",
            List.of("defects", "defect_length", "odd_x", "odd_y", "odd_z"),
            t -> {
              double known = Math.abs(t - 2) < 0.5 && t != 2 ? Double.NaN : 1;
              double defects = known * (t > end - 1 && t < end ? 4 : 0);
              return new double[] {
                defects, defects / 40, 0 * known, 0 * known, known * (t < end ? 1 : 0)
              };
            });
      }
    }
    report(store);
    return store;
  }

  private static void observe(
      Store store,
      Run run,
      List<Sample> samples,
      String name,
      List<String> columns,
      DoubleFunction<double[]> atTime) {
    List<double[]> rows =
        samples.stream().map(each -> Observation.row(each, atTime.apply(each.time()))).toList();
    store
        .observations()
        .writeFile(
            ObservationFiles.pathOf(name, run.id()),
            run.id(),
            new Observation(name, new Observation.Definition(columns, ""), rows));
  }

  private static List<Sample> series(Run run, String place) {
    long seed = run.seed();
    double particles = run.parameters().particles();
    double rate = -0.3048528 - 1e4 / particles - 30 * (seed - 2.5) / Math.sqrt(particles);
    var growing = Story.growing(mill(1, rate), 0.2 + 0.05 * seed);
    if (seed == 4 || place.equals("30, 200")) {
      return new Story().through(15, place.equals("30, 100") ? helix(1) : growing);
    }
    double end = 2 + 2.0 * seed;
    Story story = new Story().until(end, growing).until(end + 0.7, turmoil());
    return place.equals("20, 100")
        ? story.through(15, turmoil())
        : story.through(
            seed == 1 && place.equals("20, 200") ? 9 : 15,
            seed == 3 || place.equals("20, 50") ? helix(1) : flock());
  }

  private static Path report(Store store) {
    Fixtures.analyse(store, AnalysisSettings.DEFAULT, warning -> {});
    return Path.of(store.folder().locate("analysis/report.html"));
  }
}
