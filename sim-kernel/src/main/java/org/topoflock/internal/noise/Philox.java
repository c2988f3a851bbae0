package org.topoflock.internal.noise;

/**
 * Philox4x32-10 (Salmon, Moraes, Dror and Shaw, 2011), which maps a key and a counter to four
 * random words.
 *
 * <p>Aparapi translates this class for the device, where signed overflow is undefined. So products
 * are signed, and sums are taken in 64 bits.
 */
public final class Philox {
  public static final int ROUNDS = 10;
  public static final int MULTIPLIER_0 = 0xD2511F53;
  public static final int MULTIPLIER_1 = 0xCD9E8D57;
  public static final int WEYL_0 = 0x9E3779B9;
  public static final int WEYL_1 = 0xBB67AE85;

  private Philox() {}

  /** Writes the four words of the counter (index, step, purpose, 0) from {@code words[at]} on. */
  public static void philox(long key, int index, int step, int purpose, int[] words, int at) {
    int c0 = index;
    int c1 = step;
    int c2 = purpose;
    int c3 = 0;
    long key0 = key & 0x7FFFFFFFFFL;
    long key1 = key >> 32;
    for (int turn = 0; turn < ROUNDS; turn++) {
      long product0 = (c0 & 0xFFFFFFFFL) * MULTIPLIER_0;
      long product1 = (c2 & 0xFFFFFFFFL) * MULTIPLIER_1;
      // As ints, the multipliers are 2³² too small; the added word makes up for that.
      int high0 = (int) ((product0 >> 32) + c0);
      int high1 = (int) ((product1 >> 32) + c2);
      c0 = high1 ^ c1 ^ (int) key0;
      c1 = (int) product1;
      c2 = high0 ^ c3 ^ (int) key1;
      c3 = (int) product0;
      key0 = key0 + WEYL_0;
      key1 = key1 + WEYL_1;
    }
    words[at] = c0;
    words[at + 1] = c1;
    words[at + 2] = c2;
    words[at + 3] = c3;
  }
}
