package org.topoflock.internal.cli;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.NoSuchFileException;
import org.topoflock.internal.input.BadInputException;
import org.topoflock.internal.store.files.StoreException;
import org.topoflock.internal.sweep.task.SweepException;
import org.topoflock.simulation.DeviceUnavailableException;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.UnmatchedArgumentException;

/** Tells the user what went wrong, and picks the exit status. Only a bug gets a stack trace. */
final class ErrorReport {
  private ErrorReport() {}

  static int usage(ParameterException mistake, PrintWriter err) {
    if (mistake.getMessage() != null && mistake.getMessage().startsWith("Missing required subc")) {
      mistake.getCommandLine().usage(err);
      return Main.BAD_INPUT;
    }
    err.println("error: " + mistake.getMessage());
    UnmatchedArgumentException.printSuggestions(mistake, err);
    err.println("See: " + mistake.getCommandLine().getCommandSpec().qualifiedName() + " --help");
    return Main.BAD_INPUT;
  }

  static int report(Throwable failure, PrintWriter err) {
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
    } else if (failure instanceof UncheckedIOException
        && failure.getCause() instanceof IOException cause) {
      err.println("error: " + describe(cause));
    } else if (failure instanceof IOException checked) {
      err.println("error: " + describe(checked));
    } else if (failure instanceof OutOfMemoryError) {
      long mebibytes = Runtime.getRuntime().maxMemory() >> 20;
      err.println("error: out of memory with a heap of " + mebibytes + " MiB");
    } else {
      err.println("error: an unexpected failure, which is worth reporting with these lines:");
      failure.printStackTrace(err);
    }
    return Main.FAILED;
  }

  /** Java names only the file for the two commonest failures. */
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
