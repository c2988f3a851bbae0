package org.topoflock.internal.tables;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.topoflock.internal.tables.TableSchema.Column;
import org.topoflock.internal.tables.TableSchema.Prominence;

/**
 * A table prepared for display. Unneeded columns are dropped, and notes become numbered footnotes.
 *
 * @param notes the lines that follow the rows
 */
public record DisplayTable(List<Column> columns, List<List<String>> rows, List<String> notes) {
  /** How a note advises the user, as in "(raise duration)". */
  private static final Pattern ADVICE = Pattern.compile(" \\((raise|lower|sweep) [^)]*\\)");

  /** Where a table is read. */
  public enum Medium {
    TERMINAL,
    REPORT,
    /** Its readers cannot act on advice, and have no use for a column without a value. */
    PUBLICATION
  }

  public static DisplayTable of(TableSchema schema, List<Row> all, Medium medium) {
    List<Row> rows = all.stream().filter(row -> !row.cells().isEmpty()).toList();
    List<Integer> kept =
        IntStream.range(0, schema.columns().size())
            .filter(
                i ->
                    isShown(
                        schema.columns().get(i).prominence(),
                        rows.stream().map(row -> row.cells().get(i)).toList(),
                        medium))
            .boxed()
            .toList();
    boolean allNotes =
        kept.stream()
            .anyMatch(i -> schema.columns().get(i).prominence() == Prominence.ON_PAPER_WITH_NOTES);
    Function<Row, Stream<String>> notesOf =
        row ->
            row.notes(allNotes).stream()
                .map(
                    note ->
                        medium == Medium.PUBLICATION ? ADVICE.matcher(note).replaceAll("") : note);
    List<String> notes = rows.stream().flatMap(notesOf).distinct().toList();
    List<Column> columns = new ArrayList<>(kept.stream().map(schema.columns()::get).toList());
    if (!notes.isEmpty()) {
      columns.add(new Column("note", false, Prominence.ALWAYS));
    }
    List<List<String>> cells = new ArrayList<>();
    for (Row row : rows) {
      String marks =
          notesOf
              .apply(row)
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
    return new DisplayTable(columns, cells, lines);
  }

  private static boolean isShown(Prominence prominence, List<String> cells, Medium medium) {
    if (medium == Medium.PUBLICATION && Set.of("", Digits.NOTHING).containsAll(cells)) {
      return false;
    }
    return switch (prominence) {
      case COORDINATE, ALWAYS -> true;
      case ON_PAPER, ON_PAPER_WITH_NOTES -> medium != Medium.TERMINAL;
      case UNLESS_ALL_ZERO -> !Set.of("0").containsAll(cells);
    };
  }

  /** The length of the longest text in a column. */
  int width(int column) {
    return rows.stream()
        .mapToInt(row -> row.get(column).length())
        .reduce(columns.get(column).header().length(), Math::max);
  }
}
