package org.topoflock.internal.initial;

import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.apache.commons.math3.util.FastMath;
import org.topoflock.internal.noise.Draws;
import org.topoflock.internal.noise.Philox;

/** A standard Brownian motion on [0, length], pinned to zero at both ends. */
final class BrownianBridge {
  private static final int NODES_PER_RADIUS = 256;
  private static final int MOST_INTERVALS = 1 << 23;

  private final double[] nodes;
  private final double spacing;

  BrownianBridge(long key, double length, double radius) {
    int intervals = (int) Math.min(MOST_INTERVALS, Math.ceil(NODES_PER_RADIUS * length / radius));
    spacing = length / intervals;
    nodes = new double[intervals + 1];
    int[] words = new int[Draws.WORDS];
    for (int i = 0; i < intervals; i++) {
      Philox.philox(key, i, 0, Draws.BRIDGE, words, 0);
      // Box–Muller.
      double size = Math.sqrt(-2 * spacing * StrictMath.log(Draws.uniform(words[0])));
      nodes[i + 1] = nodes[i] + size * StrictMath.cos(Math.PI * Draws.centred(words[1]));
    }
    double end = nodes[intervals];
    for (int i = 0; i <= intervals; i++) {
      nodes[i] -= end * i / intervals;
    }
  }

  /** The path's Fourier series up to so many waves. */
  DoubleUnaryOperator smoothed(int waves) {
    int count = nodes.length - 1;
    double[] cos = new double[waves + 1];
    double[] sin = new double[waves + 1];
    for (int wave = 0; wave <= waves; wave++) {
      double weight = (wave == 0 ? 1.0 : 2.0) / count;
      for (int node = 0; node < count; node++) {
        cos[wave] += weight * nodes[node] * FastMath.cos(2 * Math.PI * wave * node / count);
        sin[wave] += weight * nodes[node] * FastMath.sin(2 * Math.PI * wave * node / count);
      }
    }
    return place -> {
      double angle = 2 * Math.PI * place / (count * spacing);
      return IntStream.rangeClosed(0, waves)
          .mapToDouble(k -> cos[k] * FastMath.cos(k * angle) + sin[k] * FastMath.sin(k * angle))
          .sum();
    };
  }

  double at(double place) {
    int node = Math.min(nodes.length - 2, (int) (place / spacing));
    return nodes[node] + (place / spacing - node) * (nodes[node + 1] - nodes[node]);
  }
}
