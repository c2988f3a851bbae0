package org.topoflock.internal.cli.options;

import org.topoflock.internal.input.BadInputException;
import picocli.CommandLine.Option;

/** The {@code --threads} option of the commands that simulate one run. */
public final class ThreadOptions {
  private static final int MOST = 1024;

  @Option(
      names = "--threads",
      paramLabel = "T",
      description =
          "Threads for simd and for samples, which never change the result. Default: ${DEFAULT-VALUE}.")
  private int threads = Runtime.getRuntime().availableProcessors();

  public int count() {
    return checked(threads);
  }

  public static int checked(int threads) {
    if (threads < 1 || threads > MOST) {
      throw new BadInputException("--threads must be between 1 and " + MOST + ", not " + threads);
    }
    return threads;
  }
}
