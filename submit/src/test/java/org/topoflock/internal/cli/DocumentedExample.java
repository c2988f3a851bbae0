package org.topoflock.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.topoflock.internal.cli.CommandRunner.Reply;

/** Builds the jar of docs/extending.md, from that page's own files and commands. */
final class DocumentedExample {
  private DocumentedExample() {}

  /** Leaves vortex.conf and vortex.jar in the folder. The edit is applied to each file. */
  static void build(Path folder, UnaryOperator<String> edit)
      throws IOException, InterruptedException {
    String page = writeFiles("extending.md", folder, edit);
    String commands =
        page.substring(page.indexOf("javac -cp"), page.indexOf("```", page.indexOf("javac -cp")));
    Map<String, String> environment =
        Map.of(
            "TOPOFLOCK",
            Child.SUBMIT.getParent().toString(),
            "PATH",
            Path.of(System.getProperty("java.home"), "bin") + ":" + System.getenv("PATH"));
    Child.run(folder, environment, "bash", "-ec", commands).output();
  }

  /** Writes each file that a page of the docs names and then lists, and returns the page. */
  static String writeFiles(String name, Path folder, UnaryOperator<String> edit)
      throws IOException {
    String page = Files.readString(Child.SUBMIT.resolveSibling("docs").resolve(name));
    Matcher file = Pattern.compile("(?s)`([\\w.]+)`:\\n\\n```\\w+\\n(.*?)```").matcher(page);
    while (file.find()) {
      Files.writeString(folder.resolve(file.group(1)), edit.apply(file.group(2)));
    }
    return page;
  }

  /** The mean of a quantity at time zero, from a store's series table. */
  static double atStart(Path store, String quantity) throws IOException {
    Reply series = new Reply(0, Files.readString(store.resolve("studies/vortex/series.csv")), "");
    return Double.parseDouble(
        series.column("mean").get(series.column("quantity").indexOf(quantity)));
  }

  /**
   * c₁ times a unit square's mean distance from its centre, 0.3826. Over 8000 particles that
   * scatter by 0.14 it is known to 0.0016, and this allows four times that.
   */
  static void assertSpins(Path store) throws IOException {
    assertThat(atStart(store, "spin_z")).isCloseTo(0.8970125 * 0.3825979, within(0.0064));
  }
}
