package org.topoflock.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.topoflock.testing.Browser;
import org.topoflock.testing.Tools;

/**
 * Follows docs/study.md. A seed gives one result everywhere, so its output can be held to the page.
 */
@DisabledOnOs(OS.WINDOWS)
@Tag("spark")
@Tag("process")
@Tag("browser")
@Tag("latex")
class WorkedStudyIT {
  private static final String SAVE_THE_FIGURE =
      """
      HTMLAnchorElement.prototype.click = function () {
        answer(decodeURIComponent(this.href.split(',')[1]));
      };
      addEventListener('load', () => document.querySelector('#figure-persistence button').click());
      """;

  @Test
  void thePagesCommandsGiveItsNumbersItsTableAndItsFigure(@TempDir Path folder) throws Exception {
    Tools.program("pdflatex");
    String page = DocumentedExample.writeFiles("study.md", folder, text -> text);
    Map<String, String> environment =
        Map.of("PATH", Child.SUBMIT + ":" + System.getenv("PATH"), "TOPOFLOCK_JAVA_OPTS", "");

    List<String> sessions =
        Pattern.compile("(?s)```console\\n\\$ (.*?)```")
            .matcher(page)
            .results()
            .map(block -> block.group(1))
            .toList();
    assertThat(sessions).hasSize(4);
    for (String session : sessions) {
      String command = session.lines().findFirst().orElseThrow();
      List<String> shown = session.lines().skip(1).filter(line -> !line.equals("...")).toList();
      assertThat(Child.run(folder, environment, "bash", "-c", command).output().lines())
          .as(command)
          .filteredOn(shown::contains)
          .containsSubsequence(shown);
    }

    assertThat(folder.resolve("paper.pdf")).isNotEmptyFile();
    assertThat(Child.read(folder.resolve("paper.log"))).doesNotContain("Overfull");
    String report = Child.read(folder.resolve("results/noise/studies/noise/report.html"));
    String figure = Child.read(Child.SUBMIT.resolveSibling("docs/figures/noise.svg"));
    assertThat(labels(Browser.ask(report, SAVE_THE_FIGURE, folder)))
        .isNotEmpty()
        .isEqualTo(labels(figure));
  }

  /**
   * Fonts move a figure's shapes and line breaks from one machine to another, but not its words.
   */
  private static List<String> labels(String svg) {
    return Pattern.compile(">([^<]+)</text>")
        .matcher(svg)
        .results()
        .flatMap(text -> Pattern.compile(" ").splitAsStream(text.group(1)))
        .toList();
  }
}
