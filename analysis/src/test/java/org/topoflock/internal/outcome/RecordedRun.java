package org.topoflock.internal.outcome;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.StringReader;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalInt;
import java.util.zip.GZIPInputStream;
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
  private static final TwistMode FAINT = new TwistMode(4, 4, 4, 0, 0);

  public static RecordedRun named(String name) {
    return all(name + ".csv").get(0);
  }

  /** The runs of a file that holds several, one after another. It may be compressed. */
  public static List<RecordedRun> all(String file) {
    try (InputStream in = RecordedRun.class.getResourceAsStream(file)) {
      String text =
          new String((file.endsWith(".gz") ? new GZIPInputStream(in) : in).readAllBytes(), UTF_8);
      List<RecordedRun> runs = new ArrayList<>();
      for (String run : text.substring(1).split("#", -1)) {
        String[] parts = run.split("\n", 2);
        Configuration configuration = Configuration.stored(parts[0], List.of());
        Design design = Design.read(configuration);
        configuration.check();
        runs.add(
            new RecordedRun(
                design.runs().get(0).parameters(),
                CSVFormat.DEFAULT
                    .builder()
                    .setHeader()
                    .get()
                    .parse(new StringReader(parts[1]))
                    .stream()
                    .map(RecordedRun::sample)
                    .toList()));
      }
      return runs;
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
        List.of(mode(row, "mode1_"), mode(row, "mode2_"), FAINT, FAINT));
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
