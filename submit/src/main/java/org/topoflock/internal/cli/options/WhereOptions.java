package org.topoflock.internal.cli.options;

import java.util.ArrayList;
import java.util.List;
import org.topoflock.internal.design.Selection;
import picocli.CommandLine.Option;

/** The {@code --where} option. */
public final class WhereOptions {
  @Option(
      names = "--where",
      paramLabel = "KEY=VALUE",
      description =
          "Only the runs with this value of a parameter, or of initial, seed or engine. The value may be a list or a range. May be repeated, and all must hold.")
  private List<String> conditions = new ArrayList<>();

  public Selection selection() {
    return Selection.parse(conditions);
  }
}
