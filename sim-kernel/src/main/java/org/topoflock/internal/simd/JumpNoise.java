package org.topoflock.internal.simd;

import static jdk.incubator.vector.FloatVector.broadcast;
import static jdk.incubator.vector.FloatVector.fromArray;
import static jdk.incubator.vector.IntVector.broadcast;
import static jdk.incubator.vector.IntVector.fromArray;
import static jdk.incubator.vector.VectorOperators.ASHR;
import static jdk.incubator.vector.VectorOperators.I2F;
import static jdk.incubator.vector.VectorOperators.LSHL;
import static org.topoflock.internal.arithmetic.Portable.PART_LEVELS;
import static org.topoflock.internal.arithmetic.Portable.ROUNDER;
import static org.topoflock.internal.simd.Lanes.FLOAT;
import static org.topoflock.internal.simd.Lanes.FLOATS;
import static org.topoflock.internal.simd.Lanes.GROUP;
import static org.topoflock.internal.simd.Lanes.INT;
import static org.topoflock.internal.simd.Lanes.INTS;
import static org.topoflock.internal.simd.Lanes.QW;
import static org.topoflock.internal.simd.Lanes.ROUNDER_BITS;
import static org.topoflock.internal.simd.Lanes.WIDTH;

import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.VectorOperators;
import org.topoflock.internal.arithmetic.Portable;
import org.topoflock.internal.engine.Batch;
import org.topoflock.internal.noise.NoiseBlend;

/**
 * The noise of a group of jumpers, and their new attitudes, as {@link Portable#jump} makes them.
 */
final class JumpNoise {
  private final float[] tangent = new float[GROUP];
  private final int[] words;
  private final float[] means;

  // Four parts for each block of jumpers.
  private final float[] rotation = new float[4 * GROUP];
  private final float[] product = new float[4 * GROUP];

  private final float[] radicand = new float[GROUP];
  private final float[] root = new float[GROUP];
  private final Stages stages =
      new Stages(
          this::findAngles,
          this::squareRing,
          this::inverseRoot,
          this::sineAndCosine,
          this::buildRotation,
          this::multiply,
          this::inverseRoot,
          this::snap);
  private int[] target = new int[0];
  private int firstBlock;
  private NoiseBlend law;

  JumpNoise(NoiseBlend law, JumpWords drawn, LeadingVectors leading) {
    this.law = law;
    words = drawn.words;
    means = leading.vectors;
  }

  void use(NoiseBlend law) {
    this.law = law;
  }

  /** Writes mean × noise as the quaternions of the blocks that start at {@code from}. */
  void apply(int jumpers, int[] blocks, int from) {
    target = blocks;
    firstBlock = from;
    stages.run(jumpers);
  }

  private void findAngles(int jumpers) {
    for (int jumper = 0; jumper < jumpers; jumper++) {
      tangent[jumper] = Portable.noiseTangent(law, words[JumpWords.ANGLE + jumper]);
    }
  }

  private void squareRing(int jumpers) {
    for (int jumper = 0; jumper < jumpers; jumper += WIDTH) {
      IntVector word = INT.cast(fromArray(INTS, words, JumpWords.HEIGHT + jumper));
      IntVector level =
          INT.cast(
              INT.cast(broadcast(INTS, Integer.MAX_VALUE))
                  .sub(word.lanewise(VectorOperators.XOR, word.lanewise(ASHR, 31))));
      FloatVector gap =
          FLOAT
              .cast(level.convertShape(I2F, FLOATS, 0))
              .fma(
                  FLOAT.cast(broadcast(FLOATS, 0x1p-31f)), FLOAT.cast(broadcast(FLOATS, 0x1p-32f)));
      FLOAT.cast(gap.mul(FLOAT.cast(broadcast(FLOATS, 2f)).sub(gap))).intoArray(radicand, jumper);
    }
  }

