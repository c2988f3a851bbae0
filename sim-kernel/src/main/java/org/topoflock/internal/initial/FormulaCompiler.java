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
  private static final Map<String, DoubleBinaryOperator> OPERATORS =
      Map.of(
          "+",
          (a, b) -> a + b,
          "-",
          (a, b) -> a - b,
          "*",
          (a, b) -> a * b,
          "/",
          (a, b) -> a / b,
          "%",
          (a, b) -> a - b * Math.floor(a / b),
          "^",
          FormulaCompiler::power,
          "<",
          (a, b) -> a < b ? 1 : a >= b ? 0 : Double.NaN,
          "<=",
          (a, b) -> a <= b ? 1 : a > b ? 0 : Double.NaN,
          ">",
          (a, b) -> a > b ? 1 : a <= b ? 0 : Double.NaN,
          ">=",
          (a, b) -> a >= b ? 1 : a < b ? 0 : Double.NaN);

  private static final ExpressionConfiguration GRAMMAR =
      ExpressionConfiguration.builder()
          .functionDictionary(new AnyFunction())
          .arraysAllowed(false)
          .structuresAllowed(false)
          .implicitMultiplicationAllowed(false)
          // So that -x^2 is -(x^2), as in mathematics.
          .powerOfPrecedence(OperatorIfc.OPERATOR_PRECEDENCE_POWER_HIGHER)
          .build();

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

  Formula compile(String text) {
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
      return compile(new Expression(text.replace('−', '-'), GRAMMAR).getAbstractSyntaxTree());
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
      case "x" -> (x, y, z) -> x;
      case "y" -> (x, y, z) -> y;
      case "z" -> (x, y, z) -> z;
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
      return (x, y, z) -> ofOne.applyAsDouble(argument.at(x, y, z));
    } else if (ofTwo != null && arguments.size() == 2) {
      return apply(ofTwo, arguments);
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

  private static Formula apply(DoubleBinaryOperator operator, List<Formula> operands) {
    Formula left = operands.get(0);
    Formula right = operands.get(1);
    return (x, y, z) -> operator.applyAsDouble(left.at(x, y, z), right.at(x, y, z));
  }

  private static Formula constant(double value) {
    return (x, y, z) -> value;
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
