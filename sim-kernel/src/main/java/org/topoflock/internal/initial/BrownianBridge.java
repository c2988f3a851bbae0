package org.topoflock.internal.initial;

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

  double at(double place) {
    int node = Math.min(nodes.length - 2, (int) (place / spacing));
    return nodes[node] + (place / spacing - node) * (nodes[node + 1] - nodes[node]);
  }
}
