package org.topoflock.internal.checkpoint;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import org.topoflock.internal.indicators.Direction;
import org.topoflock.model.Sample;

/**
 * The frames with which a checkpoint opens. The solver's state follows them.
 *
 * @param step the step that the run had reached
 * @param stateStep that of the state: the same, or from release 0.1.0 that of its last sort
 * @param samples the regular samples so far
 * @param reference the last of these samples' reference direction
 */
public record Checkpoint(
    Format format, int step, int stateStep, List<Sample> samples, Direction reference) {

  public enum Format {
    /** The state is plain numbers. */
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

  private static final int LAST_FORMAT = Format.MIXED.number;

  public void write(Frames.Writer frames, String runId) throws IOException {
    ByteBuffer header =
        frames.begin().putInt(format.number).putLong(HexFormat.fromHexDigitsToLong(runId));
    header.putInt(step).putInt(stateStep).putInt(samples.size());
    header.putDouble(reference.x()).putDouble(reference.y()).putDouble(reference.z());
    frames.end();
    for (Sample sample : samples) {
      SampleCodec.put(frames.begin(), sample);
      frames.end();
    }
  }

  /** Whether a later release wrote the checkpoint that starts here. Damage is thrown. */
  public static boolean isNewer(InputStream in) throws IOException {
    return new Frames.Reader(in).next().getInt() > LAST_FORMAT;
  }

  /** How many frames of the checkpoint that starts here are sound, before the first that is not. */
  public static int soundFrames(InputStream in) {
    int count = 0;
    try {
      for (Frames.Reader frames = new Frames.Reader(in); ; count++) {
        frames.next();
      }
    } catch (IOException endOrDamage) {
      return count;
    }
  }

  /** Reads up to the solver's state. */
  public static Checkpoint read(Frames.Reader frames, String runId) throws IOException {
    ByteBuffer header = frames.next();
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
    int stateStep = header.getInt();
    int sampleCount = header.getInt();
    Direction reference = new Direction(header.getDouble(), header.getDouble(), header.getDouble());
    List<Sample> samples = new ArrayList<>();
    while (samples.size() < sampleCount) {
      samples.add(SampleCodec.get(frames.next()));
    }
    return new Checkpoint(format, step, stateStep, samples, reference);
  }
}
