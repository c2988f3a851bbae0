package org.topoflock.internal.analysis;

import java.io.Serializable;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.storage.StorageLevel;
import org.topoflock.internal.tables.Format;
import org.topoflock.internal.tables.Row;
import org.topoflock.internal.tables.TableSchema;

/** Writes tables into folders, each in every format and with the settings that made it. */
record TableFiles(List<Destination> destinations, Function<Destination, String> settings) {
  /** About as many rows as an executor renders at once. */
  static final int ROWS_A_PART = 5000;

  /** The driver holds this many parts at a time. */
  private static final int PARTS_A_FETCH = 16;

  /** Some consecutive rows, rendered in every format. */
  record Part(Map<Format, byte[]> bytes) implements Serializable {
    static Part of(TableSchema schema, List<Row> rows) {
      Map<Format, byte[]> bytes = new EnumMap<>(Format.class);
      for (Format format : Format.values()) {
        bytes.put(format, format.part(schema, rows));
      }
      return new Part(bytes);
    }
  }

  /** Writes a table whose rows are on the driver. */
  void write(TableSchema schema, List<Row> rows) {
    Part part = Part.of(schema, rows);
    join(schema, format -> Stream.of(part.bytes.get(format)).iterator());
  }

  /** Writes a table from parts that the executors render, in the order of the partitions. */
  void write(TableSchema schema, JavaRDD<Part> parts) {
    parts.persist(StorageLevel.MEMORY_AND_DISK());
    try {
      // Compute all the parts first, since fetching a few at a time would leave most executors
      // idle.
      if (parts.getNumPartitions() > PARTS_A_FETCH) {
        parts.count();
      }
      join(schema, format -> fetch(parts.map(part -> part.bytes.get(format))));
    } finally {
      parts.unpersist(false);
    }
  }

  private void join(TableSchema schema, Function<Format, Iterator<byte[]>> parts) {
    for (Destination each : destinations) {
      for (Format format : Format.values()) {
        each.folder()
            .write(
                format.fileName(schema.name()),
                out -> format.join(schema, settings.apply(each), parts.apply(format), out));
      }
    }
  }

  private static Iterator<byte[]> fetch(JavaRDD<byte[]> parts) {
    int count = parts.getNumPartitions();
    return IntStream.iterate(0, first -> first < count, first -> first + PARTS_A_FETCH)
        .mapToObj(
            first ->
                parts.collectPartitions(
                    IntStream.range(first, Math.min(count, first + PARTS_A_FETCH)).toArray()))
        .flatMap(Arrays::stream)
        .flatMap(List::stream)
        .iterator();
  }
}
