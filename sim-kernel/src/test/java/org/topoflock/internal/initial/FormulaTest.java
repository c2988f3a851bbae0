package org.topoflock.internal.initial;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.topoflock.model.Axis;
import org.topoflock.model.Parameter;
import org.topoflock.model.Parameters;

class FormulaTest {
  private static final List<String> VALUES = words("x y z x y z pi 0 1 2 3 0.3 .5 7. 2e-1");
  private static final List<String> OPERATORS = words("+ - * / + - * / % ^ ^");
  private static final List<String> COMPARISONS = words("< <= > >=");
  private static final List<String> OF_ONE =
      words("sin cos tan asin acos atan sinh cosh tanh exp log sqrt abs sign floor ceil");
  private static final List<String> OF_TWO = words("atan2 hypot min max pow");
  private static final List<String> ANY =
      Stream.of(VALUES, OPERATORS, COMPARISONS, words("( ) , ( ) , sin max if 2e e ! ** //"))
          .flatMap(List::stream)
          .toList();

  private final Random random = new Random(1);

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          1 + 2*3 - 4/8              | 6.5
          -x^2                       | -4
          −x^2 – 1e−1                | -4.1
          2^3^2                      | 512
          3*2^(-x)                   | 0.75
          2*-x - -y                  | -1
          8/x/x - 1 - 1              | 0
          1.5e1*z + .5               | 75.5
          -z % y                     | 1
          z % -y                     | -1
          1 % 0.1                    | 0
          sign(1.7 % 0.1)            | 1
          sign(-1.7 % -0.1)          | -1
          1e17 % 3                   | 1
          (x<y) + (x>=y) + (z<=5)    | 2
          (x<2.5) > (y<2.5)          | 1
          max(x, min(y, z))          | 3
          atan2(1, 0)/pi             | 0.5
          log(exp(y))*cos(2*pi)      | 3
          sin(pi/x)^2                | 1
          if(z < 4, sqrt(4 - z), 7)  | 7
          if(z - 4, sqrt(z - 1), 1/0)| 2
          """)
  void aFormulaIsOrdinaryArithmetic(String text, double expected) {
    assertThat(values(parse(text), Places.of(2, 3, 5))[0]).isCloseTo(expected, within(1e-12));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          2e - 1             | character 2: e follows another value
          2e+ 1              | character 2: e follows another value
          1 2                | 2 follows another value
          2z                 | z follows another value
          2(z)               | ( follows another value
          pi(z)              | ( follows another value
          pow(sin(1)cos(1))  | cos follows another value
          x y +              | an operator must stand between two values
          z −                | the end is where a value should be
          max(1,,2)          | character 7: , is where a value should be
          hypot(2*(0,5))     | decimals take a point
          2*pie*z            | character 3: pie is unknown; the names are x
          sine(z)            | sine is unknown; the functions are abs
          sin z              | sin needs brackets
          atan2(z)           | atan2 takes two arguments
          if(z, 1)           | if takes a condition and two values
          5//2               | // is no arithmetic
          x**2               | ** is no arithmetic
          x && y             | && is no arithmetic
          (z                 | ( is never closed
          z)                 | ) closes nothing
          1/1e999            | beyond the range of numbers
          0.2<z<0.8          | chains two comparisons
          3*2^−x             | brackets around a signed exponent
          """)
  void aMistakeIsRefusedWhereItIs(String text, String message) {
    assertThatThrownBy(() -> parse(text))
        .isInstanceOf(IllegalArgumentException.class)
        .hasMessageContaining(message);
  }

  @Test
  void theDeepestFormulasDoNotOverflowTheStack() {
    assertThatThrownBy(() -> parse("(".repeat(1999))).hasMessageContaining("nested");
    assertThat(values(parse("-".repeat(1999) + "x"), Places.of(2, 3, 5))).containsExactly(-2);
  }

  @Test
  void aBranchSeesOnlyThePlacesThatTakeIt() {
    List<Double> seen = new ArrayList<>();
    Operations.Unary spy = new Operations.Unary(x -> seen.add(x) ? -x : 0, range -> range);
    Formula choice =
        new Formula.Choice(parse("y < 1"), new Formula.OfOne(spy, parse("x")), parse("z"));
    Places places = Places.of(1, 5, 7);
    places.set(places.size++, 2, 0, 8);
    assertThat(values(choice, places)).containsExactly(7, -2);
    assertThat(seen).containsExactly(2.0);
  }

  @Test
  void randomFormulasAndTheirTyposMeanWhatTheyDoOnPaperOrAreRefused() {
    int typosWithAMeaning = 0;
    for (int i = 0; i < 1000; i++) {
      List<String> tokens = words(formula(3));
      assertThat(agrees(tokens)).as("%s", tokens).isTrue();
      for (int kind = 0; kind < 4; kind++) {
        List<String> typo = new ArrayList<>(tokens);
        int at = random.nextInt(typo.size());
        switch (kind) {
          case 0 -> typo.remove(at);
          case 1 -> typo.add(random.nextInt(typo.size() + 1), pick(ANY));
          case 2 -> typo.set(at, pick(ANY));
          default -> Collections.swap(typo, at, (at + 1) % typo.size());
        }
        typosWithAMeaning += agrees(typo) ? 1 : 0;
      }
    }
    assertThat(typosWithAMeaning).as("both outcomes are tried").isBetween(250, 3750);
  }

  @Test
  void theBoundsOfARegionHoldEveryValueInIt() {
    int bounded = 0;
    for (int i = 0; i < 5000; i++) {
      String text = formula(2);
      Formula formula = parse(text);
      Map<Axis, Interval> region = Map.of(Axis.X, range(), Axis.Y, range(), Axis.Z, range());
      Places places = new Places();
      places.size = 30;
      region.forEach(
          (axis, range) -> {
            for (int row = 0; row < places.size; row++) {
              places.along(axis)[row] = random.nextDouble(range.low(), range.high());
            }
          });
      Interval bounds = formula.over(region::get);
      bounded += Double.isFinite(bounds.high() - bounds.low()) ? 1 : 0;
      for (double value : values(formula, places)) {
        // The ends are rounded to the nearest, not outwards.
        double slack = 1e-9 * (1 + Math.abs(value));
        if (Double.isFinite(value)) {
          assertThat(value)
              .as("%s in %s", text, region)
              .isBetween(bounds.low() - slack, bounds.high() + slack);
        }
      }
    }
    assertThat(bounded).as("most bounds say something").isGreaterThan(2500);
  }

  /** Checks that both readers refuse the tokens or find one value, and returns whether they did. */
  private boolean agrees(List<String> tokens) {
    String text = String.join(" ", tokens);
    Places place = Places.of(random.nextDouble(), random.nextDouble(), random.nextDouble());
    PaperReader paper = new PaperReader(place.x[0], place.y[0], place.z[0]);
    double expected;
    try {
      expected = paper.read(tokens);
    } catch (PaperReader.Nonsense e) {
      assertThatThrownBy(() -> parse(text), "%s", text).hasMessageStartingWith("cannot be read");
      return false;
    }
    double found = values(parse(text), place)[0];
    // Both take their functions from Commons Math, so the same reading gives the same bits.
    if (!paper.unsure) {
      assertThat(Double.valueOf(found + 0.0)).as(text).isEqualTo(Double.valueOf(expected + 0.0));
    }
    return true;
  }

  private String formula(int depth) {
    return sum(depth) + (random.nextInt(5) == 0 ? " " + pick(COMPARISONS) + " " + sum(depth) : "");
  }

  private String sum(int depth) {
    StringBuilder text = new StringBuilder(sign() + value(depth));
    while (random.nextInt(5) < 2) {
      String operator = pick(OPERATORS);
      text.append(" " + operator + " " + (operator.equals("^") ? "" : sign()) + value(depth));
    }
    return text.toString();
  }

  private String sign() {
    return pick(List.of("", "", "", "", "", "- ", "- ", "+ "));
  }

  private String value(int depth) {
    int less = depth - 1;
    return switch (depth == 0 ? -1 : random.nextInt(8)) {
      case 0 -> "( " + formula(less) + " )";
      case 1, 2 -> pick(OF_ONE) + " ( " + formula(less) + " )";
      case 3 -> pick(OF_TWO) + " ( " + formula(less) + " , " + formula(less) + " )";
      case 4 -> "if ( " + formula(less) + " , " + formula(less) + " , " + formula(less) + " )";
      default -> pick(VALUES);
    };
  }

  private Interval range() {
    double low = random.nextInt(4) == 0 ? 0 : random.nextDouble(-2, 2);
    return new Interval(low, low + Math.pow(10, random.nextDouble(-2, 0.5)));
  }

  private String pick(List<String> choices) {
    return choices.get(random.nextInt(choices.size()));
  }

  private static List<String> words(String text) {
    return List.of(text.split(" ", -1));
  }

  /** By way of a run's definition, which drops spaces. */
  private static Formula parse(String text) {
    Parameters run =
        Parameters.builder()
            .set(Parameter.PARTICLES, 2)
            .set(Parameter.DURATION, 0)
            .field("yaw = " + text)
            .build();
    return FormulaParser.parse(
        run.text(Parameter.FIELD_YAW), Map.of("pi", Math.PI), new Remainder());
  }

  private static double[] values(Formula formula, Places places) {
    double[] values = new double[places.size];
    formula.evaluate(places, values);
    return values;
  }
}
