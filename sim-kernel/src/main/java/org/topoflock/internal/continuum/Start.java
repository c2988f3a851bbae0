package org.topoflock.internal.continuum;

import java.util.Arrays;
import java.util.function.Function;
import java.util.function.Predicate;
import org.topoflock.internal.initial.StartField;
import org.topoflock.model.Mesh;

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

  /** Doubles the cells along each axis until the watched fields are smooth, or no more fit. */
  static Start resolved(
      StartField field,
      Spectral first,
      Function<Start, double[][]> watched,
      double tolerance,
      Predicate<Mesh> fits) {
    Start start = new Start(field, first);
    while (true) {
      Mesh finer = start.space.refined(watched.apply(start), tolerance, fits);
      if (finer.equals(start.space.mesh())) {
        return start;
      }
      start = new Start(field, new Spectral(first.run(), finer));
    }
  }

  Spectral space() {
    return space;
  }

  double[] density() {
    return density;
  }

  double[][] attitudes() {
    return attitudes;
  }
}
