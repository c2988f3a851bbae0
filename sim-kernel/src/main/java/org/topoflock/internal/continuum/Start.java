package org.topoflock.internal.continuum;

import java.util.Arrays;
import org.topoflock.internal.initial.StartField;

/** A start's density, whose mean is 1, and its attitudes on a mesh. */
final class Start {
  private final Spectral space;
  private final double[] density;
  private final double[][] attitudes;

  Start(StartField field, Spectral space) {
    this.space = space;
    double[][] values = field.on(space.mesh());
    attitudes = Arrays.copyOf(values, 4);
    double mean = Arrays.stream(values[4]).average().orElseThrow();
    if (!(mean > 0)) {
      throw new IllegalArgumentException(
          "field.density is zero at the centre of every cell; raise cells, or widen what it fills");
    }
    density = Arrays.stream(values[4]).map(each -> each / mean).toArray();
  }

  Spectral space() {
    return space;
  }

  double[] density() {
    return density;
  }

  /** As if every particle had its mean attitude. */
  double[][] moments() {
    return Moments.ofEquilibrium(density, attitudes, 1);
  }

  double[][] attitudes() {
    return attitudes;
  }
}
