package org.topoflock.internal.cli.terminal;

import java.util.function.Consumer;
import picocli.CommandLine.Model.CommandSpec;

/** Formats warnings and prints them on standard error. */
public final class Warnings {
  private Warnings() {}

  public static Consumer<String> of(CommandSpec command) {
    return warning -> command.commandLine().getErr().println(line(warning));
  }

  static String line(String warning) {
    return "warning: " + warning;
  }
}
