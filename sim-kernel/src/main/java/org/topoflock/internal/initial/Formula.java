package org.topoflock.internal.initial;

import java.util.Map;

/**
 * A user's formula in x, y and z. EvalEx only parses it: its own decimal arithmetic would take
 * minutes for millions of particles. The parsed tree is worked out in doubles, each node for a
 * whole batch of places, so that walking the tree costs next to nothing. Not thread-safe.
 */
@FunctionalInterface
interface Formula {
  /** Writes the value at each place. */
  void evaluate(Places places, double[] values);

  /** Throws an IllegalArgumentException whose message can follow the formula. */
  static Formula parse(String text, Map<String, Double> constants) {
    return new FormulaCompiler(constants).compile(text);
  }
}
