package org.topoflock.internal.cli.options;

import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Option;

/** The {@code --set} option. */
public final class OverrideOptions {
  @Option(
      names = "--set",
      paramLabel = "KEY=VALUE",
      description = "Replaces a value of the configuration. May be repeated.")
  private List<String> values = new ArrayList<>();

  public List<String> values() {
    return values;
  }
}
