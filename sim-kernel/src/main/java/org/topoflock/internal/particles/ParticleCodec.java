package org.topoflock.internal.particles;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import org.topoflock.internal.checkpoint.Checkpoint;
import org.topoflock.internal.checkpoint.Frames;
import org.topoflock.internal.engine.Batch;
import org.topoflock.internal.engine.Population;
import org.topoflock.internal.engine.Ruler;
import org.topoflock.model.Axis;
import org.topoflock.model.Parameters;

/** Particles as a checkpoint's frames, one for each batch. Any engine can read them. */
final class ParticleCodec {
  private final int particles;

  /** The ruler of each of a particle's first fields that is stored as an int. */
  private final Ruler[] rulers;

  ParticleCodec(Parameters run, Checkpoint.Format format) {
    particles = run.particles();
    rulers =
        format == Checkpoint.Format.PLAIN
            ? new Ruler[0]
            : Arrays.stream(Axis.values()).map(axis -> Ruler.of(run, axis)).toArray(Ruler[]::new);
  }

  void write(Population population, Frames.Writer frames) throws IOException {
    try {
      population.source().read(batch -> writeBatch(batch, frames));
    } catch (UncheckedIOException e) {
      throw e.getCause();
    }
  }

  /** The population can be read once, which reports damage as an {@link UncheckedIOException}. */
  Population read(int step, Frames.Reader frames) {
    return new Population(
        step,
        reader -> {
          Batch batch = new Batch();
          for (int read = 0; read < particles; read += batch.size) {
            readBatch(batch, frames);
            reader.accept(batch);
          }
        });
  }

  private void writeBatch(Batch batch, Frames.Writer frames) {
    int count = Batch.FIELDS * batch.size;
    boolean single =
        rulers.length > 0
            || Arrays.stream(batch.values, 0, count).allMatch(v -> (double) (float) v == v);
    ByteBuffer to = frames.begin().putInt(batch.size).putInt(single ? Float.BYTES : Double.BYTES);
    for (int row = 0; row < batch.size; row++) {
      to.putInt(batch.id[row]).putInt(batch.nextJump[row]);
    }
    for (int i = 0; i < count; i++) {
      if (i % Batch.FIELDS < rulers.length) {
        to.putInt(rulers[i % Batch.FIELDS].coordinate(batch.values[i]));
      } else if (single) {
        to.putFloat((float) batch.values[i]);
      } else {
        to.putDouble(batch.values[i]);
      }
    }
    try {
      frames.end();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private void readBatch(Batch batch, Frames.Reader frames) {
    ByteBuffer from;
    try {
      from = frames.next();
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
      if (i % Batch.FIELDS < rulers.length) {
        batch.values[i] = rulers[i % Batch.FIELDS].position(from.getInt());
      } else {
        batch.values[i] = single ? from.getFloat() : from.getDouble();
      }
    }
  }
}
