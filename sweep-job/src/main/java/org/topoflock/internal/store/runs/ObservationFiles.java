package org.topoflock.internal.store.runs;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.parquet.column.ColumnReadStore;
import org.apache.parquet.column.page.PageReadStore;
import org.apache.parquet.format.ColumnChunk;
import org.apache.parquet.hadoop.ParquetFileReader;
import org.apache.parquet.hadoop.ParquetWriter;
import org.apache.parquet.schema.MessageType;
import org.topoflock.internal.store.files.Folder;
import org.topoflock.internal.store.files.OpenFile;
import org.topoflock.internal.store.files.StoreException;
import org.topoflock.internal.store.parquet.ColumnType;
import org.topoflock.internal.store.parquet.ParquetIo;
import org.topoflock.model.Sample;

/**
 * The values of observables, as {@code observables/NAME/RUN_ID.parquet}. They stand apart from the
 * runs so that adding one rewrites no run, and every file in {@code runs/} keeps the same columns.
 */
public final class ObservationFiles {
  private static final String FOLDER = "observables";

  private final Folder folder;

  public ObservationFiles(Folder folder) {
    this.folder = folder;
  }

  public static String pathOf(String name, String runId) {
    return FOLDER + "/" + name + "/" + RunFiles.nameOf(runId);
  }

  /** The observables that some run has. */
  public List<String> names() {
    return folder.list(FOLDER).stream()
        .filter(Folder.Entry::isFolder)
        .map(Folder.Entry::name)
        .toList();
  }

  /** The files of one observable. */
  List<Folder.Entry> list(String name) {
    return folder.list(FOLDER + "/" + name);
  }

  /** Whether a stored run has an observable up to its end, going by the file's footer alone. */
  public boolean reachesTheEnd(String name, RunHeader run) {
    String path = pathOf(name, run.run().id());
    return ifSound(
            path,
            file ->
                RunFooter.parse(path, file).getRow_groups().stream()
                    .flatMap(group -> group.getColumns().stream())
                    .map(ColumnChunk::getMeta_data)
                    .filter(column -> column.getPath_in_schema().equals(List.of(Columns.TIME)))
                    .map(column -> ByteBuffer.wrap(column.getStatistics().getMax_value()))
                    .anyMatch(
                        last -> last.order(ByteOrder.LITTLE_ENDIAN).getDouble() >= run.endTime()))
        .orElse(false);
  }

  /** Empty if the file is missing or damaged. */
  public Optional<Observation> read(String name, String runId) {
    return readFile(name, pathOf(name, runId));
  }

  /** Whether a run has these columns at all of its samples. */
  public boolean covers(String name, List<String> columns, StoredRun run) {
    return read(name, run.run().id())
        .filter(held -> held.columns().equals(columns) && held.covers(run.samples()))
        .isPresent();
  }

  /**
   * Stores an observation, unless the existing file covers these samples. A file with conflicting
   * values is copied to {@code set-aside/} first.
   */
  public void publish(String runId, Observation observation, List<Sample> samples) {
    String path = pathOf(observation.name(), runId);
    Optional<Observation> held =
        read(observation.name(), runId)
            .filter(each -> each.columns().equals(observation.columns()));
    if (held.isPresent() && held.get().covers(samples)) {
      return;
    }
    // Allow the last row to differ: a shorter run's final sample may lie between two of the longer
    // run's.
    boolean extended =
        held.isPresent()
            && held.get().matching(samples).rows().size()
                >= Math.max(1, held.get().rows().size() - 1);
    if (!extended && folder.entry(path).isPresent()) {
      folder.copyFrom(folder, path, RunFiles.SET_ASIDE + "/" + path + "." + UUID.randomUUID());
    }
    writeFile(path, runId, observation);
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

  private static Observation decode(String name, OpenFile file) throws IOException {
    try (ParquetFileReader reader = ParquetIo.reader(ParquetIo.input(file))) {
      MessageType schema = reader.getFileMetaData().getSchema();
      List<String> columns =
          schema.getFields().stream().map(field -> field.getName()).skip(1).toList();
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
      return new Observation(name, columns.subList(Observation.KEYS, columns.size()), rows);
    }
  }
}
