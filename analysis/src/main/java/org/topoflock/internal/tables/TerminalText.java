package org.topoflock.internal.tables;

import java.util.Comparator;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.topoflock.internal.tables.TableSchema.Column;
import org.topoflock.internal.tables.TableSchema.Prominence;

/**
 * A table in aligned ASCII, which survives any terminal and batch log. Where it would be too wide,
 * each point is named above its rows, and if that is not enough the widest text is wrapped.
 */
public final class TerminalText {
  private static final int MOST_ROWS = 60;
  private static final int MOST_WIDTH = 100;
  private static final String GAP = "  ";

  private final DisplayTable view;
  private final int[] widths;
  private final StringBuilder text = new StringBuilder();

  /** The columns before this one are named above the rows. */
  private int firstColumn;

  private TerminalText(DisplayTable view) {
    this.view = view;
    widths = IntStream.range(0, view.columns().size()).map(view::width).toArray();
    if (excess() > 0) {
      firstColumn =
          (int)
              view.columns().stream()
                  .filter(column -> column.prominence() == Prominence.COORDINATE)
                  .count();
    }
    while (excess() > 0) {
      widths[columns().boxed().max(Comparator.comparingInt(i -> widths[i])).orElseThrow()]--;
    }
  }

  public static String of(TableSchema schema, List<Row> rows) {
    String title = schema.name() + ": " + schema.caption() + "\n";
    TerminalText table =
        new TerminalText(
            DisplayTable.of(
                schema,
                rows.subList(0, Math.min(rows.size(), MOST_ROWS)),
                DisplayTable.Medium.TERMINAL));
    table.addRows();
    if (rows.size() > MOST_ROWS) {
      table.addSentence(
          "... and " + (rows.size() - MOST_ROWS) + " more in " + schema.name() + ".csv");
    }
    table.view.notes().forEach(table::addSentence);
    return title + table.text;
  }

  /** Sentences with a hanging indent. A no-break space keeps its words on one line. */
  public static String paragraph(String words) {
    List<String> lines = wrap(words, MOST_WIDTH - GAP.length());
    return String.join("\n" + GAP, lines).replace('\u00a0', ' ') + "\n";
  }

  private void addRows() {
    addRow(view.columns().stream().map(Column::header).toList());
    addRow(IntStream.of(widths).mapToObj("-"::repeat).toList());
    String above = "";
    for (List<String> row : view.rows()) {
      String point =
          IntStream.range(0, firstColumn)
              .mapToObj(i -> view.columns().get(i).header() + "=" + row.get(i))
              .collect(Collectors.joining(" "));
      if (!point.equals(above)) {
        addSentence(point);
      }
      above = point;
      addRow(row);
    }
  }

  private void addRow(List<String> cells) {
    List<List<String>> wrapped =
        IntStream.range(0, widths.length).mapToObj(i -> wrap(cells.get(i), widths[i])).toList();
    int height = columns().map(i -> wrapped.get(i).size()).max().orElseThrow();
    for (int line = 0; line < height; line++) {
      StringBuilder row = new StringBuilder(indent());
      for (int i = firstColumn; i < widths.length; i++) {
        String cell = line < wrapped.get(i).size() ? wrapped.get(i).get(line) : "";
        String padding = " ".repeat(widths[i] - cell.length());
        row.append(GAP).append(view.columns().get(i).numeric() ? padding + cell : cell + padding);
      }
      text.append(row.toString().stripTrailing()).append('\n');
    }
  }

  private void addSentence(String sentence) {
    String hanging = "\n" + GAP.repeat(3);
    text.append(GAP)
        .append(String.join(hanging, wrap(sentence, MOST_WIDTH - 3 * GAP.length())))
        .append('\n');
  }

  private IntStream columns() {
    return IntStream.range(firstColumn, widths.length);
  }

  private String indent() {
    return firstColumn > 0 ? GAP : "";
  }

  private int excess() {
    return indent().length() + columns().map(i -> GAP.length() + widths[i]).sum() - MOST_WIDTH;
  }

  /** Breaks at spaces, and inside a word only if it is longer than a line. */
  private static List<String> wrap(String words, int width) {
    return Pattern.compile("\\S.{0," + (width - 1) + "}(?<=\\S)(?= |$)|\\S{" + width + "}")
        .matcher(words)
        .results()
        .map(MatchResult::group)
        .toList();
  }
}
