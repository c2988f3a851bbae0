package org.topoflock.internal.simd;

import java.util.stream.IntStream;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.VectorSpecies;
import org.topoflock.internal.arithmetic.Portable;
import org.topoflock.internal.engine.Batch;

/**
 * The CPU's vector shape, and the layout that follows from it: a block holds one vector of
 * particles, field after field.
 *
 * <p>No method in this package takes or returns a vector. Java 17 boxes vectors at every call that
 * it fails to inline, and it stops inlining in a method that is large already.
 *
 * <p>Every vector that is loaded, broadcast, reinterpreted or carried round a loop is cast to its
 * own class, as is one that a long method stores. That costs nothing. Otherwise Java 17 learns the
 * class from a profile; now and then it has none, and the code then stays several times slower.
 *
 * <p>At about fifty operations a method reaches the compiler's NodeCountInliningCutoff. If that
 * falls inside an operation on two int vectors, they are boxed. So split a method that ends near
 * that size, and call small methods through {@link Stages} if they could add up to it.
 */
final class Lanes {
  static final VectorSpecies<Float> FLOATS = FloatVector.SPECIES_PREFERRED;
  static final VectorSpecies<Integer> INTS = IntVector.SPECIES_PREFERRED;

  // The vectors' own classes, to cast to.
  static final Class<? extends FloatVector> FLOAT = FloatVector.zero(FLOATS).getClass();
  static final Class<? extends IntVector> INT = IntVector.zero(INTS).getClass();

  static final int WIDTH = FLOATS.length();
  static final int SHIFT = Integer.numberOfTrailingZeros(WIDTH);
  static final int BLOCK = Batch.FIELDS * WIDTH;

  // Where each field starts within a block.
  static final int X = Batch.X * WIDTH;
  static final int Y = Batch.Y * WIDTH;
  static final int Z = Batch.Z * WIDTH;
  static final int QW = Batch.QW * WIDTH;
  static final int QX = Batch.QX * WIDTH;
  static final int QY = Batch.QY * WIDTH;
  static final int QZ = Batch.QZ * WIDTH;

  /**
   * A float with {@link Portable#ROUNDER} added holds a whole number in its bits above these. Java
   * 17 has no fast vector conversion from float to int.
   */
  static final int ROUNDER_BITS = Float.floatToRawIntBits(Portable.ROUNDER);

  /**
   * Where the first block starts. A large array's data begin 16 bytes into a page, so blocks then
   * fill whole cache lines.
   */
  static final int ORIGIN = 12;

  /** The jumpers that go through each stage together. */
  static final int GROUP = 128;

  /** Each lane's number. */
  static final int[] LANE = IntStream.range(0, WIDTH).toArray();

  private Lanes() {}

  /**
   * The start of the block that ends at an index. The mask changes nothing, but tells the compiler
   * that the addresses of the fields cannot overflow, so that it works out one for them all.
   */
  static int blockBefore(int end) {
    return (end & Integer.MAX_VALUE) - BLOCK;
  }

  /** An index of an array that never grows large, unchanged. The mask serves the same end. */
  static int bounded(int at) {
    return at & ((1 << 30) - 1);
  }

  /** The index of the first field of the particle in a slot. */
  static int offsetOf(int slot) {
    return blockBefore(ORIGIN + BLOCK + slot + (slot & -WIDTH) * (Batch.FIELDS - 1));
  }

  /**
   * Copies the particle whose first field is at one index to another. Written as a loop, it takes
   * twice the instructions.
   */
  static void copy(int[] from, int read, int[] to, int write) {
    to[write + X] = from[read + X];
    to[write + QZ] = from[read + QZ];
    to[write + Y] = from[read + Y];
    to[write + Z] = from[read + Z];
    to[write + QW] = from[read + QW];
    to[write + QX] = from[read + QX];
    to[write + QY] = from[read + QY];
  }

  /** A number of slots, rounded up to whole blocks. */
  static int padded(int slots) {
    return (slots + WIDTH - 1) & -WIDTH;
  }
}
