package org.topoflock.internal.store.runs;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.parquet.column.ColumnReadStore;
import org.apache.parquet.column.page.PageReadStore;
import org.apache.parquet.format.ColumnChunk;
import org.apache.parquet.format.ColumnMetaData;
import org.apache.parquet.format.FileMetaData;
import org.apache.parquet.hadoop.ParquetFileReader;
import org.apache.parquet.hadoop.ParquetWriter;
import org.apache.parquet.schema.MessageType;
import org.topoflock.internal.extension.Observer;
import org.topoflock.internal.store.files.Folder;
import org.topoflock.internal.store.files.OpenFile;
import org.topoflock.internal.store.files.StoreException;
import org.topoflock.internal.store.parquet.ColumnType;
import org.topoflock.internal.store.parquet.ParquetIo;
import org.topoflock.internal.store.runs.Observation.Definition;
import org.topoflock.internal.store.runs.Observation.Extent;

/**
 * The values of observables, as {@code observables/NAME/RUN_ID.parquet}. They stand apart from the
 * runs so that adding one rewrites no run, and every file in {@code runs/} keeps the same columns.
 */
public final class ObservationFiles {
  private static final String FOLDER = "observables";
  private static final String NAME_KEY = "topoflock.observable";
  private static final String CODE_KEY = "topoflock.code";
  private static final List<String> LEADING = List.of(Columns.RUN_ID, Columns.TIME, Columns.GOP);

  private final Folder folder;

  public ObservationFiles(Folder folder) {
    this.folder = folder;
  }

  public static String pathOf(String name, String runId) {
    return FOLDER + "/" + name + "/" + RunFiles.nameOf(runId);
  }

  /** The observables that some run has. */
  public List<String> names() {
    return folders().stream()
        .filter(name -> runIds(name).stream().anyMatch(id -> has(name, id)))
        .toList();
  }

  /** Whether a run has a file of an observable, sound or not. A copy of another's is none. */
  public boolean has(String name, String runId) {
    String path = pathOf(name, runId);
    return folder.entry(path).isPresent()
        && ifSound(path, file -> isOf(name, RunFooter.parse(path, file))).orElse(true);
  }

  /** The folders that have a name that an observable could have. */
  public List<String> folders() {
    return folder.list(FOLDER).stream()
        .filter(Folder.Entry::isFolder)
        .map(Folder.Entry::name)
        .filter(Observer::isName)
        .toList();
  }

  public List<String> runIds(String name) {
    return RunFiles.idsAmong(list(name));
  }

  /** The files of one observable. */
  List<Folder.Entry> list(String name) {
    return folder.list(FOLDER + "/" + name);
  }

  /** What a run's file of an observable holds, going by its footer alone. */
  public Optional<Extent> extent(String name, String runId) {
    return ifSound(pathOf(name, runId), file -> readFooter(name, file));
  }

  /** Empty if the file is missing or damaged. */
  public Optional<Observation> read(String name, String runId) {
    return readFile(name, pathOf(name, runId));
  }

  /** Writes an observation to any path, such as one in a checkpoint folder. */
  public void writeFile(String path, String runId, Observation observation) {
    List<String> numbers =
        Stream.concat(Stream.of(Columns.TIME, Columns.GOP), observation.columns().stream())
            .toList();
    MessageType schema =
        new MessageType(
            "observable",
            Stream.concat(
                    Stream.of(ColumnType.TEXT.required(Columns.RUN_ID)),
                    numbers.stream().map(ColumnType.DOUBLE::optional))
                .toList());
    folder.write(
        path,
        out -> {
          try (ParquetWriter<double[]> writer =
              ParquetIo.<double[]>writer(
                      out,
                      schema,
                      (row, fields) -> {
                        ColumnType.TEXT.write(fields, Columns.RUN_ID, 0, runId);
                        for (int i = 0; i < row.length; i++) {
                          ColumnType.DOUBLE.write(
                              fields, numbers.get(i), i + 1, Double.isNaN(row[i]) ? null : row[i]);
                        }
                      })
                  .withExtraMetaData(
                      new TreeMap<>(
                          Map.of(
                              NAME_KEY,
                              observation.name(),
                              CODE_KEY,
                              observation.definition().code())))
                  .withPageWriteChecksumEnabled(true)
                  .build()) {
            for (double[] row : observation.rows()) {
              writer.write(row);
            }
          }
        });
  }

  /** Empty if the file is missing or damaged. */
  public Optional<Observation> readFile(String name, String path) {
    return ifSound(path, file -> decode(name, file));
  }

  private <T> Optional<T> ifSound(String path, Folder.Reading<T> reading) {
    try {
      return folder.readIfThere(path, reading);
    } catch (StoreException e) {
      throw e;
    } catch (IOException | RuntimeException damaged) {
      return Optional.empty();
    }
  }

  private static boolean isOf(String name, FileMetaData footer) {
    return RunFooter.entry(footer, NAME_KEY).orElse(name).equals(name);
  }

  private static Extent readFooter(String name, OpenFile file) throws IOException {
    FileMetaData footer = RunFooter.parse(name, file);
    List<ColumnMetaData> columns =
        footer.getRow_groups().get(footer.getRow_groupsSize() - 1).getColumns().stream()
            .map(ColumnChunk::getMeta_data)
            .toList();
    List<String> names = columns.stream().map(each -> each.getPath_in_schema().get(0)).toList();
    if (!names.subList(0, LEADING.size()).equals(LEADING) || !isOf(name, footer)) {
      throw new IOException("It holds something else than the observable " + name);
    }
    byte[] end = columns.get(names.indexOf(Columns.TIME)).getStatistics().getMax_value();
    return new Extent(
        new Definition(
            names.subList(LEADING.size(), names.size()),
            RunFooter.entry(footer, CODE_KEY).orElse("")),
        ByteBuffer.wrap(end).order(ByteOrder.LITTLE_ENDIAN).getDouble());
  }

  private static Observation decode(String name, OpenFile file) throws IOException {
    Definition definition = readFooter(name, file).definition();
    try (ParquetFileReader reader = ParquetIo.reader(ParquetIo.input(file))) {
      MessageType schema = reader.getFileMetaData().getSchema();
      List<double[]> rows = new ArrayList<>();
      for (int index = 0; index < reader.getRowGroups().size(); index++) {
        try (PageReadStore group = reader.readRowGroup(index)) {
          ColumnReadStore store = ParquetIo.columns(reader, group, schema);
          int count = Math.toIntExact(group.getRowCount());
          List<double[]> values =
              schema.getColumns().stream()
                  .skip(1)
                  .map(column -> SampleReader.readNumbers(store.getColumnReader(column), count))
                  .toList();
          IntStream.range(0, count)
              .forEach(
                  row -> rows.add(values.stream().mapToDouble(column -> column[row]).toArray()));
        }
      }
      return new Observation(name, definition, rows);
    }
  }
}
