package org.topoflock.internal.spark.slurm;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.ProcessBuilder.Redirect;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.spark.SparkConf$;
import org.apache.spark.SparkContext;
import org.apache.spark.scheduler.TaskSchedulerImpl;
import org.apache.spark.scheduler.cluster.CoarseGrainedSchedulerBackend;
import org.jspecify.annotations.Nullable;
import org.topoflock.internal.input.Installation;
import scala.Tuple2;

/** Runs one executor on each node, as one Slurm step that lasts as long as the driver. */
final class SlurmBackend extends CoarseGrainedSchedulerBackend {
  static final String SECRET = "spark.authenticate.secret";

  /** A little longer than an executor may take to save its runs. */
  private static final long STOPPING_SECONDS = 70;

  /** How the job's tasks were to share a node. {@code srun} would apply it to our one task. */
  private static final Pattern TASK_LAYOUT =
      Pattern.compile(
          "(SLURM|SRUN)_(NTASKS.*|NPROCS|.*_PER_TASK|CPUS_PER_GPU|GPUS|GPUS_PER_.*|GRES|.*_BIND.*|HINT)");

  private final TaskSchedulerImpl scheduler;
  private final Allocation allocation;
  private volatile @Nullable Process step;
  private volatile boolean stopping;

  SlurmBackend(TaskSchedulerImpl scheduler, SparkContext spark, Allocation allocation) {
    super(scheduler, spark.env().rpcEnv());
    this.scheduler = scheduler;
    this.allocation = allocation;
  }

  @Override
  public void start() {
    super.start();
    ProcessBuilder srun =
        new ProcessBuilder().redirectOutput(Redirect.INHERIT).redirectError(Redirect.INHERIT);
    Map<String, String> environment = srun.environment();
    environment.keySet().removeIf(TASK_LAYOUT.asMatchPredicate());
    for (Tuple2<String, String> variable : conf().getAllWithPrefix("spark.executorEnv.")) {
      environment.put(variable._1(), variable._2());
    }
    // Other users can read a process's command line, but not its environment.
    environment.put("_SPARK_AUTH_SECRET", conf().get(SECRET));
    environment.put("TOPOFLOCK_JAVA_OPTS", javaOptions());
    try {
      Process started = srun.command(command(gpuRequest(environment), nodeScript())).start();
      step = started;
      var unused = started.onExit().thenRun(this::failJobsIfAlone);
    } catch (IOException e) {
      throw new UncheckedIOException(e.getMessage(), e);
    }
  }

  @Override
  public String applicationId() {
    return "slurm-" + allocation.jobId();
  }

  @Override
  public boolean sufficientResourcesRegistered() {
    return totalRegisteredExecutors().get() >= allocation.nodes() || hasEnded();
  }

  /** Spark calls this for each new job, which would wait for ever if the step has ended. */
  @Override
  public void reviveOffers() {
    super.reviveOffers();
    failJobsIfAlone();
  }

  @Override
  public void stop() {
    stopping = true;
    Process started = step;
    try {
      if (started != null) {
        // The nodes stop at the end of their input, and so also if the driver is killed.
        started.getOutputStream().close();
        if (!started.waitFor(STOPPING_SECONDS, TimeUnit.SECONDS)) {
          started.destroy();
        }
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    } finally {
      super.stop();
    }
  }

  /** The first request for all the job's GPUs that Slurm grants a trial step, if any. */
  private List<String> gpuRequest(Map<String, String> environment) throws IOException {
    List<String> requests = JobGpus.requests(allocation);
    for (String request : requests) {
      ProcessBuilder trial =
          new ProcessBuilder(command(List.of(request), List.of("true")))
              .redirectOutput(Redirect.DISCARD)
              .redirectError(Redirect.DISCARD);
      trial.environment().keySet().retainAll(environment.keySet());
      Process started = trial.start();
      started.getOutputStream().close();
      if (started.onExit().join().exitValue() == 0) {
        return List.of(request);
      }
    }
    if (!requests.isEmpty()) {
      System.err.println(
          "warning: Slurm refuses a step with "
              + requests.get(0)
              + ", so some of the job's GPUs may idle. Ask for all of them with"
              + " --gpus or --gpus-per-node.");
    }
    return List.of();
  }

  private List<String> command(List<String> gpus, List<String> program) {
    List<String> srun =
        List.of(
            // A signal to the job's process group must miss srun, which would answer it with
            // SIGKILL.
            "setsid",
            "srun",
            "--job-name=executors",
            "--nodes=" + allocation.nodes(),
            "--ntasks=" + allocation.nodes(),
            "--ntasks-per-node=1",
            "--whole",
            "--cpu-bind=none",
            "--mpi=none",
            "--export=ALL",
            "--input=all",
            "--kill-on-bad-exit=0",
            "--wait=0");
    return Stream.of(srun, gpus, program).flatMap(List::stream).toList();
  }

  private List<String> nodeScript() {
    return List.of(
        Installation.folder().resolve("cluster/slurm-node.sh").toString(),
        "spark://" + ENDPOINT_NAME() + "@" + rpcEnv().address().hostPort(),
        applicationId(),
        conf().get("spark.executor.cores"));
  }

  private String javaOptions() {
    List<String> options = new ArrayList<>();
    for (Tuple2<String, String> setting : conf().getAll()) {
      // These are what an executor needs to reach the driver. The secret is not among them.
      if (SparkConf$.MODULE$.isExecutorStartupConf(setting._1())) {
        options.add("-D" + setting._1() + "=" + setting._2());
      }
    }
    if (conf().contains("spark.executor.memory")) {
      options.add("-Xmx" + conf().getSizeAsMb("spark.executor.memory") + "m");
    }
    options.add(conf().get("spark.executor.defaultJavaOptions", ""));
    options.add(conf().get("spark.executor.extraJavaOptions", ""));
    return String.join(" ", options);
  }

  private boolean hasEnded() {
    Process started = step;
    return started != null && !started.isAlive();
  }

  private void failJobsIfAlone() {
    if (hasEnded() && !stopping) {
      try {
        scheduler.error("the executors have ended on every node; the job's output says why");
      } catch (
          Exception noJobIsRunning) { // Scala throws checked exceptions without declaring them.
        // The next job finds out in reviveOffers.
      }
    }
  }
}
