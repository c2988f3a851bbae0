package org.topoflock.internal.store.runs;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.util.Arrays;
import java.util.Collection;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.zip.CRC32;
import org.topoflock.model.Axis;
import org.topoflock.model.Sample;
import org.topoflock.model.Turns;

/**
 * The turns of a run with walls, which came after the columns were fixed. For each walled axis its
 * footer has a JSON list with a number or null for each row.
 */
final class FooterTurns {
  /** Parquet checks its pages, but not its footer. */
  private static final String CHECKSUM_KEY = "topoflock.turns_crc";

  private FooterTurns() {}

  static Map<String, String> entries(StoredRun run) {
    Map<String, String> entries = new TreeMap<>();
    for (Axis axis : run.run().parameters().walls()) {
      entries.put(
          key(axis),
          run.samples().stream()
              .map(sample -> sample.turns().along(axis))
              .map(turns -> turns.isNaN() ? "null" : turns.toString())
              .collect(Collectors.joining(",", "[", "]")));
    }
    if (!entries.isEmpty()) {
      entries.put(CHECKSUM_KEY, checksum(entries.values()));
    }
    return entries;
  }

  /** Takes a file's rows in order, and passes them on with their turns. */
  static Consumer<Sample> restoring(RunFooter footer, Consumer<Sample> samples) throws IOException {
    List<Axis> walls = footer.header().run().parameters().walls();
    if (walls.isEmpty()) {
      return samples;
    }
    Map<Axis, String> lists = new EnumMap<>(Axis.class);
    walls.forEach(axis -> lists.put(axis, footer.entry(key(axis)).orElse("")));
    if (!footer.entry(CHECKSUM_KEY).orElse("").equals(checksum(lists.values()))) {
      throw new IOException("The turns in its footer fail their checksum");
    }
    Map<Axis, double[]> values = new EnumMap<>(Axis.class);
    lists.forEach((axis, list) -> values.put(axis, parse(list)));
    AtomicInteger rows = new AtomicInteger();
    return sample -> {
      int row = rows.getAndIncrement();
      samples.accept(
          sample.with(
              new Turns(
                  at(values, Axis.X, row), at(values, Axis.Y, row), at(values, Axis.Z, row))));
    };
  }

  private static double at(Map<Axis, double[]> values, Axis axis, int row) {
    double[] turns = values.get(axis);
    return turns == null ? Double.NaN : turns[row];
  }

  private static double[] parse(String list) {
    return Arrays.stream(list.substring(1, list.length() - 1).split(",", -1))
        .mapToDouble(text -> text.equals("null") ? Double.NaN : Double.parseDouble(text))
        .toArray();
  }

  private static String key(Axis axis) {
    return "topoflock." + Turns.column(axis);
  }

  private static String checksum(Collection<String> lists) {
    CRC32 checksum = new CRC32();
    lists.forEach(list -> checksum.update(list.getBytes(UTF_8)));
    return Long.toHexString(checksum.getValue());
  }
}
