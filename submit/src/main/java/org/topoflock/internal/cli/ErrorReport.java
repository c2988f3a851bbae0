package org.topoflock.internal.cli;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.NoSuchFileException;
import java.util.List;
import org.topoflock.internal.input.BadInputException;
import org.topoflock.internal.store.files.StoreException;
import org.topoflock.internal.store.runs.UnsoundFileException;
import org.topoflock.internal.sweep.executor.SweepException;
import org.topoflock.simulation.DeviceUnavailableException;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ParseResult;
import picocli.CommandLine.UnmatchedArgumentException;

/** Tells the user what went wrong, and picks the exit status. Only a bug gets a stack trace. */
final class ErrorReport {
  private static final List<Class<?>> MENDABLE =
      List.of(
          BadInputException.class,
          StoreException.class,
          UnsoundFileException.class,
          IOException.class,
          OutOfMemoryError.class);

  private ErrorReport() {}

  static int usage(ParameterException mistake, PrintWriter err) {
    if (mistake.getMessage() != null && mistake.getMessage().startsWith("Missing required subc")) {
      mistake.getCommandLine().usage(err);
      return Main.BAD_INPUT;
    }
    err.println("error: " + mistake.getMessage());
    UnmatchedArgumentException.printSuggestions(mistake, err);
    ParseResult parsed = mistake.getCommandLine().getParseResult();
    if (mistake instanceof UnmatchedArgumentException
        && parsed != null
        && parsed.originalArgs().contains("--slurm")) {
      err.println("Options for sbatch go last, after --, as in: --slurm -- --nodes=4");
    }
    err.println("See: " + mistake.getCommandLine().getCommandSpec().qualifiedName() + " --help");
    return Main.BAD_INPUT;
  }

  static int report(Throwable thrown, PrintWriter err) {
    Throwable failure = mendableCause(thrown);
    if (failure instanceof BadInputException bad) {
      bad.problems().forEach(problem -> err.println("error: " + problem));
      return Main.BAD_INPUT;
    }
    if (failure instanceof DeviceUnavailableException) {
      err.println("error: " + failure.getMessage());
      return Main.BAD_INPUT;
    }
    if (failure instanceof StoreException || failure instanceof SweepException) {
      err.println("error: " + failure.getMessage());
    } else if (failure instanceof UnsoundFileException) {
      err.println(
          "error: " + failure.getMessage() + " since it was first read; run the command again");
    } else if (isFromSpark(failure) && failure.getCause() == null) {
      err.println(
          "error: Spark gave up: "
              + String.valueOf(failure.getMessage()).lines().findFirst().orElse(""));
    } else if (failure instanceof UncheckedIOException
        && failure.getCause() instanceof IOException cause) {
      err.println("error: " + describe(cause));
    } else if (failure instanceof IOException checked) {
      err.println("error: " + describe(checked));
    } else if (failure instanceof OutOfMemoryError) {
      long mebibytes = Runtime.getRuntime().maxMemory() >> 20;
      err.println(
          "error: out of memory with a heap of "
              + mebibytes
              + " MiB. Raise -Xmx in TOPOFLOCK_JAVA_OPTS, or spark.executor.memory on a cluster.");
    } else {
      err.println("error: an unexpected failure, which is worth reporting with these lines:");
      failure.printStackTrace(err);
    }
    return Main.FAILED;
  }

  /**
   * Unwraps a Spark exception to a cause that the user can fix. Any other stays wrapped, so that
   * its whole trace is shown.
   */
  private static Throwable mendableCause(Throwable failure) {
    for (Throwable cause = failure;
        cause != null && isFromSpark(failure);
        cause = cause.getCause()) {
      Throwable each = cause;
      if (MENDABLE.stream().anyMatch(kind -> kind.isInstance(each))) {
        return cause;
      }
    }
    return failure;
  }

  /** Tests the class's name, so that commands that do not use Spark need not load its classes. */
  private static boolean isFromSpark(Throwable failure) {
    return failure.getClass().getName().startsWith("org.apache.spark.");
  }

  /** Describes an I/O failure. Java's messages for the two commonest give only the file's name. */
  private static String describe(IOException failure) {
    if (failure instanceof NoSuchFileException) {
      return failure.getMessage() + ": no such file or folder";
    }
    if (failure instanceof AccessDeniedException) {
      return failure.getMessage() + ": permission denied";
    }
    return failure.getMessage() == null ? failure.toString() : failure.getMessage();
  }
}
