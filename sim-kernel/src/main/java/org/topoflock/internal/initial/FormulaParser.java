package org.topoflock.internal.initial;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.topoflock.model.Axis;

/**
 * Reads a formula by recursive descent, and refuses all that is not in this grammar.
 *
 * <pre>{@code
 * formula = sum [("<" | "<=" | ">" | ">=") sum]
 * sum     = product {("+" | "-") product}
 * product = factor {("*" | "/" | "%") factor}
 * factor  = ("+" | "-") factor | value ["^" factor without a sign]
 * value   = number | name | name "(" formula {"," formula} ")" | "(" formula ")"
 * }</pre>
 */
final class FormulaParser {
  /** These two keep the recursion far from the end of the stack. */
  private static final int LONGEST = 2000;

  private static final int DEEPEST = 200;

  private static final String IF = "if";
  private static final Pattern TOKEN =
      Pattern.compile(
          "(?<number>(\\d+\\.?\\d*|\\.\\d+)([eE][-+]?\\d+)?)|(?<name>\\p{L}[\\p{L}\\w]*)"
              + "|(?<sign>[<>]=?|[-+%^(),]|[*/](?![*/])|\\z)|[*/]+|[^\\s\\w()]+|\\S");
  private static final Set<String> COMPARISONS = Set.of("<", "<=", ">", ">=");
  private static final Set<String> SIGNS = Set.of("+", "-");
  private static final Set<String> FACTORS = Set.of("*", "/", "%");
  private static final String BETWEEN = "; an operator must stand between two values";

  private static final Map<String, Axis> SPACE = Map.of("x", Axis.X, "y", Axis.Y, "z", Axis.Z);

  private final Map<String, Axis> coordinates;
  private final Map<String, Double> constants;
  private final List<String> variables;
  private final Operations.Binary remainder;
  private final Matcher matcher;
  private Token next;
  private int depth;

  private record Token(String text, int start, boolean isNumber, boolean isName) {
    IllegalArgumentException refusal(String reason) {
      String what = text.isEmpty() ? "the end" : text;
      return new IllegalArgumentException(
          "cannot be read at character " + (start + 1) + ": " + what + " " + reason);
    }
  }

  private FormulaParser(
      String text,
      Map<String, Axis> coordinates,
      Map<String, Double> constants,
      List<String> variables,
      Remainder remainder) {
    if (text.length() > LONGEST) {
      throw new IllegalArgumentException("is longer than " + LONGEST + " characters");
    }
    this.coordinates = coordinates;
    this.variables = variables;
    this.constants = constants;
    this.remainder =
        new Operations.Binary(
            Operations.each(remainder), Interval::remainder, (a, b) -> !b.holds(0));
    matcher = TOKEN.matcher(UserField.plain(text));
    next = scan(matcher);
  }

  /** Throws an IllegalArgumentException whose message can follow the formula. */
  static Formula parse(String text, Map<String, Double> constants, Remainder remainder) {
    return parse(text, constants, List.of(), remainder);
  }

  /** With further names, whose values the places hold. */
  static Formula parse(
      String text, Map<String, Double> constants, List<String> variables, Remainder remainder) {
    return new FormulaParser(text, SPACE, constants, variables, remainder).whole();
  }

  /** A formula in t alone, which takes the place of x. */
  static Formula parseInTime(String text, Map<String, Double> constants) {
    return new FormulaParser(text, Map.of("t", Axis.X), constants, List.of(), new Remainder())
        .whole();
  }

  private Formula whole() {
    Formula formula = formula();
    end("");
    return formula;
  }

  private Formula formula() {
    Formula left = sum();
    if (COMPARISONS.contains(next.text)) {
      left = operator(take().text, left, sum());
    }
    if (COMPARISONS.contains(next.text)) {
      throw next.refusal("chains two comparisons; multiply them, as in (0.2 < z) * (z < 0.8)");
    }
    return left;
  }

  private Formula sum() {
    Formula left = product();
    while (SIGNS.contains(next.text)) {
      left = operator(take().text, left, product());
    }
    return left;
  }

  private Formula product() {
    Formula left = factor();
    while (FACTORS.contains(next.text)) {
      left = operator(take().text, left, factor());
    }
    return left;
  }

  private Formula factor() {
    if (SIGNS.contains(next.text)) {
      return operator(take().text, new Formula.Constant(0), factor());
    }
    Formula base = value();
    if (!skip("^")) {
      return base;
    }
    // People differ on where the exponent of e^-x/2 ends.
    if (SIGNS.contains(next.text)) {
      throw next.refusal("needs brackets around a signed exponent, as in x^(-2)");
    }
    return operator("^", base, factor());
  }

