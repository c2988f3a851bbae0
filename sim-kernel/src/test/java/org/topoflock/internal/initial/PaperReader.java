package org.topoflock.internal.initial;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.commons.math3.util.FastMath;

/**
 * Reads a formula's tokens as one does on paper, sharing nothing with the parser: it cuts them at
 * the loosest operator outside all brackets, and works out the two sides.
 */
final class PaperReader {
  static final class Nonsense extends RuntimeException {
    private static final long serialVersionUID = 1;
  }

  private final Map<String, Double> names;

  /** Set by a remainder that rounding decides. */
  boolean unsure;

  PaperReader(double x, double y, double z) {
    names = Map.of("x", x, "y", y, "z", z, "pi", Math.PI);
  }

  double read(List<String> tokens) {
    require(!tokens.isEmpty());
    require(outside(tokens, "[<>]=?").size() < 2);
    for (String level : List.of("[<>]=?", "[-+]", "[*/%]")) {
      List<Integer> cuts = outside(tokens, level);
      cuts.removeIf(i -> level.equals("[-+]") && !followsAValue(tokens, i));
      if (!cuts.isEmpty()) {
        return cutAt(tokens, cuts.get(cuts.size() - 1));
      }
    }
    String first = tokens.get(0);
    if (first.matches("[-+]")) {
      return apply(first, 0, read(tokens.subList(1, tokens.size())));
    }
    List<Integer> powers = outside(tokens, "\\^");
    if (!powers.isEmpty()) {
      require(outside(tokens, "[-+]").isEmpty());
      return cutAt(tokens, powers.get(0));
    } else if (tokens.size() == 1) {
      require(names.containsKey(first) || first.matches("[\\d.]+(e-?\\d)?"));
      return names.containsKey(first) ? names.get(first) : Double.parseDouble(first);
    }
    int open = first.equals("(") ? 0 : 1;
    require(tokens.get(open).equals("(") && tokens.get(tokens.size() - 1).equals(")"));
    List<String> inner = tokens.subList(open + 1, tokens.size() - 1);
    return open == 0 ? read(inner) : call(first, arguments(inner));
  }

  private double cutAt(List<String> tokens, int i) {
    return apply(
        tokens.get(i), read(tokens.subList(0, i)), read(tokens.subList(i + 1, tokens.size())));
  }

  private double[] arguments(List<String> tokens) {
    List<Integer> ends = outside(tokens, ",");
    ends.add(0, -1);
    ends.add(tokens.size());
    return IntStream.range(1, ends.size())
        .mapToDouble(i -> read(tokens.subList(ends.get(i - 1) + 1, ends.get(i))))
        .toArray();
  }

  private double apply(String operator, double a, double b) {
    return switch (operator) {
      case "+" -> a + b;
      case "-" -> a - b;
      case "*" -> a * b;
      case "/" -> a / b;
      case "^" -> FastMath.pow(a, b);
      case "%" -> {
        unsure |= !(Math.abs(a / b - Math.rint(a / b)) > 1e-6 && Math.abs(a / b) < 1e6);
        yield a - b * Math.floor(a / b);
      }
      default -> {
        boolean holds = a == b ? operator.endsWith("=") : (a < b) == operator.startsWith("<");
        yield Double.isNaN(a) || Double.isNaN(b) ? Double.NaN : holds ? 1 : 0;
      }
    };
  }

  private static double call(String name, double[] v) {
    if (name.equals("if") && v.length == 3) {
      return Double.isNaN(v[0]) ? v[0] : v[0] != 0 ? v[1] : v[2];
    }
    String method = name.equals("sign") ? "signum" : name;
    try {
      // FastMath also has a logarithm to a base.
      require(v.length == 1 || (v.length == 2 && !name.equals("log")));
      return (double)
          (v.length == 1
              ? FastMath.class.getMethod(method, double.class).invoke(null, v[0])
              : FastMath.class
                  .getMethod(method, double.class, double.class)
                  .invoke(null, v[0], v[1]));
    } catch (ReflectiveOperationException e) {
      throw new Nonsense();
    }
  }

  private static boolean followsAValue(List<String> tokens, int i) {
    return i > 0 && tokens.get(i - 1).matches(".*[\\w.)]");
  }

  /** The places of some tokens outside all brackets. */
  private static List<Integer> outside(List<String> tokens, String pattern) {
    List<Integer> found = new ArrayList<>();
    int depth = 0;
    for (int i = 0; i < tokens.size(); i++) {
      depth += tokens.get(i).equals("(") ? 1 : tokens.get(i).equals(")") ? -1 : 0;
      require(depth >= 0);
      if (depth == 0 && tokens.get(i).matches(pattern)) {
        found.add(i);
      }
    }
    require(depth == 0);
    return found;
  }

  private static void require(boolean holds) {
    if (!holds) {
      throw new Nonsense();
    }
  }
}