  /**
   * The vector twin of {@link Portable#inverseRoot}, which scales by powers of two in the exponent.
   */
  private void inverseRoot(int jumpers) {
    for (int jumper = 0; jumper < jumpers; jumper += WIDTH) {
      IntVector bits =
          INT.cast(FLOAT.cast(fromArray(FLOATS, radicand, jumper)).reinterpretAsInts());
      IntVector halfExponent = bits.sub(127 << 23).lanewise(ASHR, 24);
      FloatVector reduced =
          FLOAT.cast(bits.sub(halfExponent.lanewise(LSHL, 24)).reinterpretAsFloats());
      FloatVector lessHalf = FLOAT.cast(reduced.mul(-0.5f));
      FLOAT
          .cast(
              reduced.fma(
                  FLOAT.cast(broadcast(FLOATS, -0.16f)), FLOAT.cast(broadcast(FLOATS, 1.1f))))
          .intoArray(root, jumper);
      // The guess goes through memory: carried from turn to turn, Java 17 can make an object of it.
      for (int step = 0; step < Portable.NEWTON_STEPS; step++) {
        FloatVector guess = FLOAT.cast(fromArray(FLOATS, root, jumper));
        FloatVector error =
            FLOAT.cast(
                FLOAT.cast(lessHalf.mul(guess)).fma(guess, FLOAT.cast(broadcast(FLOATS, 0.5f))));
        FLOAT.cast(guess.fma(error, guess)).intoArray(root, jumper);
      }
      FLOAT
          .cast(
              INT.cast(FLOAT.cast(fromArray(FLOATS, root, jumper)).reinterpretAsInts())
                  .sub(halfExponent.lanewise(LSHL, 23))
                  .reinterpretAsFloats())
          .intoArray(root, jumper);
    }
  }

  /** Leaves the cosine and the sine of the azimuth where the rotation's x and y go. */
  private void sineAndCosine(int jumpers) {
    for (int jumper = 0; jumper < jumpers; jumper += WIDTH) {
      int at = 4 * jumper;
      FloatVector angle =
          FLOAT
              .cast(
                  INT.cast(fromArray(INTS, words, JumpWords.AZIMUTH + jumper))
                      .convertShape(I2F, FLOATS, 0))
              .mul((float) (Math.PI * 0x1p-32));
      FloatVector a2 = angle.mul(angle);
      FloatVector odd =
          a2.fma(
                  FLOAT.cast(broadcast(FLOATS, 1f / 6227020800f)),
                  FLOAT.cast(broadcast(FLOATS, -1f / 39916800)))
              .fma(a2, FLOAT.cast(broadcast(FLOATS, 1f / 362880)))
              .fma(a2, FLOAT.cast(broadcast(FLOATS, -1f / 5040)));
      FloatVector sine =
          odd.fma(a2, FLOAT.cast(broadcast(FLOATS, 1f / 120)))
              .fma(a2, FLOAT.cast(broadcast(FLOATS, -1f / 6)))
              .mul(a2)
              .fma(angle, angle);
      FloatVector even =
          a2.fma(
                  FLOAT.cast(broadcast(FLOATS, 1f / 479001600)),
                  FLOAT.cast(broadcast(FLOATS, -1f / 3628800)))
              .fma(a2, FLOAT.cast(broadcast(FLOATS, 1f / 40320)))
              .fma(a2, FLOAT.cast(broadcast(FLOATS, -1f / 720)));
      FloatVector cosine =
          even.fma(a2, FLOAT.cast(broadcast(FLOATS, 1f / 24)))
              .fma(a2, FLOAT.cast(broadcast(FLOATS, -0.5f)))
              .fma(a2, FLOAT.cast(broadcast(FLOATS, 1f)));
      FLOAT
          .cast(sine.mul(-2f).fma(sine, FLOAT.cast(broadcast(FLOATS, 1f))))
          .intoArray(rotation, at + WIDTH);
      FLOAT.cast(sine.mul(2f).mul(cosine)).intoArray(rotation, at + 2 * WIDTH);
    }
  }

