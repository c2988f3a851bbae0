package org.topoflock.internal.cli.options;

import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.topoflock.internal.cli.terminal.Warnings;
import org.topoflock.internal.study.Study;
import org.topoflock.internal.study.UsersClasses;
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

  @Mixin private JarOptions jars;

  public List<String> jars() {
    return jars.uris();
  }

  /** Reads and checks everything, and prints the warnings. */
  public Study load() {
    return load(null);
  }

  /** As {@link #load()}, for another store than the default one unless that is null. */
  public Study load(@Nullable String store) {
    jars.load();
    return UsersClasses.asLoaded(Study.load(file, overrides.values(), store, Warnings.of(command)));
  }
}
