package org.topoflock.internal.simd;

import java.util.function.IntConsumer;

/**
 * Vector methods that run one after another, and are compiled apart. Called directly, they would be
 * inlined into one method until it reached the size at which Java 17 boxes a vector (see {@link
 * Lanes}). The one call here has so many targets that none is inlined.
 */
final class Stages {
  private final IntConsumer[] stages;

  Stages(IntConsumer... stages) {
    this.stages = stages;
  }

  void run(int argument) {
    for (IntConsumer stage : stages) {
      stage.accept(argument);
    }
  }
}
