package org.topoflock.internal.cli;

import java.io.PrintWriter;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import org.topoflock.internal.bench.Benchmark;
import org.topoflock.internal.cli.options.EngineOptions;
import org.topoflock.internal.cli.options.OverrideOptions;
import org.topoflock.internal.cli.options.ThreadOptions;
import org.topoflock.internal.config.Configuration;
import org.topoflock.internal.design.Design;
import org.topoflock.model.Parameter;
import org.topoflock.model.Parameters;
import org.topoflock.simulation.Device;
import org.topoflock.simulation.EngineKind;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Spec;

@Command(
    name = "bench",
    description = "Measures the steady-state cost of a run: a single mill, unless --set says else.",
    footer = {
      "  topoflock bench --particles 1e5 --threads 2",
      "  topoflock bench --engine opencl",
      "  topoflock bench --particles 3e6 --set box-z=2 --set winding=2"
    })
final class BenchCommand implements Callable<Integer> {
  @Spec private CommandSpec command;
  @Mixin private EngineOptions engine = new EngineOptions();
  @Mixin private OverrideOptions overrides = new OverrideOptions();

  @Option(names = "--particles", paramLabel = "N", description = "The default is 1.5e6.")
  private int particles = 1_500_000;

  @Mixin private ThreadOptions threads = new ThreadOptions(1);

  @Option(
      names = "--seconds",
      paramLabel = "S",
      description = "How long to time the steps, after as long a warm-up. The default is 4.")
  private double seconds = 4;

  @Option(
      names = "--from",
      paramLabel = "TIME",
      description = "Simulates up to this time first, so that clusters can form.")
  private double from;

  @Override
  public Integer call() {
    int threadCount = threads.count();
    require(seconds > 0 && seconds <= 3600, "--seconds must be above 0 and at most 3600");
    Parameters run = point();
    require(from >= 0 && run.stepAt(from) < 100_000_000, "--from must be within 1e8 steps of 0");
    Device device = engine.device();
    Duration budget = Duration.ofNanos((long) (2e9 * seconds));
    print(run, device, Benchmark.report(run, device, threadCount, budget, from));
    return Main.DONE;
  }

  private Parameters point() {
    List<String> settings = new ArrayList<>(List.of("particles=" + particles, "duration=0"));
    settings.addAll(overrides.values());
    Configuration configuration = Configuration.stored("", settings);
    Design design = Design.read(configuration);
    configuration.check();
    require(design.points().size() == 1, "bench times one point, so --set takes single values");
    return design.points().get(0);
  }

  private void print(Parameters run, Device device, Benchmark.Report report) {
    PrintWriter out = command.commandLine().getOut();
    Benchmark.Steps steps = report.steps();
    double every = run.get(Parameter.SAMPLE_EVERY);
    double between = steps.nanosPerStep() * every / run.timeStep();
    out.printf(Locale.ROOT, "engine      %s%n", device);
    out.printf(
        Locale.ROOT,
        "particles   %d, with %.1f neighbours each%n",
        run.particles(),
        run.meanNeighbours());
    out.printf(
        Locale.ROOT,
        "heap        %.1f bytes a particle%n",
        (double) report.heapBytes() / run.particles());
    out.printf(
        Locale.ROOT,
        "indicators  %.2f ms a sample, %.1f%% of a run sampled every %s%n",
        report.nanosPerSample() / 1e6,
        100 * report.nanosPerSample() / (report.nanosPerSample() + between),
        every);
    if (device.engine() == EngineKind.OPENCL) {
      out.printf(
          Locale.ROOT,
          "device      %.0f passes and %.0f bytes, in %.1f transfers, for each time unit%n",
          steps.passes(),
          steps.bytes(),
          steps.calls());
    }
    out.printf(
        Locale.ROOT,
        "%.1f ns/jump, %.3f ms/step, %.1f s a time unit%n",
        steps.nanosPerJump(),
        steps.nanosPerStep() / 1e6,
        steps.nanosPerStep() / 1e9 / run.timeStep());
  }

  private void require(boolean condition, String mistake) {
    if (!condition) {
      throw new ParameterException(command.commandLine(), mistake);
    }
  }
}