  private void buildRotation(int jumpers) {
    for (int jumper = 0; jumper < jumpers; jumper += WIDTH) {
      int at = 4 * jumper;
      FloatVector t = FLOAT.cast(fromArray(FLOATS, tangent, jumper));
      FloatVector ring =
          FLOAT
              .cast(fromArray(FLOATS, radicand, jumper))
              .mul(FLOAT.cast(fromArray(FLOATS, root, jumper)))
              .mul(t.add(t));
      FLOAT.cast(t.neg().fma(t, FLOAT.cast(broadcast(FLOATS, 1f)))).intoArray(rotation, at);
      FLOAT
          .cast(FLOAT.cast(fromArray(FLOATS, rotation, at + WIDTH)).mul(ring))
          .intoArray(rotation, at + WIDTH);
      FLOAT
          .cast(FLOAT.cast(fromArray(FLOATS, rotation, at + 2 * WIDTH)).mul(ring))
          .intoArray(rotation, at + 2 * WIDTH);
      FLOAT
          .cast(
              FLOAT
                  .cast(
                      INT.cast(fromArray(INTS, words, JumpWords.HEIGHT + jumper))
                          .convertShape(I2F, FLOATS, 0))
                  .mul(0x1p-31f)
                  .mul(t.add(t)))
          .intoArray(rotation, at + 3 * WIDTH);
    }
  }

  private void multiply(int jumpers) {
    for (int jumper = 0; jumper < jumpers; jumper += WIDTH) {
      int at = 4 * jumper;
      FloatVector mw = FLOAT.cast(fromArray(FLOATS, means, at));
      FloatVector mx = FLOAT.cast(fromArray(FLOATS, means, at + WIDTH));
      FloatVector my = FLOAT.cast(fromArray(FLOATS, means, at + 2 * WIDTH));
      FloatVector mz = FLOAT.cast(fromArray(FLOATS, means, at + 3 * WIDTH));
      FloatVector rw = FLOAT.cast(fromArray(FLOATS, rotation, at));
      FloatVector rx = FLOAT.cast(fromArray(FLOATS, rotation, at + WIDTH));
      FloatVector ry = FLOAT.cast(fromArray(FLOATS, rotation, at + 2 * WIDTH));
      FloatVector rz = FLOAT.cast(fromArray(FLOATS, rotation, at + 3 * WIDTH));
      FloatVector w = FLOAT.cast(mw.fma(rw, mx.fma(rx, my.fma(ry, mz.mul(rz))).neg()));
      FloatVector x = FLOAT.cast(mw.fma(rx, mx.fma(rw, my.fma(rz, mz.mul(ry).neg()))));
      FloatVector y = FLOAT.cast(mw.fma(ry, mx.neg().fma(rz, my.fma(rw, mz.mul(rx)))));
      FloatVector z = FLOAT.cast(mw.fma(rz, mx.fma(ry, my.neg().fma(rx, mz.mul(rw)))));
      w.intoArray(product, at);
      x.intoArray(product, at + WIDTH);
      y.intoArray(product, at + 2 * WIDTH);
      z.intoArray(product, at + 3 * WIDTH);
      FLOAT.cast(w.fma(w, x.fma(x, y.fma(y, z.mul(z))))).intoArray(radicand, jumper);
    }
  }

  /** The vector twin of {@link Portable#snap}. */
  private void snap(int jumpers) {
    for (int jumper = 0; jumper < jumpers; jumper += WIDTH) {
      int at = 4 * jumper;
      int most = (int) PART_LEVELS;
      for (int part = 0; part < 4 * WIDTH; part += WIDTH) {
        FloatVector level =
            FLOAT
                .cast(fromArray(FLOATS, product, at + part))
                .fma(
                    FLOAT.cast(fromArray(FLOATS, root, jumper)).mul(PART_LEVELS),
                    FLOAT.cast(broadcast(FLOATS, -0.5f)));
        IntVector whole =
            INT.cast(
                INT.cast(level.add(ROUNDER).reinterpretAsInts())
                    .sub(ROUNDER_BITS)
                    .max(-most)
                    .min(most - 1));
        INT.cast(
                FLOAT
                    .cast(whole.convertShape(I2F, FLOATS, 0))
                    .fma(
                        FLOAT.cast(broadcast(FLOATS, 1f / PART_LEVELS)),
                        FLOAT.cast(broadcast(FLOATS, 0.5f / PART_LEVELS)))
                    .reinterpretAsInts())
            .intoArray(target, firstBlock + Batch.FIELDS * jumper + QW + part);
      }
    }
  }
}
