package org.topoflock.internal.cli;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import org.topoflock.internal.bench.Benchmark;
import org.topoflock.internal.bench.StepProfile;
import org.topoflock.internal.bench.VectorCompilation;
import org.topoflock.internal.bench.WallCost;
import org.topoflock.internal.cli.options.EngineOptions;
import org.topoflock.internal.cli.options.OverrideOptions;
import org.topoflock.internal.cli.options.ThreadOptions;
import org.topoflock.internal.cli.terminal.Warnings;
import org.topoflock.internal.config.Configuration;
import org.topoflock.internal.design.Design;
import org.topoflock.internal.input.Messages;
import org.topoflock.model.Mesh;
import org.topoflock.model.Parameter;
import org.topoflock.model.Parameters;
import org.topoflock.simulation.Device;
import org.topoflock.simulation.DeviceUnavailableException;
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
      "  topoflock bench --engine opencl --particles 5e4 --runs 32",
      "  topoflock bench --profile",
      "  topoflock bench --set walls=xyz",
      "  topoflock bench --set solver=kinetic --set duration=10",
      "  topoflock bench --particles 3e6 --set box-z=2 --set winding=2"
    })
final class BenchCommand implements Callable<Integer> {
  private static final int MOST_RUNS = 1024;

  @Spec private CommandSpec command;
  @Mixin private EngineOptions engine = new EngineOptions();
  @Mixin private OverrideOptions overrides = new OverrideOptions();

  @Option(names = "--particles", paramLabel = "N", description = "The default is 1.5e6.")
  private int particles = 1_500_000;

  @Option(
      names = "--runs",
      paramLabel = "K",
      description = "Runs at once, as a sweep would have them. Times are then divided among all K.")
  private int runs = 1;

  @Option(
      names = "--threads",
      paramLabel = "T",
      description =
          "Threads for each run. Default: 1, or on an OpenCL device the cores divided by K.")
  private @Nullable Integer threads;

  @Option(
      names = "--seconds",
      paramLabel = "S",
      description =
          "How long to time the steps, after a warm-up at least as long. The default is 4.")
  private double seconds = 4;

  @Option(
      names = "--from",
      paramLabel = "TIME",
      description = "Simulates up to this time first, so that clusters can form.")
  private double from;

  @Option(
      names = "--profile",
      description = "Also say where the time goes, on an OpenCL device and on the host.")
  private boolean profile;

  @Override
  public Integer call() {
    int threadCount = threads == null ? 1 : ThreadOptions.checked(threads);
    require(seconds > 0 && seconds <= 3600, "--seconds must be above 0 and at most 3600");
    require(runs >= 1 && runs <= MOST_RUNS, "--runs must be between 1 and " + MOST_RUNS);
    Parameters run = point();
    if (!run.hasParticles()) {
      timeWhole(run, threadCount);
      return Main.DONE;
    }
    require(from >= 0 && run.stepAt(from) < 100_000_000, "--from must be within 1e8 steps of 0");
    Device device = engine.device();
    boolean openCl = device.engine() == EngineKind.OPENCL;
    require(
        openCl || !profile,
        "--profile times an OpenCL device: choose one with --device or --engine opencl");
    if (openCl && threads == null) {
      // As in a sweep, a device's runs share the cores for their samples.
      threadCount = Math.max(1, Runtime.getRuntime().availableProcessors() / runs);
    }
    Duration budget = Duration.ofNanos((long) (2e9 * seconds));
    EngineOptions.requireRoom(device, run, run.hasWalls() ? 2 * runs : runs);
    Benchmark.Report report = Benchmark.report(run, device, runs, threadCount, budget, from);
    print(run, device, report);
    if (openCl) {
      printDevice(run, device, report.steps(), budget);
    }
    if (run.hasWalls()) {
      WallCost cost = WallCost.of(run, device, runs, threadCount, budget);
      line(
          "walls       %.2f times the cost of a periodic gas with as many neighbours (quartiles %.2f, %.2f)",
          cost.ratio(), cost.lowerQuartile(), cost.upperQuartile());
    }
    if (profile) {
      ProfileText.of(profileOf(run, device, threadCount, report.steps()), device, threadCount)
          .forEach(command.commandLine().getOut()::println);
    }
    line(
        "%.1f ns/jump, %.3f ms/step, %.1f s a time unit",
        report.steps().nanosPerJump(),
        report.steps().nanosPerStep() / 1e6,
        report.steps().nanosPerStep() / 1e9 / run.timeStep());
    VectorCompilation.warning().ifPresent(Warnings.of(command));
    return Main.DONE;
  }

