package org.topoflock.internal.initial;

import java.util.Map;

/**
 * Arithmetic in x, y and z. EvalEx parses it, and the tree is then worked out in doubles, since
 * EvalEx's own decimals would take minutes for millions of particles. FastMath is plain Java, and
 * so gives the same bits on every machine.
 */
@FunctionalInterface
interface Formula {
  double at(double x, double y, double z);

  /** Throws an IllegalArgumentException whose message can follow the formula. */
  static Formula parse(String text, Map<String, Double> constants) {
    return new FormulaCompiler(constants).compile(text);
  }
}
