package org.topoflock.internal.continuum;

import java.util.function.Consumer;
import java.util.stream.Stream;
import org.topoflock.model.Distribution;
import org.topoflock.model.Mesh;

/** What an equation shows of itself at one time. */
final class Swarm implements Distribution {
  private final Spectral space;
  private final double[][] moments;
  private final Consumer<HeadingReader> headings;

  Swarm(Spectral space, double[][] moments, Consumer<HeadingReader> headings) {
    this.space = space;
    this.moments = moments;
    this.headings = headings;
  }

  @Override
  public Mesh mesh() {
    return space.mesh();
  }

  @Override
  public double[] average(double[] field, Mesh onto) {
    return space.average(field, onto);
  }

  @Override
  public double[][] moments(Mesh onto) {
    return Stream.of(moments)
        .map(field -> onto.equals(mesh()) ? field.clone() : average(field, onto))
        .toArray(double[][]::new);
  }

  @Override
  public void forEachHeading(HeadingReader reader) {
    headings.accept(reader);
  }
}
