package org.topoflock.internal.store.records;

import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;
import org.topoflock.internal.input.CsvLine;
import org.topoflock.internal.store.files.Folder;
import org.topoflock.internal.store.files.StoreException;
import org.topoflock.internal.store.runs.Columns;
import org.topoflock.internal.store.runs.RunFiles;
import org.topoflock.model.Parameters;

/** The CSV files of a store's bookkeeping: each row is a point, followed by cells of its own. */
final class RecordFile {

  /** A point and the cells that follow it. */
  record Row(Parameters point, List<?> cells) {}

  private RecordFile() {}

  static void write(Folder folder, String path, List<String> ownColumns, List<Row> rows) {
    StringBuilder text =
        new StringBuilder(
            CsvLine.of(Stream.concat(Columns.pointHeader().stream(), ownColumns.stream())));
    for (Row row : rows) {
      text.append(
          CsvLine.of(
              Stream.concat(Columns.pointCells(row.point()).stream(), row.cells().stream())));
    }
    folder.writeText(path, text.toString());
  }

  /** The rows of the tables in a folder that are named after runs. One that vanishes has none. */
  static <T> List<T> readAll(Folder folder, String directory, Function<CSVRecord, T> reader) {
    return folder.list(directory).stream()
        .filter(entry -> entry.name().endsWith(".csv"))
        .filter(entry -> RunFiles.isId(entry.name().replace(".csv", "")))
        .flatMap(entry -> read(folder, directory + "/" + entry.name(), reader).stream())
        .toList();
  }

  static <T> List<T> read(Folder folder, String path, Function<CSVRecord, T> reader) {
    String text = folder.readText(path).orElse("");
    try (CSVParser rows = CSVParser.parse(text, CSVFormat.RFC4180.builder().setHeader().get())) {
      return rows.stream().map(reader).toList();
    } catch (IOException | RuntimeException e) {
      throw new StoreException(
          folder.locate(path) + " is damaged. It holds no results: delete it and try again.");
    }
  }

  static Parameters pointOf(CSVRecord row) {
    return Columns.point(each -> Optional.of(each.column()).filter(row::isMapped).map(row::get));
  }
}
