package org.topoflock.internal.outcome;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.OptionalInt;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVRecord;
import org.topoflock.internal.config.Configuration;
import org.topoflock.internal.design.Design;
import org.topoflock.model.Parameters;
import org.topoflock.model.RollCurve;
import org.topoflock.model.Sample;
import org.topoflock.model.TwistMode;

/**
 * A series that the simd engine computed, kept to three decimals and two modes. The first line of
 * its file is its configuration, and the rest has the columns of a store.
 */
public record RecordedRun(Parameters parameters, List<Sample> samples) {
  public static RecordedRun named(String name) {
    try (BufferedReader in =
        new BufferedReader(
            new InputStreamReader(RecordedRun.class.getResourceAsStream(name + ".csv"), UTF_8))) {
      Configuration configuration = Configuration.stored(in.readLine().substring(1), List.of());
      Design design = Design.read(configuration);
      configuration.check();
      return new RecordedRun(
          design.runs().get(0).parameters(),
          CSVFormat.DEFAULT.builder().setHeader().get().parse(in).stream()
              .map(RecordedRun::sample)
              .toList());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  public Outcome outcome() {
    return Outcome.of(parameters, samples, Thresholds.DEFAULT);
  }

  private static Sample sample(CSVRecord row) {
    return new Sample(
        number(row, "time"),
        number(row, "gop"),
        number(row, "yaw"),
        number(row, "pitch"),
        number(row, "polarization"),
        roll(row, "x"),
        roll(row, "y"),
        roll(row, "z"),
        Stream.of("mode1_", "mode2_").map(mode -> mode(row, mode)).toList());
  }

  private static RollCurve roll(CSVRecord row, String axis) {
    String winding = row.get("w_" + axis);
    return Story.curve(
        number(row, "d_" + axis),
        number(row, "r_" + axis),
        winding.isEmpty() ? OptionalInt.empty() : OptionalInt.of(Integer.parseInt(winding)));
  }

  private static TwistMode mode(CSVRecord row, String mode) {
    return new TwistMode(
        (int) number(row, mode + "kx"),
        (int) number(row, mode + "ky"),
        (int) number(row, mode + "kz"),
        number(row, mode + "amplitude"),
        number(row, mode + "phase"));
  }

  private static double number(CSVRecord row, String column) {
    return Double.parseDouble(row.get(column));
  }
}
