package org.topoflock.internal.tables;

import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.topoflock.internal.tables.Heading.Column;

/** A table in aligned ASCII, which survives any terminal and batch log. */
public final class TerminalText {
  private static final int MOST_ROWS = 60;

  private TerminalText() {}

  public static String of(Heading heading, List<Row> rows) {
    StringBuilder text = new StringBuilder(heading.name() + ": " + heading.caption() + "\n");
    if (rows.isEmpty()) {
      return text.append("  No run has finished.\n").toString();
    }
    View view = View.of(heading, rows.subList(0, Math.min(rows.size(), MOST_ROWS)), false);
    int[] widths = IntStream.range(0, view.columns().size()).map(view::width).toArray();
    if (!view.rows().isEmpty()) {
      text.append(line(view, widths, view.columns().stream().map(Column::header).toList()));
      text.append(line(view, widths, IntStream.of(widths).mapToObj("-"::repeat).toList()));
    }
    view.rows().forEach(row -> text.append(line(view, widths, row)));
    if (rows.size() > MOST_ROWS) {
      text.append(
          "  ... and " + (rows.size() - MOST_ROWS) + " more in " + heading.name() + ".csv\n");
    }
    view.notes().forEach(note -> text.append("  " + note + "\n"));
    return text.toString();
  }

  private static String line(View view, int[] widths, List<String> cells) {
    return IntStream.range(0, widths.length)
            .mapToObj(
                i -> {
                  String padding = " ".repeat(widths[i] - cells.get(i).length());
                  return view.columns().get(i).numeric()
                      ? padding + cells.get(i)
                      : cells.get(i) + padding;
                })
            .collect(Collectors.joining("  ", "  ", ""))
            .stripTrailing()
        + "\n";
  }
}
