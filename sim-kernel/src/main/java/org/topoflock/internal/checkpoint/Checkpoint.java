package org.topoflock.internal.checkpoint;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import org.topoflock.internal.arithmetic.Flight;
import org.topoflock.internal.engine.Batch;
import org.topoflock.internal.engine.Population;
import org.topoflock.internal.indicators.Direction;
import org.topoflock.model.Parameters;
import org.topoflock.model.Sample;

/**
 * Everything that a run needs to go on. Nothing in it belongs to one engine, so any engine and any
 * later release can read it.
 *
 * @param step the step that the run had reached
 * @param samples the regular samples so far
 * @param reference the last of these samples' reference direction
 * @param particles those of the step, or from release 0.1.0 those of its last sort before that
 */
public record Checkpoint(
    Format format, int step, List<Sample> samples, Direction reference, Population particles) {

  public enum Format {
    /** Positions are plain numbers. */
    PLAIN(1),
    /** Positions are the ints of the portable arithmetic. */
    PORTABLE(2),
    /** The same, of a run that began in another arithmetic. */
    MIXED(3);

    private final int number;

    Format(int number) {
      this.number = number;
    }
  }

  private static final byte[] MAGIC = "topoflock checkpoint\n".getBytes(StandardCharsets.US_ASCII);
  private static final int LAST_FORMAT = Format.MIXED.number;

  public void write(OutputStream out, Parameters run, long seed) throws IOException {
    out.write(MAGIC);
    Frames frames = new Frames();
    ByteBuffer header =
        frames
            .begin()
            .putInt(format.number)
            .putLong(HexFormat.fromHexDigitsToLong(run.runId(seed)));
    header.putInt(step).putInt(particles.step()).putInt(samples.size());
    header.putDouble(reference.x()).putDouble(reference.y()).putDouble(reference.z());
    frames.write(out);
    for (Sample sample : samples) {
      SampleCodec.put(frames.begin(), sample);
      frames.write(out);
    }
    try {
      particles.source().read(batch -> writeBatch(batch, sides(run, format), frames, out));
    } catch (UncheckedIOException e) {
      throw e.getCause();
    }
  }

  /**
   * Whether a later release wrote the checkpoint that starts here. Damage is not taken for that.
   */
  public static boolean isNewer(InputStream in) throws IOException {
    return Arrays.equals(in.readNBytes(MAGIC.length), MAGIC)
        && new Frames().read(in).getInt() > LAST_FORMAT;
  }

  /** How many frames of the checkpoint that starts here are sound, before the first that is not. */
  public static int soundFrames(InputStream in) {
    int count = 0;
    try {
      in.skipNBytes(MAGIC.length);
      for (Frames frames = new Frames(); ; count++) {
        frames.read(in);
      }
    } catch (IOException endOrDamage) {
      return count;
    }
  }

  /**
   * Reads up to the particles. They follow from the stream when the population is read, once, which
   * reports damage as an {@link UncheckedIOException}.
   */
  public static Checkpoint read(InputStream in, Parameters run, long seed) throws IOException {
    String runId = run.runId(seed);
    if (!Arrays.equals(in.readNBytes(MAGIC.length), MAGIC)) {
      throw new IOException("This is not a topoflock checkpoint");
    }
    Frames frames = new Frames();
    ByteBuffer header = frames.read(in);
    int number = header.getInt();
    if (number < 1 || number > LAST_FORMAT) {
      throw new IOException(
          "The checkpoint has format " + number + "; this release reads up to " + LAST_FORMAT);
    }
    Format format = Format.values()[number - 1];
    String owner = HexFormat.of().toHexDigits(header.getLong());
    if (!owner.equals(runId)) {
      throw new IOException("The checkpoint belongs to run " + owner + ", not " + runId);
    }
    int step = header.getInt();
    int particlesStep = header.getInt();
    int sampleCount = header.getInt();
    Direction reference = new Direction(header.getDouble(), header.getDouble(), header.getDouble());
    List<Sample> samples = new ArrayList<>();
    while (samples.size() < sampleCount) {
      samples.add(SampleCodec.get(frames.read(in)));
    }
    Population.Source source =
        reader -> {
          Batch batch = new Batch();
          for (int read = 0; read < run.particles(); read += batch.size) {
            readBatch(batch, sides(run, format), frames, in);
            reader.accept(batch);
          }
        };
    return new Checkpoint(format, step, samples, reference, new Population(particlesStep, source));
  }

  /** The side of each of a particle's first fields that is stored as an int. */
  private static double[] sides(Parameters run, Format format) {
    return format == Format.PLAIN
        ? new double[0]
        : new double[] {run.box().x(), run.box().y(), run.box().z()};
  }

  private static void writeBatch(Batch batch, double[] sides, Frames frames, OutputStream out) {
    int count = Batch.FIELDS * batch.size;
    boolean single =
        sides.length > 0
            || Arrays.stream(batch.values, 0, count).allMatch(v -> (double) (float) v == v);
    ByteBuffer to = frames.begin().putInt(batch.size).putInt(single ? Float.BYTES : Double.BYTES);
    for (int row = 0; row < batch.size; row++) {
      to.putInt(batch.id[row]).putInt(batch.nextJump[row]);
    }
    for (int i = 0; i < count; i++) {
      if (i % Batch.FIELDS < sides.length) {
        to.putInt(Flight.coordinate(batch.values[i], sides[i % Batch.FIELDS]));
      } else if (single) {
        to.putFloat((float) batch.values[i]);
      } else {
        to.putDouble(batch.values[i]);
      }
    }
    try {
      frames.write(out);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static void readBatch(Batch batch, double[] sides, Frames frames, InputStream in) {
    ByteBuffer from;
    try {
      from = frames.read(in);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    batch.size = from.getInt();
    boolean single = from.getInt() == Float.BYTES;
    for (int row = 0; row < batch.size; row++) {
      batch.id[row] = from.getInt();
      batch.nextJump[row] = from.getInt();
    }
    for (int i = 0; i < Batch.FIELDS * batch.size; i++) {
      if (i % Batch.FIELDS < sides.length) {
        batch.values[i] = Flight.position(from.getInt(), sides[i % Batch.FIELDS]);
      } else {
        batch.values[i] = single ? from.getFloat() : from.getDouble();
      }
    }
  }
}
