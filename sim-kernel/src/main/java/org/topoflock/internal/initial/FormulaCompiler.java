package org.topoflock.internal.initial;

import com.ezylang.evalex.Expression;
import com.ezylang.evalex.config.ExpressionConfiguration;
import com.ezylang.evalex.config.FunctionDictionaryIfc;
import com.ezylang.evalex.data.EvaluationValue;
import com.ezylang.evalex.functions.AbstractFunction;
import com.ezylang.evalex.functions.FunctionIfc;
import com.ezylang.evalex.functions.FunctionParameter;
import com.ezylang.evalex.operators.OperatorIfc;
import com.ezylang.evalex.parser.ASTNode;
import com.ezylang.evalex.parser.ParseException;
import com.ezylang.evalex.parser.Token;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeSet;
import java.util.function.DoubleBinaryOperator;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.math3.util.FastMath;

/** Turns the tree that EvalEx parses into a {@link Formula}, and refuses all but arithmetic. */
record FormulaCompiler(Map<String, Double> constants) {
  /** Keeps the recursion over the tree far from the end of the stack. */
  private static final int LONGEST = 2000;

  // FastMath is plain Java, and so gives the same bits on every machine.
  private static final Map<String, DoubleUnaryOperator> OF_ONE =
      Map.ofEntries(
          Map.entry("sin", FastMath::sin),
          Map.entry("cos", FastMath::cos),
          Map.entry("tan", FastMath::tan),
          Map.entry("asin", FastMath::asin),
          Map.entry("acos", FastMath::acos),
          Map.entry("atan", FastMath::atan),
          Map.entry("sinh", FastMath::sinh),
          Map.entry("cosh", FastMath::cosh),
          Map.entry("tanh", FastMath::tanh),
          Map.entry("exp", FastMath::exp),
          Map.entry("log", FastMath::log),
          Map.entry("sqrt", Math::sqrt),
          Map.entry("abs", Math::abs),
          Map.entry("floor", Math::floor),
          Map.entry("ceil", Math::ceil),
          Map.entry("sign", Math::signum));

  private static final Map<String, DoubleBinaryOperator> OF_TWO =
      Map.of(
          "atan2",
          FastMath::atan2,
          "hypot",
          FastMath::hypot,
          "min",
          Math::min,
          "max",
          Math::max,
          "pow",
          FormulaCompiler::power);

  /** A comparison is 1 or 0, and NaN if either side is. */
  private static final Map<String, Operation> OPERATORS =
      Map.ofEntries(
          Map.entry("+", FormulaCompiler::add),
          Map.entry("*", FormulaCompiler::multiply),
          Map.entry("-", each((a, b) -> a - b)),
          Map.entry("/", each((a, b) -> a / b)),
          Map.entry("%", each((a, b) -> a - b * Math.floor(a / b))),
          Map.entry("^", each(FormulaCompiler::power)),
          Map.entry("<", each((a, b) -> a < b ? 1 : a >= b ? 0 : Double.NaN)),
          Map.entry("<=", each((a, b) -> a <= b ? 1 : a > b ? 0 : Double.NaN)),
          Map.entry(">", each((a, b) -> a > b ? 1 : a <= b ? 0 : Double.NaN)),
          Map.entry(">=", each((a, b) -> a >= b ? 1 : a < b ? 0 : Double.NaN)));

  private static final ExpressionConfiguration GRAMMAR =
      ExpressionConfiguration.builder()
          .functionDictionary(new AnyFunction())
          .arraysAllowed(false)
          .structuresAllowed(false)
          .implicitMultiplicationAllowed(false)
          // So that -x^2 is -(x^2), as in mathematics.
          .powerOfPrecedence(OperatorIfc.OPERATOR_PRECEDENCE_POWER_HIGHER)
          .build();

  /** An operator on many pairs of values. Each result replaces its left operand. */
  @FunctionalInterface
  private interface Operation {
    void apply(double[] left, double[] right, int count);
  }

  /** Lets the parser accept every call, so that {@link #call} can say which functions there are. */
  @FunctionParameter(name = "arguments", isVarArg = true)
  private static final class AnyFunction extends AbstractFunction implements FunctionDictionaryIfc {
    @Override
    public FunctionIfc getFunction(String name) {
      return this;
    }

    @Override
    public void addFunction(String name, FunctionIfc function) {
      throw new UnsupportedOperationException("The grammar is fixed");
    }

    @Override
    public EvaluationValue evaluate(
        Expression expression, Token call, EvaluationValue... arguments) {
      throw new UnsupportedOperationException("EvalEx only parses");
    }
  }

