package org.topoflock.internal.cli.options;

import java.nio.file.Path;
import org.topoflock.internal.cli.terminal.Warnings;
import org.topoflock.internal.config.Configuration;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** The configuration file of a command, with its overrides. */
public final class ConfOptions {
  @Spec(Spec.Target.MIXEE)
  private CommandSpec command;

  @Parameters(index = "0", paramLabel = "CONF", description = "The configuration file.")
  private Path file;

  @Mixin private OverrideOptions overrides;

  public Path file() {
    return file;
  }

  /** The file's name without its extension. */
  public String name() {
    return String.valueOf(file.getFileName()).replaceFirst("(?<=.)\\.[^.]*$", "");
  }

  /** The store of a command that was given none. */
  public String defaultStore() {
    return "results/" + name();
  }

  /** Reads and checks everything, and prints the warnings. */
  public Study load() {
    Configuration configuration = Configuration.load(file, overrides.values());
    Study study = Study.read(configuration);
    configuration.check().forEach(Warnings.of(command));
    return study;
  }
}
