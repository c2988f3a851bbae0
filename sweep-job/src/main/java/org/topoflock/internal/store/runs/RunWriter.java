package org.topoflock.internal.store.runs;

import java.io.IOException;
import java.io.OutputStream;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.apache.parquet.hadoop.ParquetWriter;
import org.apache.parquet.io.api.RecordConsumer;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.Type;
import org.jspecify.annotations.Nullable;
import org.topoflock.internal.input.Decimals;
import org.topoflock.internal.store.parquet.ParquetIo;
import org.topoflock.internal.store.runs.Columns.Column;
import org.topoflock.model.Parameter;
import org.topoflock.model.Parameters;
import org.topoflock.model.Sample;

/**
 * Writes a run as Parquet. It is uncompressed, since constant columns take almost no space anyway
 * and noisy values do not compress.
 */
final class RunWriter {
  private static final List<Column<Sample>> OF_SAMPLE =
      Stream.concat(Columns.SCALARS.stream(), Columns.OUTLINES.stream()).toList();

  private static final MessageType SCHEMA =
      new MessageType(
          "run",
          Stream.<Column<?>>concat(Columns.OF_RUN.stream(), OF_SAMPLE.stream())
              .map(RunWriter::typeOf)
              .toList());

  static final long ROW_GROUP_BYTES = 4 << 20;

  private RunWriter() {}

  static void write(StoredRun run, OutputStream out) throws IOException {
    RunHeader header = run.header();
    List<@Nullable Object> constants =
        Columns.OF_RUN.stream().<@Nullable Object>map(c -> c.value().apply(header)).toList();
    ParquetIo.Writer<Sample> builder =
        ParquetIo.<Sample>writer(out, SCHEMA, (sample, row) -> writeRow(constants, sample, row))
            .withExtraMetaData(footer(run))
            .withRowGroupSize(ROW_GROUP_BYTES)
            .withPageWriteChecksumEnabled(true)
            .withSizeStatisticsEnabled(false)
            // RunFooter reads the constants from the statistics, so they must not be truncated.
            .withStatisticsTruncateLength(Integer.MAX_VALUE)
            .withDictionaryEncoding(false);
    Columns.OF_RUN.forEach(column -> builder.withDictionaryEncoding(column.name(), true));
    try (ParquetWriter<Sample> writer = builder.build()) {
      for (Sample sample : run.samples()) {
        writer.write(sample);
      }
    }
  }

  /** What was added after the columns were fixed. */
  private static Map<String, String> footer(StoredRun run) {
    Parameters point = run.run().parameters();
    Map<String, String> footer =
        new TreeMap<>(Map.of(Columns.ARITHMETIC_KEY, run.provenance().arithmetic().key()));
    if (run.stopTime() != new StoredRun(run.run(), run.provenance(), run.samples()).stopTime()) {
      footer.put(Columns.STOP_TIME_KEY, Decimals.exact(run.stopTime()));
    }
    if (run.provenance().brokeDown()) {
      footer.put(Columns.BREAKDOWN_KEY, run.provenance().breakdown());
    }
    for (Parameter parameter : Parameter.values()) {
      if (!Columns.PARAMETERS.contains(parameter) && !point.isDefault(parameter)) {
        footer.put(Columns.footerKey(parameter), Columns.exact(parameter, point));
      }
    }
    footer.putAll(FooterTurns.entries(run));
    return footer;
  }

  private static void writeRow(
      List<@Nullable Object> constants, Sample sample, RecordConsumer row) {
    int index = 0;
    for (Column<RunHeader> column : Columns.OF_RUN) {
      column.type().write(row, column.name(), index, constants.get(index));
      index++;
    }
    for (Column<Sample> column : OF_SAMPLE) {
      column.type().write(row, column.name(), index++, column.value().apply(sample));
    }
  }

  private static Type typeOf(Column<?> column) {
    return column.optional()
        ? column.type().optional(column.name())
        : column.type().required(column.name());
  }
}
