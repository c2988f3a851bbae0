package org.topoflock.internal.store.runs;

import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Supplier;
import org.apache.parquet.format.FileMetaData;
import org.apache.parquet.hadoop.ParquetWriter;
import org.apache.parquet.io.api.RecordConsumer;
import org.apache.parquet.schema.MessageType;
import org.topoflock.internal.design.Run;
import org.topoflock.internal.input.BadInputException;
import org.topoflock.internal.store.files.Folder;
import org.topoflock.internal.store.files.StoreException;
import org.topoflock.internal.store.parquet.ColumnType;
import org.topoflock.internal.store.parquet.ParquetIo;
import org.topoflock.internal.store.runs.Columns.Column;
import org.topoflock.model.Parameter;

/**
 * One file with every parameter as a column, which run files cannot have: their columns are fixed.
 * It has a row for each run that is stored or planned, so that a join with the runs loses none
 * while a sweep goes on or after it was killed. It leaves out the duration, which can change under
 * an id.
 */
public final class ParameterTable {
  public static final String PATH = "parameters.parquet";

  /** The name of its schema, which other programs replace when they write a table. */
  private static final String MARK = "topoflock_parameters";

  private static final String CHECKSUM_KEY = "topoflock.checksum";
  private static final int MOST_ROUNDS = 3;
  private static final List<Column<Map.Entry<String, Run>>> COLUMNS = columns();

  private final Folder folder;
  private final Supplier<List<Run>> planned;

  public ParameterTable(Folder folder, Supplier<List<Run>> planned) {
    this.folder = folder;
    this.planned = planned;
  }

  /** Writes the table if it is missing or out of date. Returns a warning if it cannot. */
  public Optional<String> update() {
    try {
      if (folder.entry(PATH).isPresent() && checksum().isEmpty()) {
        return Optional.of(
            folder.locate(PATH)
                + " is damaged or not topoflock's. Move it away to get the table of parameters.");
      }
      // Another process may add runs meanwhile, and its table be replaced by ours, so look again.
      Set<String> seen = null;
      for (int round = 0; round < MOST_ROUNDS; round++) {
        Map<String, Run> rows = new TreeMap<>();
        planned.get().forEach(run -> rows.put(run.id(), run));
        RunFiles stored = new RunFiles(folder);
        Set<String> ids = new HashSet<>(stored.ids());
        ids.addAll(rows.keySet());
        if (ids.equals(seen) || checksum().equals(Optional.of(checksumOf(ids)))) {
          break;
        }
        seen = ids;
        stored.survey(RunFiles.Depth.FOOTERS).sound().forEach((id, run) -> rows.put(id, run.run()));
        folder.write(PATH, out -> write(rows, out));
      }
      return Optional.empty();
    } catch (StoreException | BadInputException e) {
      return Optional.of(folder.locate(PATH) + " may be out of date: " + e.getMessage());
    }
  }

  /** Whether the table is there, with other rows than these or another release's columns. */
  public boolean differsFrom(Set<String> runIds) {
    return checksum().filter(held -> !held.equals(checksumOf(runIds))).isPresent();
  }

  /** Empty unless the file is there and is ours. */
  private Optional<String> checksum() {
    try {
      Optional<FileMetaData> footer = folder.readIfThere(PATH, in -> RunFooter.parse(PATH, in));
      return footer
          .filter(found -> found.getSchema().get(0).getName().equals(MARK))
          .flatMap(found -> RunFooter.entry(found, CHECKSUM_KEY));
    } catch (IOException | RuntimeException noParquet) {
      return Optional.empty();
    }
  }

  /** Ids are hashes already, so their sum tells sets of them apart. */
  private static String checksumOf(Collection<String> runIds) {
    long sum = runIds.stream().mapToLong(id -> Long.parseUnsignedLong(id, 16)).sum();
    return Long.toHexString(sum + Columns.pointHeader().hashCode());
  }

  private static void write(Map<String, Run> rows, OutputStream out) throws IOException {
    MessageType schema =
        new MessageType(MARK, COLUMNS.stream().map(c -> c.type().required(c.name())).toList());
    try (ParquetWriter<Map.Entry<String, Run>> writer =
        ParquetIo.writer(out, schema, ParameterTable::writeRow)
            .withExtraMetaData(Map.of(CHECKSUM_KEY, checksumOf(rows.keySet())))
            .build()) {
      for (Map.Entry<String, Run> row : rows.entrySet()) {
        writer.write(row);
      }
    }
  }

  private static void writeRow(Map.Entry<String, Run> run, RecordConsumer row) {
    int index = 0;
    for (Column<Map.Entry<String, Run>> column : COLUMNS) {
      column.type().write(row, column.name(), index++, column.value().apply(run));
    }
  }

  /** No cell is null, since pandas leaves such rows out of its groups. */
  private static List<Column<Map.Entry<String, Run>>> columns() {
    List<Column<Map.Entry<String, Run>>> columns = new ArrayList<>();
    columns.add(new Column<>(Columns.RUN_ID, ColumnType.TEXT, Map.Entry::getKey));
    columns.add(new Column<>(Columns.SEED, ColumnType.LONG, row -> row.getValue().seed()));
    for (Parameter each : Parameter.values()) {
      if (each != Parameter.DURATION) {
        columns.add(
            new Column<>(
                each.column(),
                ColumnType.of(each),
                row -> Columns.valueOf(each, row.getValue().parameters())));
      }
    }
    return List.copyOf(columns);
  }
}
