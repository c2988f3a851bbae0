package org.topoflock.internal.cli;

import java.io.PrintWriter;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import org.topoflock.internal.cli.options.ConfOptions;
import org.topoflock.internal.cli.terminal.Warnings;
import org.topoflock.internal.stability.Stability;
import org.topoflock.internal.stability.Twist;
import org.topoflock.internal.study.Study;
import org.topoflock.model.Parameters;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** {@code stability}: the linear theory at each point of a configuration. */
@Command(
    name = "stability",
    description = {
      "Predicts which waves grow on each point's start, and how long it lasts.",
      "It simulates nothing and writes nothing."
    },
    footer = {
      "  topoflock stability conf/quickstart.conf",
      "  topoflock stability my.conf --set 'box-x=[0.25, 0.5, 1]' --csv > rates.csv"
    })
final class StabilityCommand implements Callable<Integer> {
  @Spec private CommandSpec command;
  @Mixin private ConfOptions conf;

  @Option(names = "--csv", description = "List every disturbance, one a row.")
  private boolean csv;

  @Override
  public Integer call() {
    Study study = conf.load();
    PrintWriter out = command.commandLine().getOut();
    List<Parameters> points = study.design().points();
    if (csv) {
      out.print(StabilityText.header());
    }
    for (int i = 0; i < points.size() && !out.checkError(); i++) {
      Parameters point = points.get(i);
      Optional<StabilityText> text =
          Stability.ofStart(point)
              .map(found -> new StabilityText(point, found, study.analysis().thresholds()));
      String refusal = "No growth rates, since " + Twist.objection(point).orElse("") + ".";
      if (!csv) {
        out.println((i > 0 ? "\n" : "") + point);
        out.println(text.map(StabilityText::summary).orElse(refusal));
      } else if (text.isPresent()) {
        out.print(text.get().rows());
        text.get().thinning().ifPresent(why -> Warnings.of(command).accept(point + ": " + why));
      } else {
        Warnings.of(command).accept(point + ": " + refusal);
      }
    }
    return Main.DONE;
  }
}