  private Formula value() {
    if (next.text.equals("(")) {
      return bracket(false).get(0);
    } else if (!next.isNumber && !next.isName) {
      throw next.refusal("is where a value should be" + BETWEEN);
    }
    Token token = take();
    if (token.isName) {
      return next.text.equals("(") ? call(token) : name(token);
    }
    double number = Double.parseDouble(token.text);
    if (Double.isInfinite(number)) {
      throw token.refusal("is beyond the range of numbers");
    }
    return new Formula.Constant(number);
  }

  private List<Formula> bracket(boolean ofArguments) {
    Token opener = take();
    if (++depth > DEEPEST) {
      throw opener.refusal("is nested more than " + DEEPEST + " deep");
    }
    List<Formula> items = new ArrayList<>();
    do {
      items.add(formula());
    } while (ofArguments && skip(","));
    if (next.text.isEmpty()) {
      throw opener.refusal("is never closed");
    }
    end(")");
    depth--;
    take();
    return items;
  }

  private void end(String expected) {
    if (!next.text.equals(expected)) {
      throw next.refusal(
          switch (next.text) {
            case ")" -> "closes nothing";
            case "," -> "only parts a function's arguments; decimals take a point";
            default -> "follows another value" + BETWEEN;
          });
    }
  }

  private Formula name(Token name) {
    Axis axis = coordinates.get(name.text);
    if (axis != null) {
      return new Formula.Coordinate(axis);
    }
    if (variables.contains(name.text)) {
      return new Formula.Variable(variables.indexOf(name.text));
    }
    Double constant = constants.get(name.text);
    if (constant != null) {
      return new Formula.Constant(constant);
    }
    throw name.refusal(
        functions().contains(name.text)
            ? "needs brackets around its argument"
            : "is unknown; the names are "
                + Stream.of(
                        new TreeSet<>(coordinates.keySet()),
                        variables,
                        new TreeSet<>(constants.keySet()))
                    .flatMap(Collection::stream)
                    .collect(Collectors.joining(", ")));
  }

  private Formula call(Token name) {
    if (constants.containsKey(name.text)
        || variables.contains(name.text)
        || coordinates.containsKey(name.text)) {
      throw next.refusal("follows another value" + BETWEEN);
    } else if (!functions().contains(name.text)) {
      throw name.refusal("is unknown; the functions are " + String.join(", ", functions()));
    }
    Operations.Unary ofOne = Operations.OF_ONE.get(name.text);
    Operations.Binary ofTwo = Operations.OF_TWO.get(name.text);
    List<Formula> given = bracket(true);
    if (ofOne != null && given.size() == 1) {
      return new Formula.OfOne(ofOne, given.get(0));
    } else if (ofTwo != null && given.size() == 2) {
      return new Formula.OfTwo(ofTwo, given.get(0), given.get(1));
    } else if (name.text.equals(IF) && given.size() == 3) {
      return new Formula.Choice(given.get(0), given.get(1), given.get(2));
    }
    throw name.refusal(
        ofOne != null
            ? "takes one argument"
            : ofTwo != null ? "takes two arguments" : "takes a condition and two values");
  }

  private Formula operator(String sign, Formula left, Formula right) {
    return new Formula.OfTwo(
        sign.equals("%") ? remainder : Objects.requireNonNull(Operations.OPERATORS.get(sign)),
        left,
        right);
  }

  private static Set<String> functions() {
    Set<String> names = new TreeSet<>(Operations.OF_ONE.keySet());
    names.addAll(Operations.OF_TWO.keySet());
    names.add(IF);
    return names;
  }

  private boolean skip(String text) {
    boolean found = next.text.equals(text);
    if (found) {
      take();
    }
    return found;
  }

  private Token take() {
    Token taken = next;
    next = scan(matcher);
    return taken;
  }

  /** The end of the text is an empty token, which is never taken. */
  private static Token scan(Matcher matcher) {
    matcher.find();
    boolean number = matcher.group("number") != null;
    boolean name = matcher.group("name") != null;
    Token token = new Token(matcher.group(), matcher.start(), number, name);
    if (!number && !name && matcher.group("sign") == null) {
      throw token.refusal("is no arithmetic; the operators are + - * / % ^ < <= > >=");
    }
    return token;
  }
}
