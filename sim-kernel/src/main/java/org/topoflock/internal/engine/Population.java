package org.topoflock.internal.engine;

import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/** All the particles at one step, handed over in batches so that no second copy need exist. */
public record Population(int step, Source source) {
  /** Fills one batch again and again, and shows it to the reader each time. */
  @FunctionalInterface
  public interface Source {
    void read(Consumer<Batch> reader);

    /** At most so many sources, which share out the particles and may be read at once. */
    default List<Source> split(int parts) {
      return List.of(this);
    }
  }

  /**
   * Reads the particles in a stretch of slots, which starts at a multiple of a batch's capacity.
   */
  @FunctionalInterface
  public interface Stretches {
    void read(int from, int to, Consumer<Batch> reader);
  }

  private record Divisible(int slots, Stretches stretches) implements Source {
    @Override
    public void read(Consumer<Batch> reader) {
      stretches.read(0, slots, reader);
    }

    @Override
    public List<Source> split(int parts) {
      int each = ((slots - 1) / Batch.CAPACITY / parts + 1) * Batch.CAPACITY;
      return IntStream.iterate(0, from -> from < slots, from -> from + each)
          .<Source>mapToObj(
              from -> reader -> stretches.read(from, Math.min(slots, from + each), reader))
          .toList();
    }
  }

  /** Writes or reads the particle with an index, in the given row of a batch. */
  @FunctionalInterface
  public interface Rows {
    void visit(int index, Batch batch, int row);
  }

  /** A population that several threads can read. */
  public static Population inStretches(int step, int slots, Stretches stretches) {
    return new Population(step, new Divisible(slots, stretches));
  }

  public static Population of(int step, int count, Rows rows) {
    return new Population(
        step,
        reader -> {
          Batch batch = new Batch();
          for (int first = 0; first < count; first += Batch.CAPACITY) {
            batch.size = Math.min(Batch.CAPACITY, count - first);
            for (int row = 0; row < batch.size; row++) {
              rows.visit(first + row, batch, row);
            }
            reader.accept(batch);
          }
        });
  }

  /** Shows each particle to the reader, with its place in the order of reading. */
  public void forEach(Rows reader) {
    int[] index = {0};
    source.read(
        batch -> {
          for (int row = 0; row < batch.size; row++) {
            reader.visit(index[0]++, batch, row);
          }
        });
  }
}
