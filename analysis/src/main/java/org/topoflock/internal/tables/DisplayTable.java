package org.topoflock.internal.tables;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.topoflock.internal.tables.TableSchema.Column;

/**
 * A table prepared for display. Unneeded columns are dropped, and notes become numbered footnotes.
 *
 * @param notes the lines that follow the rows
 */
public record DisplayTable(List<Column> columns, List<List<String>> rows, List<String> notes) {
  public static DisplayTable of(TableSchema schema, List<Row> all, boolean onPaper) {
    List<Row> rows = all.stream().filter(row -> !row.cells().isEmpty()).toList();
    List<Integer> kept =
        IntStream.range(0, schema.columns().size())
            .filter(
                i ->
                    switch (schema.columns().get(i).prominence()) {
                      case COORDINATE, ALWAYS -> true;
                      case ON_PAPER -> onPaper;
                      case UNLESS_ALL_ZERO ->
                          rows.stream().anyMatch(r -> !r.cells().get(i).equals("0"));
                    })
            .boxed()
            .toList();
    List<String> notes =
        rows.stream().flatMap(row -> row.notes(onPaper).stream()).distinct().toList();
    List<Column> columns = new ArrayList<>(kept.stream().map(schema.columns()::get).toList());
    if (!notes.isEmpty()) {
      columns.add(new Column("note", false, TableSchema.Prominence.ALWAYS));
    }
    List<List<String>> cells = new ArrayList<>();
    for (Row row : rows) {
      String marks =
          row.notes(onPaper).stream()
              .map(note -> notes.indexOf(note) + 1)
              .sorted()
              .map(number -> "(" + number + ")")
              .collect(Collectors.joining());
      cells.add(
          Stream.concat(kept.stream().map(row.cells()::get), Stream.of(marks))
              .limit(columns.size())
              .toList());
    }
    List<String> lines = new ArrayList<>();
    notes.forEach(note -> lines.add("(" + (lines.size() + 1) + ") " + note));
    all.stream()
        .filter(row -> row.cells().isEmpty())
        .map(row -> row.notes().get(row.notes().size() - 1))
        .distinct()
        .forEach(reason -> lines.add(rows.isEmpty() ? reason : "elsewhere, " + reason));
    return new DisplayTable(columns, cells, lines);
  }

  /** The length of the longest text in a column. */
  int width(int column) {
    return rows.stream()
        .mapToInt(row -> row.get(column).length())
        .reduce(columns.get(column).header().length(), Math::max);
  }
}
