package org.topoflock.internal.noise;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.SplittableRandom;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.topoflock.internal.arithmetic.Portable;
import org.topoflock.model.Quaternion;
import org.topoflock.testing.ExactAngleLaw;

class RotationNoiseTest {
  /** No sampling: each word must give the exact quantile, out to tail probabilities of 2⁻³². */
  @ParameterizedTest
  @ValueSource(doubles = {0, 0.1, 1, 2.5, 5, 10, 12, 30, 100, 1e4, 1e6})
  void everyWordGivesItsQuantile(double kappa) {
    RotationNoise noise = RotationNoise.of(kappa);
    float[] single = noise.singlePrecisionTable();
    ExactAngleLaw law = new ExactAngleLaw(kappa);
    SplittableRandom random = new SplittableRandom(1);
    for (int trial = 0; trial < 620; trial++) {
      int level = random.nextInt(Integer.MAX_VALUE) >> (trial / 2 % 31) | 1;
      boolean upper = trial % 2 == 1;
      int word = upper ? level | Integer.MIN_VALUE : level;
      Quaternion r = noise.rotation(new int[] {0, word, random.nextInt(), random.nextInt()});
      double a = Math.atan2(Math.sqrt(r.x() * r.x() + r.y() * r.y() + r.z() * r.z()), r.w());
      double less = a * (1 - 1e-6);
      double more = a * (1 + 1e-6);
      assertThat(level * 0x1p-32)
          .isBetween(
              upper ? law.above(more) : law.below(less), upper ? law.above(less) : law.below(more));
      assertThat(
              (double) Portable.lookUpTangent(single, 0, word, Integer.numberOfLeadingZeros(level)))
          .isCloseTo(Math.tan(a / 2), within(3e-7 * a));
    }
  }

  /** Halfway between two rungs, where a blend is worst, out to tail probabilities of 1e-3. */
  @ParameterizedTest
  @ValueSource(doubles = {0.015, 2.03, 3.03, 6.06, 14.125, 30.25, 4126})
  void aBlendGivesNearlyTheExactQuantile(double kappa) {
    NoiseBlend noise = NoiseBlend.onLadder(kappa);
    assertThat(noise.share()).isBetween(0.4f, 0.6f);
    ExactAngleLaw law = new ExactAngleLaw(kappa);
    for (int level = Integer.MAX_VALUE; level > 4e6; level = level / 5 * 4 | 1) {
      for (int word : new int[] {level, level | Integer.MIN_VALUE}) {
        double a = Math.acos(noise.rotation(new int[] {0, word, 0, 0}).w());
        double less = a * (1 - 3e-4);
        double more = a * (1 + 3e-4);
        assertThat(level * 0x1p-32)
            .isBetween(
                word < 0 ? law.above(more) : law.below(less),
                word < 0 ? law.above(less) : law.below(more));
        assertThat((double) Portable.noiseTangent(noise, word))
            .isCloseTo(Math.tan(a / 2), within(3e-7 * a));
      }
    }
  }
}
