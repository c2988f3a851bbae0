package org.topoflock.internal.engine;

import java.util.function.Consumer;

/** All the particles at one step, handed over in batches so that no second copy need exist. */
public record Population(int step, Source source) {
  /** Fills one batch again and again, and shows it to the reader each time. */
  @FunctionalInterface
  public interface Source {
    void read(Consumer<Batch> reader);
  }

  /** Writes or reads the particle with an index, in the given row of a batch. */
  @FunctionalInterface
  public interface Rows {
    void visit(int index, Batch batch, int row);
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
