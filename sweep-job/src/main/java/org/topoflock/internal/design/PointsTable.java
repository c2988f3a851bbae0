package org.topoflock.internal.design;

import java.io.BufferedReader;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.topoflock.internal.config.Keys;
import org.topoflock.internal.config.Limits;
import org.topoflock.internal.config.Scalar;
import org.topoflock.internal.input.CsvFile;
import org.topoflock.internal.input.Messages;
import org.topoflock.internal.input.Origin;
import org.topoflock.internal.input.Problems;
import org.topoflock.internal.input.Spelling;
import org.topoflock.internal.input.TextFile;

/** Reads a table whose columns are keys and whose rows are points. */
final class PointsTable implements CsvFile.Visitor {
  /** Columns that are ignored: the user's annotations, and those that {@code plan --csv} adds. */
  private static final Pattern NOT_READ =
      Pattern.compile(
          "(note|comment|remark)s?|description|label|name|id|run-id|done|field-revision|from-initial");

  private static final String TOO_LONG = "passes the limit of " + Limits.POINTS_ROWS + " rows";

  /** Allowance for lines that are not data rows, such as the header and a title. */
  private static final int SPARE_LINES = 1000;

  private static final List<String> KEYS = Keys.OF_A_RUN;
  private static final CsvFile.Schema SCHEMA =
      new CsvFile.Schema(KEYS, PointsTable::keyOf, Limits.POINTS_BYTES);

  private final SettingReader reader;
  private final Problems problems;
  private final List<Overlay> rows = new ArrayList<>();
  private final Map<String, Origin> firstEmptyCells = new LinkedHashMap<>();

  private PointsTable(SettingReader reader, Problems problems) {
    this.reader = reader;
    this.problems = problems;
  }

  static List<Overlay> read(Path path, Origin namedAt, SettingReader reader, Problems problems) {
    PointsTable table = new PointsTable(reader, problems);
    try {
      if (Files.isRegularFile(path) && isTooLong(path)) {
        throw new IOException(TOO_LONG);
      }
      CsvFile.read(path, SCHEMA, problems, table);
    } catch (IOException e) {
      problems.add(namedAt, Keys.POINTS + ": " + path + " " + e.getMessage());
    }
    table.firstEmptyCells.forEach(
        (key, origin) ->
            problems.warn(
                origin, key + " is empty, so takes the configuration's value or else its default"));
    return table.rows;
  }

  /** A header may have a space or an underscore for a key's dot. */
  private static String keyOf(String header) {
    String name = Keys.canonical(header);
    return KEYS.stream().filter(key -> key.replace('.', '-').equals(name)).findAny().orElse(name);
  }

  /** Checks the row limit by counting lines, which is far quicker than parsing them. */
  private static boolean isTooLong(Path path) throws IOException {
    try (BufferedReader text = new BufferedReader(TextFile.open(path, Limits.POINTS_BYTES))) {
      int rows = 0;
      for (String line = text.readLine(); line != null; line = text.readLine()) {
        boolean filled = !line.startsWith("#") && line.chars().anyMatch(Character::isLetterOrDigit);
        if (filled && ++rows > Limits.POINTS_ROWS + SPARE_LINES) {
          return true;
        }
      }
      return false;
    }
  }

  @Override
  public boolean header(CsvFile table) {
    for (String column : table.columns()) {
      if (!KEYS.contains(column) && !NOT_READ.matcher(column).matches()) {
        problems.add(
            table.origin(),
            "unknown column " + Messages.quote(column) + Spelling.advice(column, KEYS));
      }
    }
    if (table.columns().containsAll(List.of(Keys.SEED, Keys.SEEDS))) {
      problems.add(table.origin(), "the columns seed and seeds exclude each other");
    }
    return true;
  }

  @Override
  public boolean row(CsvFile table, CsvFile.Row row) {
    if (rows.size() == Limits.POINTS_ROWS) {
      problems.add(row.origin(), "the table " + TOO_LONG);
      rows.clear();
      return false;
    }
    Map<String, Setting> settings = new LinkedHashMap<>();
    for (String key : table.columns()) {
      String cell = table.cell(row, key);
      if (!KEYS.contains(key)) {
        continue;
      }
      if (!cell.isEmpty()) {
        settings.put(
            Keys.slot(key), reader.cell(new Scalar(key, cell, table.notation(), row.origin())));
      } else if (Keys.parameter(key).filter(each -> each.defaultValue().equals("")).isEmpty()) {
        firstEmptyCells.putIfAbsent(key, row.origin());
      }
    }
    rows.add(new Overlay(row.origin(), settings));
    return true;
  }
}