  Formula compile(String written) {
    // A formula that is copied from a paper has the typographic minus.
    String text = written.replace('−', '-');
    if (text.length() > LONGEST) {
      throw new IllegalArgumentException("is longer than " + LONGEST + " characters");
    }
    // With the power above the sign, the parser would attach the sign to the wrong operand.
    if (text.matches("(?s).*\\^\\s*[-+].*")) {
      throw new IllegalArgumentException("needs brackets around a signed exponent, as in x^(-2)");
    }
    // The parser would take an operator after its two operands, as in "x y +".
    if (text.matches("(?s).*[-+*/%^<>=]\\s*([),*/%^].*)?")
        || text.matches("(?s).*[\\w.]\\s+[\\w.].*")) {
      throw new IllegalArgumentException(
          "cannot be read: an operator must stand between two values");
    }
    try {
      return compile(new Expression(text, GRAMMAR).getAbstractSyntaxTree());
    } catch (ParseException e) {
      throw new IllegalArgumentException(
          "cannot be read at character "
              + Math.max(1, e.getStartPosition())
              + ": "
              + e.getMessage(),
          e);
    }
  }

  private Formula compile(ASTNode node) {
    Token token = node.getToken();
    String name = token.getValue();
    List<Formula> operands = node.getParameters().stream().map(this::compile).toList();
    if (isComparison(node)
        && node.getParameters().stream().anyMatch(FormulaCompiler::isComparison)) {
      throw refusal(token, "chains two comparisons; multiply them, as in (0.2 < z) * (z < 0.8)");
    } else if (token.getType() == Token.TokenType.FUNCTION) {
      return call(token, operands);
    } else if (token.getType() == Token.TokenType.VARIABLE_OR_CONSTANT) {
      return variable(token);
    } else if (token.getType() == Token.TokenType.NUMBER_LITERAL
        && name.matches("[\\d.]+([eE][-+]?\\d+)?")) {
      return constant(Double.parseDouble(name));
    } else if (token.getType() == Token.TokenType.INFIX_OPERATOR && OPERATORS.containsKey(name)) {
      return apply(OPERATORS.get(name), operands);
    } else if (token.getType() == Token.TokenType.PREFIX_OPERATOR && OPERATORS.containsKey(name)) {
      return apply(OPERATORS.get(name), List.of(constant(0), operands.get(0)));
    }
    throw refusal(token, "is no arithmetic");
  }

  private static boolean isComparison(ASTNode node) {
    return node.getToken().getValue().matches("[<>]=?");
  }

  private Formula variable(Token token) {
    return switch (token.getValue()) {
      case "x" -> (places, values) -> System.arraycopy(places.x, 0, values, 0, places.size);
      case "y" -> (places, values) -> System.arraycopy(places.y, 0, values, 0, places.size);
      case "z" -> (places, values) -> System.arraycopy(places.z, 0, values, 0, places.size);
      default ->
          constant(
              Optional.ofNullable(constants.get(token.getValue()))
                  .orElseThrow(
                      () ->
                          refusal(
                              token,
                              "is unknown; the names are x, y, z, "
                                  + String.join(", ", new TreeSet<>(constants.keySet())))));
    };
  }

  private static Formula call(Token token, List<Formula> arguments) {
    DoubleUnaryOperator ofOne = OF_ONE.get(token.getValue());
    DoubleBinaryOperator ofTwo = OF_TWO.get(token.getValue());
    if (ofOne != null && arguments.size() == 1) {
      Formula argument = arguments.get(0);
      return (places, values) -> {
        argument.evaluate(places, values);
        for (int i = 0; i < places.size; i++) {
          values[i] = ofOne.applyAsDouble(values[i]);
        }
      };
    } else if (ofTwo != null && arguments.size() == 2) {
      return apply(each(ofTwo), arguments);
    } else if (ofOne != null || ofTwo != null) {
      throw refusal(token, ofOne != null ? "takes one argument" : "takes two arguments");
    }
    throw refusal(
        token,
        "is unknown; the functions are "
            + Stream.concat(OF_ONE.keySet().stream(), OF_TWO.keySet().stream())
                .sorted()
                .collect(Collectors.joining(", ")));
  }

  private static Formula apply(Operation operation, List<Formula> operands) {
    Formula left = operands.get(0);
    Formula right = operands.get(1);
    double[] rightValues = new double[Places.CAPACITY];
    return (places, values) -> {
      left.evaluate(places, values);
      right.evaluate(places, rightValues);
      operation.apply(values, rightValues, places.size);
    };
  }

  private static Operation each(DoubleBinaryOperator operator) {
    return (left, right, count) -> {
      for (int i = 0; i < count; i++) {
        left[i] = operator.applyAsDouble(left[i], right[i]);
      }
    };
  }

  // The two commonest operators have loops of their own, which spare a call for each value.

  private static void add(double[] left, double[] right, int count) {
    for (int i = 0; i < count; i++) {
      left[i] += right[i];
    }
  }

  private static void multiply(double[] left, double[] right, int count) {
    for (int i = 0; i < count; i++) {
      left[i] *= right[i];
    }
  }

  private static Formula constant(double value) {
    return (places, values) -> Arrays.fill(values, 0, places.size, value);
  }

  private static double power(double base, double exponent) {
    return exponent == 2 ? base * base : FastMath.pow(base, exponent);
  }

  private static IllegalArgumentException refusal(Token token, String reason) {
    return new IllegalArgumentException(
        "cannot be read at character "
            + token.getStartPosition()
            + ": "
            + token.getValue()
            + " "
            + reason);
  }
}
