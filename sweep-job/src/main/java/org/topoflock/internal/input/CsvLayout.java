package org.topoflock.internal.input;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;

/**
 * Where a table's header is and how its cells are written, as its first lines show.
 *
 * @param headerLine counted from one
 */
record CsvLayout(char delimiter, int headerLine, List<String> header) {
  /** Such as #DIV/0!, #N/A, #¡VALOR! or the #### of a narrow column. */
  private static final Pattern SPREADSHEET_ERROR =
      Pattern.compile("#[¡¿]?\\p{Lu}[\\p{Lu}/0_.]+[!?]?|#{3,}");

  private static final int MOST_LINES_ABOVE = 100;

  /**
   * Finds the header: the first line that names the most known columns. Among equals, one that
   * names nothing else wins, and then one that is no comment.
   */
  static Optional<CsvLayout> find(List<String> lines, Predicate<String> known) {
    Optional<CsvLayout> best = Optional.empty();
    long most = 0;
    for (int line = 0; line < Math.min(lines.size(), MOST_LINES_ABOVE); line++) {
      // NumPy writes its header as a comment.
      String text = lines.get(line).replaceFirst("^\\s*#", "");
      // A lone column may hold decimal commas and spaces, which a tab leaves whole.
      char delimiter = known.test(text) ? '\t' : Delimiter.of(text);
      List<String> cells = split(text, delimiter);
      long names = cells.stream().filter(known).count();
      // A title may mention a column, but most of its words are something else.
      boolean prose = delimiter == ' ' && names < cells.size() - 1;
      long score =
          4 * names + (names == filled(cells) ? 2 : 0) + (isComment(lines.get(line)) ? 0 : 1);
      if (names > 0 && !prose && score > most) {
        most = score;
        best = Optional.of(new CsvLayout(delimiter, line + 1, cells));
      }
    }
    return best;
  }

  /** Whether a row holds no data: it is empty, a comment, or the header again. */
  boolean isFiller(List<String> cells) {
    if (!cells.isEmpty() && isComment(cells.get(0))) {
      return cells.size() != header.size() || !SPREADSHEET_ERROR.matcher(cells.get(0)).matches();
    }
    return cells.stream().allMatch(String::isEmpty) || cells.equals(header);
  }

  private static boolean isComment(String text) {
    return text.stripLeading().startsWith("#");
  }

  Notation notation(List<String> lines) {
    List<String> cells = new ArrayList<>();
    lines.stream()
        .skip(headerLine)
        .filter(line -> !isComment(line))
        .forEach(line -> cells.addAll(split(line, delimiter)));
    return Notation.of(cells, delimiter == ';');
  }

  CSVFormat format() {
    return format(delimiter);
  }

  List<String> cells(CSVRecord record) {
    return cells(record, delimiter);
  }

  List<String> split(String line) {
    return split(line, delimiter);
  }

  private static long filled(List<String> cells) {
    return cells.stream().filter(cell -> !cell.isEmpty()).count();
  }

  private static CSVFormat format(char delimiter) {
    return CSVFormat.DEFAULT
        .builder()
        .setDelimiter(delimiter)
        .setIgnoreEmptyLines(false)
        .setIgnoreSurroundingSpaces(delimiter != ' ')
        .get();
  }

  private static List<String> cells(CSVRecord record, char delimiter) {
    List<String> cells = new ArrayList<>(record.size());
    for (String value : record.values()) {
      String cell = Spelling.trim(value);
      if (delimiter != ' ' || !cell.isEmpty()) {
        cells.add(cell);
      }
    }
    return cells;
  }

  private static List<String> split(String line, char delimiter) {
    try (CSVParser parser = CSVParser.parse(line, format(delimiter))) {
      return parser.stream().findFirst().map(row -> cells(row, delimiter)).orElse(List.of());
    } catch (IOException | UncheckedIOException notWithThisDelimiter) {
      return List.of();
    }
  }
}
