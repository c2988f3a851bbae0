package org.topoflock.internal.cli.slurm;

import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import org.topoflock.internal.input.BadInputException;
import org.topoflock.internal.input.Installation;
import org.topoflock.internal.store.Store;
import org.topoflock.internal.study.Study;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParseResult;
import picocli.CommandLine.Spec;

/** The options with which {@code sweep} submits itself to Slurm. */
public final class SlurmOptions {
  private static final Set<String> NOT_FOR_THE_JOB = Set.of("--slurm", "--dry-run", "--out");

  /** The settings whose values Spark hides in its own log. */
  private static final Pattern SECRET = Pattern.compile("(?i)secret|password|token|access[.]?key");

  @Spec(Spec.Target.MIXEE)
  private CommandSpec command;

  @Option(
      names = "--slurm",
      description = "Submit the sweep as a Slurm job, which queues itself again until it is done.")
  private boolean slurm;

  @Option(names = "--dry-run", description = "With --slurm: print the job's script, and stop.")
  private boolean dryRun;

  public boolean submits() {
    return slurm;
  }

  /** Throws if the options do not go together. */
  public void check(List<String> sbatchOptions) {
    if (!slurm && dryRun) {
      throw new BadInputException("--dry-run goes with --slurm. To check a sweep, use plan.");
    }
    if (!slurm && !sbatchOptions.isEmpty()) {
      throw new BadInputException(
          "sweep takes one configuration, and sbatch's options only with --slurm, so not "
              + sbatchOptions.get(0));
    }
    if (slurm) {
      Map<String, String> settings = parsed().matchedOptionValue("--spark-conf", Map.of());
      if (parsed().hasMatchedOption("--master") || settings.containsKey("spark.master")) {
        throw new BadInputException("--slurm runs Spark inside the job, so it takes no master");
      }
      settings.forEach(SlurmOptions::requirePrivate);
    }
  }

  /** Submits the job or prints its script, and returns the exit status. */
  public int submit(Study study, String store, List<String> sbatchOptions) {
    String conf = parsed().matchedPositional(0).originalStringValues().get(0);
    if (study.source().file().isEmpty() || conf.matches("/dev/(stdin|fd/.*)")) {
      throw new BadInputException(
          "The job cannot read " + conf + ". Put the configuration in a file.");
    }
    JobScript script =
        new JobScript(
            study.stem(),
            new SbatchOptions(sbatchOptions),
            Path.of("").toAbsolutePath(),
            Installation.folder(),
            sweepArguments(conf, store));
    PrintWriter out = command.commandLine().getOut();
    if (dryRun) {
      out.print(script.text());
      out.flush();
      return 0;
    }
    // A store that cannot be written is better found now than after hours in the queue.
    Store.create(store).requireWritable();
    return new Sbatch(out, command.commandLine().getErr()).submit(script, store);
  }

  private List<String> sweepArguments(String conf, String store) {
    List<String> arguments = new ArrayList<>(List.of(conf.startsWith("-") ? "./" + conf : conf));
    arguments.add("--out=" + store);
    for (OptionSpec option : parsed().matchedOptionsSet()) {
      String name = option.longestName();
      if (NOT_FOR_THE_JOB.contains(name)) {
        continue;
      }
      if (option.arity().max() == 0) {
        arguments.addAll(Boolean.TRUE.equals(option.getValue()) ? List.of(name) : List.of());
      } else {
        option.originalStringValues().forEach(value -> arguments.add(name + "=" + value));
      }
    }
    return arguments;
  }

  private ParseResult parsed() {
    return command.commandLine().getParseResult();
  }

  private static void requirePrivate(String key, String value) {
    if (SECRET.matcher(key).find()) {
      throw new BadInputException(
          key
              + " would be in the job's command line, which other users can read. Put it in the"
              + " environment, or in a core-site.xml of your own in HADOOP_CONF_DIR.");
    }
    if (key.equals("spark.ui.enabled") && Boolean.parseBoolean(value)) {
      throw new BadInputException("Spark's UI would be open to the cluster's other users");
    }
  }
}
