package org.topoflock.internal.tables;

import java.text.Normalizer;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.topoflock.internal.tables.TableSchema.Column;

/** A table as LaTeX that compiles by itself, and also under {@code \input} with no package. */
final class LatexFormat {
  /** A tabular cannot break across pages, so a long table is set as several. */
  private static final int ROWS_A_PAGE = 40;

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
      """;

  static final String CLOSING = "\\topoflockend\n";

  private static final Pattern SPECIAL = Pattern.compile("[#$%&_{}\\\\~^|<>]|[^ -~]");
  private static final Pattern MINUS = Pattern.compile("(?<![A-Za-z0-9)])-(?=[0-9])");

  // The combining grave, acute, circumflex, tilde, diaeresis, ring, caron and cedilla.
  private static final String ACCENTS = "\u0300\u0301\u0302\u0303\u0308\u030a\u030c\u0327";
  private static final String ACCENT_COMMANDS = "`'^~\"rvc";

  private LatexFormat() {}

  /** The settings go in as comments. */
  static String opening(TableSchema schema, String settings) {
    return settings.lines().map(line -> "% " + line + "\n").collect(Collectors.joining())
        + OPENING
        + ("\\par\\noindent\\textbf{" + escape(schema.title()) + ".} ")
        + (escape(schema.caption()) + ".\\par\\medskip\n");
  }

  static String part(TableSchema schema, List<Row> all) {
    List<Row> rows =
        all.stream().filter(row -> !row.cells().isEmpty() || !row.notes().isEmpty()).toList();
    StringBuilder text = new StringBuilder();
    for (int first = 0; first < rows.size(); first += ROWS_A_PAGE) {
      text.append(
          tabular(
              DisplayTable.of(
                  schema, rows.subList(first, Math.min(rows.size(), first + ROWS_A_PAGE)), true)));
    }
    return text.toString();
  }

  private static String tabular(DisplayTable view) {
    StringBuilder text = new StringBuilder("{\\footnotesize\\noindent\\begin{tabular}{");
    view.columns().forEach(column -> text.append(column.numeric() ? 'r' : 'l'));
    text.append("}\n\\hline\n");
    text.append(line(view.columns().stream().map(Column::header).toList())).append("\\hline\n");
    view.rows().forEach(row -> text.append(line(row)));
    text.append("\\hline\n\\end{tabular}\\par\n");
    view.notes().forEach(note -> text.append("\\noindent " + escape(note) + "\\par\n"));
    return text.append("}\\medskip\n").toString();
  }

  private static String line(List<String> cells) {
    // Without the braces, a row that starts with [ or * would be an argument of the \\ before it.
    return cells.stream()
        .map(LatexFormat::escape)
        .collect(Collectors.joining(" & ", "{}", " \\\\\n"));
  }

  private static String escape(String text) {
    String plain =
        SPECIAL
            .matcher(text)
            .replaceAll(found -> Matcher.quoteReplacement(escape(found.group().codePointAt(0))));
    return MINUS.matcher(plain).replaceAll("\\\\ensuremath{-}");
  }

  private static String escape(int character) {
    return switch (character) {
      case '#', '$', '%', '&', '_', '{', '}' -> "\\" + (char) character;
      case '\\' -> "\\textbackslash{}";
      case '~' -> "\\textasciitilde{}";
      case '^' -> "\\textasciicircum{}";
      case '|' -> "\\textbar{}";
      case '<', '>' -> "$" + (char) character + "$";
      case '−' -> "\\ensuremath{-}";
      case 'π' -> "\\ensuremath{\\pi}";
      default -> accented(character);
    };
  }

  /** A letter such as the é of a file's name, or else the character's number. */
  private static String accented(int character) {
    String parts = Normalizer.normalize(Character.toString(character), Normalizer.Form.NFD);
    int accent = parts.matches("[A-Za-z].") ? ACCENTS.indexOf(parts.charAt(1)) : -1;
    return accent < 0
        ? String.format(Locale.ROOT, "[U+%04X]", character)
        : "\\" + ACCENT_COMMANDS.charAt(accent) + "{" + parts.charAt(0) + "}";
  }
}
