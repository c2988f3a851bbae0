package org.topoflock.internal.input;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import org.apache.commons.csv.CSVException;
import org.apache.commons.csv.CSVRecord;

/** A CSV file as a spreadsheet, a script or a person saved it, read one row at a time. */
public final class CsvFile {
  private static final int SNIFFED_CHARACTERS = 1 << 17;
  private static final int MOST_MISTAKES = 1000;

  /**
   * What a table may hold.
   *
   * @param spelling turns a header's cell into a column's name
   */
  public record Schema(
      Collection<String> columns, UnaryOperator<String> spelling, long mostBytes) {}

  /** A row's cells, trimmed, in the order of the header. */
  public record Row(Origin origin, List<String> cells) {}

  /** Receives a table's header and rows. Either method may return false to stop the reading. */
  public interface Visitor {
    boolean header(CsvFile table);

    boolean row(CsvFile table, Row row);
  }

  private final Origin origin;
  private final CsvLayout layout;
  private final Notation notation;
  private final Problems problems;
  private final Map<String, Integer> columns = new LinkedHashMap<>();

  private CsvFile(Origin origin, CsvLayout layout, Notation notation, Problems problems) {
    this.origin = origin;
    this.layout = layout;
    this.notation = notation;
    this.problems = problems;
  }

  /**
   * Passes the header and each well-formed row to the visitor, and records errors for the other
   * rows.
   *
   * @throws IOException if the file cannot be read, with a message worded to follow its name
   */
  public static void read(Path file, Schema schema, Problems problems, Visitor visitor)
      throws IOException {
    Origin whole = new Origin(file.toString(), 0);
    try (BufferedReader text = new BufferedReader(TextFile.open(file, schema.mostBytes))) {
      List<String> lines = firstLines(text);
      Predicate<String> known = cell -> schema.columns.contains(schema.spelling.apply(cell));
      Optional<CsvLayout> found = CsvLayout.find(lines, known);
      if (found.isEmpty()) {
        noHeader(whole, lines, schema, problems);
        return;
      }
      CsvLayout layout = found.get();
      Origin header = whole.atLine(layout.headerLine());
      CsvFile table = new CsvFile(header, layout, layout.notation(lines), problems);
      table.readHeader(lines, schema);
      for (int line = 0; line < layout.headerLine(); line++) {
        text.readLine();
      }
      if (visitor.header(table)) {
        table.readRows(text, visitor);
      }
    }
  }

  /** Where the header is. */
  public Origin origin() {
    return origin;
  }

  public Notation notation() {
    return notation;
  }

  /** The names in the header, known or not. */
  public Set<String> columns() {
    return columns.keySet();
  }

  public String cell(Row row, String column) {
    return row.cells.get(Objects.requireNonNull(columns.get(column)));
  }

  private static List<String> firstLines(BufferedReader text) throws IOException {
    char[] start = new char[SNIFFED_CHARACTERS];
    text.mark(start.length + 1);
    int length = 0;
    for (int count = 0; count >= 0 && length < start.length; ) {
      count = text.read(start, length, start.length - length);
      length += Math.max(count, 0);
    }
    text.reset();
    List<String> lines = new String(start, 0, length).lines().toList();
    return length < start.length ? lines : lines.subList(0, Math.max(1, lines.size() - 1));
  }

  private static void noHeader(Origin file, List<String> lines, Schema schema, Problems problems) {
    for (int line = 0; line < lines.size(); line++) {
      String text = lines.get(line).strip();
      if (!text.isEmpty()) {
        String advice = Spelling.advice(schema.spelling.apply(text), schema.columns);
        problems.add(
            file.atLine(line + 1),
            "the table needs a header, but " + Messages.quote(text) + " names no column" + advice);
        return;
      }
    }
    problems.add(file, "the file is empty");
  }

  private void readHeader(List<String> lines, Schema schema) {
    for (int line = 1; line < layout.headerLine(); line++) {
      List<String> cells = new ArrayList<>(layout.split(lines.get(line - 1)));
      cells.removeIf(String::isEmpty);
      long numbers =
          cells.stream().filter(cell -> cell.matches("[-+−]?[.,]?\\d[-+\\d.,eE_]*")).count();
      if (numbers > 0 && !layout.isFiller(cells) && cells.size() == layout.header().size()) {
        problems.add(
            origin.atLine(line), "this row is above the header; move it down or delete it");
      }
    }
    for (int i = 0; i < layout.header().size(); i++) {
      String name = schema.spelling.apply(layout.header().get(i));
      if (!name.isEmpty() && columns.putIfAbsent(name, i) != null) {
        problems.add(origin, "two columns are named " + Messages.quote(name));
      }
    }
  }

  private void readRows(BufferedReader text, Visitor visitor) throws IOException {
    var parser = layout.format().parse(text);
    long before = problems.count();
    long rows = 0;
    Origin next = origin.atLine(layout.headerLine() + 1);
    try {
      for (Iterator<CSVRecord> records = parser.iterator(); records.hasNext(); ) {
        List<String> cells = layout.cells(records.next());
        Origin here = origin.atLine(layout.headerLine() + (int) parser.getCurrentLineNumber());
        next = here.atLine(here.line() + 1);
        if (layout.isFiller(cells)) {
          continue;
        }
        rows++;
        Row row = new Row(here, cells);
        if ((fitsHeader(row) && !visitor.row(this, row))
            || problems.count() - before >= MOST_MISTAKES) {
          return;
        }
      }
    } catch (UncheckedIOException e) {
      if (!(e.getCause() instanceof CSVException)) {
        throw e.getCause();
      }
      problems.add(next, "a quotation mark is not closed, or text follows the closing one");
      return;
    }
    if (rows == 0) {
      problems.add(origin, "the table has a header but no rows");
    }
  }

  private boolean fitsHeader(Row row) {
    List<String> cells = row.cells;
    int needed = 0;
    for (int column : columns.values()) {
      needed = Math.max(needed, column + 1);
    }
    if (cells.size() < needed) {
      problems.add(row.origin, "the row has " + cells.size() + " cells, and the header " + needed);
      return false;
    }
    for (int i = 0; i < cells.size(); i++) {
      boolean unnamed = i >= layout.header().size() || layout.header().get(i).isEmpty();
      if (unnamed && !cells.get(i).isEmpty() && !isRowNumber(i, cells.get(i))) {
        String advice = layout.delimiter() == ',' ? "; is there a decimal comma in this row?" : "";
        String cell = Messages.quote(cells.get(i));
        problems.add(
            row.origin, cell + " is in column " + (i + 1) + ", which has no name" + advice);
        return false;
      }
    }
    return true;
  }

  /** pandas and R number the rows in a first column with no name. */
  private static boolean isRowNumber(int column, String cell) {
    return column == 0 && cell.chars().allMatch(Character::isDigit);
  }
}
