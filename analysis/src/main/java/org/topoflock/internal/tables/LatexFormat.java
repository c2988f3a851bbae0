package org.topoflock.internal.tables;

import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.topoflock.internal.tables.TableSchema.Column;
import org.topoflock.internal.tables.TableSchema.Prominence;

/** A table as LaTeX that compiles by itself, and also under {@code \input} with no package. */
final class LatexFormat {
  /** A tabular cannot break across pages, so a long table is set as several. */
  private static final int ROWS_A_PAGE = 40;

  private static final int LONGEST_HEADER = 9;

  private static final String OPENING =
      """
      % Compile this file as it is, or \\input it into a document.
      \\expandafter\\ifx\\csname @notprerr\\endcsname\\documentclass
        \\def\\topoflockend{}
      \\else
        \\documentclass{article}
        \\usepackage[a3paper,landscape,margin=15mm]{geometry}
        \\pagestyle{empty}
        \\def\\topoflockend{\\end{document}}
        \\def\\topoflockbegin{\\begin{document}}
        \\expandafter\\topoflockbegin
      \\fi
      % A table that is wider than the text is set smaller, and scaled if graphicx is loaded.
      \\def\\topoflockfit#1{{\\footnotesize\\setbox0\\hbox{#1}%
        \\ifdim\\wd0>\\linewidth \\scriptsize\\tabcolsep3pt \\setbox0\\hbox{#1}\\fi
        \\ifdim\\wd0>\\linewidth
          \\ifdefined\\resizebox \\setbox2\\box0 \\setbox0\\hbox{\\resizebox{\\linewidth}{!}{\\box2}}%
          \\else \\tiny\\tabcolsep2pt \\setbox0\\hbox{#1}\\fi
        \\fi
        \\noindent\\box0\\par\\smallskip}\\def\\topoflockifempty{}}
      \\def\\topoflockifempty{\\noindent No entries.\\par\\medskip}
      """;

  static final String CLOSING = "\\topoflockifempty\\topoflockend\n";

  private LatexFormat() {}

  /** The settings go in as comments. */
  static String opening(TableSchema schema, String settings) {
    return settings.lines().map(line -> "% " + line + "\n").collect(Collectors.joining())
        + OPENING
        + ("\\par\\noindent\\textbf{" + LatexText.typeset(schema.title()) + ".} ")
        + (LatexText.typeset(schema.caption()) + ".\\par\\nobreak\\medskip\n");
  }

  static String part(TableSchema schema, List<Row> all) {
    List<Row> rows = all.stream().filter(row -> !row.cells().isEmpty()).toList();
    StringBuilder text = new StringBuilder();
    for (int first = 0; first < rows.size(); first += ROWS_A_PAGE) {
      text.append(
          tabular(
              DisplayTable.of(
                  schema,
                  rows.subList(first, Math.min(rows.size(), first + ROWS_A_PAGE)),
                  DisplayTable.Medium.PUBLICATION)));
    }
    return text.toString();
  }

  private static String tabular(DisplayTable view) {
    StringBuilder text = new StringBuilder("\\topoflockfit{\\begin{tabular}{@{}");
    view.columns().forEach(column -> text.append(column.numeric() ? 'r' : 'l'));
    text.append("@{}}\n\\hline\n");
    text.append(line(view.columns().stream().map(LatexFormat::header))).append("\\hline\n");
    for (List<String> row : view.rows()) {
      text.append(
          line(
              IntStream.range(0, row.size())
                  .mapToObj(i -> cell(view.columns().get(i), row.get(i)))));
    }
    text.append("\\hline\n\\end{tabular}}\n{\\footnotesize\n");
    view.notes().forEach(note -> text.append("\\noindent " + LatexText.typeset(note) + "\\par\n"));
    return text.append("}\\medskip\n").toString();
  }

  /** A long header takes two lines, so that the table fits a page. */
  private static String header(Column column) {
    String text = LatexText.typeset(column.header());
    int gap = text.indexOf(' ', text.length() / 4);
    return gap < 0 || text.matches(".*[$/].*") || text.length() <= LONGEST_HEADER
        ? text
        : "\\begin{tabular}[b]{@{}%s@{}}%s\\\\%s\\end{tabular}"
            .formatted(
                column.numeric() ? 'r' : 'l', text.substring(0, gap), text.substring(gap + 1));
  }

  /** A user's formulas and file names stay as they were typed, and so does a run's id. */
  private static String cell(Column column, String text) {
    boolean verbatim =
        (column.prominence() == Prominence.COORDINATE && !column.numeric())
            || text.matches("[0-9a-f]{16}");
    return verbatim ? LatexText.escape(text) : LatexText.typeset(text);
  }

  private static String line(Stream<String> cells) {
    // Without the braces, a row that starts with [ or * would be an argument of the \\ before it.
    return cells.collect(Collectors.joining(" & ", "{}", " \\\\\n"));
  }
}
