package org.topoflock.internal.cli;

import java.io.BufferedWriter;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.OutputStreamWriter;
import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;
import java.util.List;
import org.topoflock.internal.cli.options.Converters;
import org.topoflock.internal.cli.terminal.Terminal;
import org.topoflock.internal.input.BadInputException;
import org.topoflock.internal.spark.SiteSpark;
import org.topoflock.internal.store.runs.Release;
import org.topoflock.simulation.EngineKind;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.HelpCommand;
import picocli.CommandLine.IVersionProvider;
import picocli.CommandLine.ScopeType;

/** The {@code topoflock} program. */
@Command(
    name = "topoflock",
    description = "Sweeps of the body-alignment model, from parameters to tables.",
    mixinStandardHelpOptions = true,
    versionProvider = Main.Version.class,
    scope = ScopeType.INHERIT,
    sortOptions = false,
    synopsisSubcommandLabel = "COMMAND",
    commandListHeading = "%nCommands:%n",
    footerHeading = "%nExamples:%n",
    footer = {
      "  topoflock plan conf/quickstart.conf",
      "  topoflock sweep conf/quickstart.conf",
      "  topoflock sweep --help",
      "",
      "Exit status: 0 done, 1 runs or the job failed, 2 bad input."
    })
public final class Main {
  static final int DONE = 0;
  static final int FAILED = 1;
  static final int BAD_INPUT = 2;

  /** The subcommands, in the order in which the help lists them. */
  static final List<Class<?>> COMMANDS =
      List.of(
          SweepCommand.class,
          AnalyzeCommand.class,
          PlanCommand.class,
          RunCommand.class,
          StatusCommand.class,
          MergeCommand.class,
          RemoveCommand.class,
          ViewCommand.class,
          ReplayCommand.class,
          ExportCommand.class,
          TheoryCommand.class,
          StabilityCommand.class,
          DevicesCommand.class,
          BenchCommand.class,
          CompletionCommand.class,
          HelpCommand.class);

  private Main() {}

  public static void main(String[] arguments) {
    Terminal.reclaimStandardError();
    // Drawing must not look for the display that DISPLAY names, which may be gone.
    System.setProperty("java.awt.headless", "true");
    // Picocli would search every jar of Spark for Groovy, and load converters that no option needs.
    System.setProperty("picocli.disable.closures", "true");
    System.setProperty("picocli.converters.excludes", "java\\.(sql|time|net)\\..*");
    int status = execute(writer(FileDescriptor.out), writer(FileDescriptor.err), arguments);
    if (!SiteSpark.inYarnContainer()) {
      System.exit(status);
    }
    // YARN takes any exit for a failure. It goes by whether this method returns or throws.
    if (status != DONE) {
      throw new IllegalStateException(
          "topoflock ended with status " + status + "; the driver's stderr says why");
    }
  }

  /** Runs one command, and returns its exit status. */
  static int execute(PrintWriter out, PrintWriter err, String... arguments) {
    CommandLine line =
        withCommands(arguments)
            .setOut(out)
            .setErr(err)
            .setExpandAtFiles(false)
            .setCaseInsensitiveEnumValuesAllowed(true)
            .registerConverter(EngineKind.class, Converters::engine)
            .registerConverter(Double.class, Converters::number)
            .registerConverter(double.class, Converters::number)
            .registerConverter(Integer.class, Converters::wholeNumber)
            .registerConverter(int.class, Converters::wholeNumber)
            .setParameterExceptionHandler((mistake, given) -> ErrorReport.usage(mistake, err))
            .setExecutionExceptionHandler(
                (failure, at, parsed) -> ErrorReport.report(failure, err));
    int status;
    // Restore the class loader afterwards, since --jar replaces it on this thread.
    ClassLoader classes = Thread.currentThread().getContextClassLoader();
    try {
      SiteSpark.requireSupported();
      status = line.execute(arguments);
    } catch (BadInputException | OutOfMemoryError e) {
      status = ErrorReport.report(e, err);
    } finally {
      Thread.currentThread().setContextClassLoader(classes);
    }
    // A reader such as head closes its pipe when it has seen enough, which is no failure.
    if (out.checkError() && status == DONE && !Terminal.outputIsAPipe()) {
      err.println("error: standard output was closed or is full, so the output is incomplete");
      status = FAILED;
    }
    err.flush();
    return status;
  }

  /**
   * Builds the parser. Reading annotations is slow, so if the arguments name a command, only that
   * one is added.
   */
  private static CommandLine withCommands(String... arguments) {
    CommandLine root = new CommandLine(new Main());
    String first = arguments.length == 0 ? "" : arguments[0];
    for (Class<?> command : COMMANDS) {
      if (command != HelpCommand.class
          && command != CompletionCommand.class
          && command.getAnnotation(Command.class).name().equals(first)) {
        return root.addSubcommand(command);
      }
    }
    COMMANDS.forEach(root::addSubcommand);
    return root;
  }

  /**
   * A UTF-8 writer, whatever the locale. It bypasses System.out, which would hide write failures.
   */
  private static PrintWriter writer(FileDescriptor stream) {
    return new PrintWriter(
        new BufferedWriter(
            new OutputStreamWriter(new FileOutputStream(stream), StandardCharsets.UTF_8)),
        true);
  }

  static final class Version implements IVersionProvider {
    @Override
    public String[] getVersion() {
      return new String[] {"topoflock " + Release.VERSION};
    }
  }
}