  /** A run at N = ∞ has no steady state, since its mesh follows the solution. */
  private void timeWhole(Parameters run, int threadCount) {
    require(run.duration() > 0, "bench times this solver to its end, so give --set duration=T");
    require(
        runs == 1 && from == 0 && !profile, "--runs, --from and --profile are for particles alone");
    Device any = Device.choose(EngineKind.REFERENCE);
    EngineOptions.requireRoom(any, run, 1);
    Benchmark.Whole whole = Benchmark.whole(run, any, threadCount);
    Mesh mesh = whole.finest();
    line("mesh        up to %d × %d × %d cells", mesh.alongX(), mesh.alongY(), mesh.alongZ());
    line("heap        %d MB at the end", whole.heapBytes() / 1_000_000);
    line("%.1f s to t = %s", whole.nanos() / 1e9, whole.time());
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

  /** Whole sampling intervals, which are shortened only if one would take minutes. */
  private StepProfile profileOf(
      Parameters run, Device device, int threadCount, Benchmark.Steps steps) {
    double stepsASecond = 1e9 / steps.nanosPerStep() / runs;
    double wanted = run.get(Parameter.SAMPLE_EVERY) / run.timeStep();
    int interval = (int) Math.max(1, Math.round(Math.min(wanted, 60 * stepsASecond)));
    long intervals = Math.max(1, Math.round(seconds * stepsASecond / interval));
    return StepProfile.of(run, device, runs, threadCount, from, interval, intervals);
  }

  private void print(Parameters run, Device device, Benchmark.Report report) {
    double every = run.get(Parameter.SAMPLE_EVERY);
    double between = report.steps().nanosPerStep() * every / run.timeStep();
    line("engine      %s", device);
    line(
        "particles   %d, with %.1f neighbours each%s",
        run.particles(), run.meanNeighbours(), runs > 1 ? ", in each of " + runs + " runs" : "");
    line(
        "heap        %.1f bytes a particle%s",
        (double) report.heapBytes() / run.particles(),
        device.engine() == EngineKind.OPENCL
            ? ", and about " + device.memoryBytes(run) / run.particles() + " outside it"
            : "");
    line(
        "indicators  %.2f ms a sample, %.1f%% of a run sampled every %s",
        report.nanosPerSample() / 1e6,
        100 * report.nanosPerSample() / (report.nanosPerSample() + between),
        every);
  }

  private void printDevice(Parameters run, Device device, Benchmark.Steps steps, Duration budget) {
    Benchmark.Traffic traffic = steps.traffic();
    line(
        "device      %.0f passes and %.0f bytes, in %.1f transfers, for each time unit",
        traffic.passes(), traffic.bytes(), traffic.fetches());
    line("launches    %.0f for each run's time unit", traffic.launches());
    line("host waits  %.1f for each run's time unit", traffic.waits());
    line(
        "work items  %.0f a launch, and %.0f in a run's neighbour phase",
        steps.workItems(), steps.neighbourWorkItems());
    line(
        "batch       a sweep would give it up to %s at once",
        Messages.count(device.runsAtOnce(run), "such run"));
    try {
      Device cores = Device.choose(EngineKind.SIMD);
      double core = Benchmark.report(run, cores, 1, 1, budget, from).steps().nanosPerJump();
      line(
          "worth       %.1f cores of simd, which takes %.1f ns a jump on one",
          core / steps.nanosPerJump(), core);
    } catch (DeviceUnavailableException e) {
      line("worth       unknown. %s", String.valueOf(e.getMessage()));
    }
  }

  @SuppressWarnings("AnnotateFormatMethod")
  private void line(String format, Object... values) {
    command.commandLine().getOut().printf(Locale.ROOT, format, values).println();
  }

  private void require(boolean condition, String mistake) {
    if (!condition) {
      throw new ParameterException(command.commandLine(), mistake);
    }
  }
}
