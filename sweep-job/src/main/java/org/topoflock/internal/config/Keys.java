package org.topoflock.internal.config;

import static java.util.Map.entry;

import com.typesafe.config.ConfigValue;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.topoflock.internal.input.Messages;
import org.topoflock.internal.input.Spelling;
import org.topoflock.model.InitialState;
import org.topoflock.model.Parameter;

/** The configuration keys that define runs, and the paper's symbols for them. */
public final class Keys {
  public static final String SEED = "seed";
  public static final String SEEDS = "seeds";
  public static final String MEASURE = "measure";
  public static final String CASES = "cases";
  public static final String POINTS = "points";
  public static final String SOBOL = "sobol";

  /** The keys that may differ between runs, and so may appear in a case or a points table. */
  public static final List<String> OF_A_RUN =
      Stream.concat(
              Arrays.stream(Parameter.values())
                  .filter(
                      each -> each != Parameter.FIELD_REVISION && each != Parameter.FROM_INITIAL)
                  .map(Parameter::key),
              Stream.of(SEED, SEEDS))
          .toList();

  private static final Map<String, Parameter> PARAMETERS =
      Arrays.stream(Parameter.values()).collect(Collectors.toMap(Parameter::key, each -> each));

  private static final Map<String, Parameter> SYMBOLS =
      Map.ofEntries(
          entry("n", Parameter.PARTICLES),
          entry("r", Parameter.RADIUS),
          entry("nu", Parameter.JUMP_RATE),
          entry("ν", Parameter.JUMP_RATE),
          entry("c0", Parameter.SPEED),
          entry("c-0", Parameter.SPEED),
          entry("κ", Parameter.KAPPA),
          entry("σ", Parameter.SIGMA),
          entry("m", Parameter.SLICES),
          entry("lx", Parameter.BOX_X),
          entry("ly", Parameter.BOX_Y),
          entry("lz", Parameter.BOX_Z));

  private static final Map<String, InitialState> PAPER_STATES =
      Map.of(
          "mo", InitialState.MILL,
          "hw", InitialState.HELIX,
          "gs", InitialState.GENERALIZED,
          "generalised", InitialState.GENERALIZED,
          "fs", InitialState.FLOCK);

  /**
   * The paper's experiment names, with the keys to write instead. They are not accepted as states,
   * because each also implies a winding and a box.
   */
  private static final Map<String, String> PAPER_EXPERIMENTS =
      Map.of(
          "mo1", "initial = mill, winding = 2, box-z = 2",
          "mo2", "initial = opposite-mills, winding = 2, box-z = 2",
          "mo3", "initial = mill, winding = 2, box-z = 2 and a sigma",
          "hw1", "initial = helix, winding = 2, box-x = 2",
          "hw2", "initial = opposite-helices, winding = 2, box-x = 2");

  private Keys() {}

  /** Normalises a name's spelling, and translates a symbol such as {@code N} to its key. */
  public static String canonical(String name) {
    String plain = Spelling.plain(name);
    Parameter symbol = SYMBOLS.get(plain);
    return symbol == null ? plain : symbol.key();
  }

  /** Maps {@code seeds} to {@code seed}, since both give one setting. Other keys are unchanged. */
  public static String slot(String key) {
    return key.equals(SEEDS) ? SEED : key;
  }

  /** What a block gives a key, which may lie in a block of its own, as {@code field.roll} does. */
  public static Optional<ConfigValue> valueIn(Section block, String key) {
    String[] path = key.split("\\.", 2);
    return path.length == 1 ? block.value(key) : valueIn(block.section(path[0]), path[1]);
  }

  public static Optional<Parameter> parameter(String key) {
    return Optional.ofNullable(PARAMETERS.get(key));
  }

  /** Whether a path that ends in a dot, such as {@code cases.field.roll.}, is a formula's. */
  static boolean holdsAFormula(String path) {
    return PARAMETERS.values().stream()
        .filter(each -> each.kind() == Parameter.Kind.FORMULA)
        .anyMatch(each -> ("." + path).endsWith("." + each.key() + "."));
  }

  /** A choice in the spelling in which it is stored. */
  public static String choice(Parameter parameter, String name) {
    String plain = Spelling.plain(name);
    if (parameter == Parameter.WALLS) {
      return walls(plain);
    }
    InitialState state = parameter == Parameter.INITIAL ? PAPER_STATES.get(plain) : null;
    return state == null ? plain : state.key();
  }

  /** Axes may come in any order, or parted by spaces. */
  private static String walls(String plain) {
    if (plain.matches("[xyz](-?[xyz])*")) {
      return Arrays.stream(plain.replace("-", "").split("")).sorted().collect(Collectors.joining());
    }
    return Map.of("all", "xyz", "no", "none").getOrDefault(plain, plain);
  }

  /** The error text for a word that is none of a parameter's choices. */
  public static String advice(Parameter parameter, String name) {
    String plain = Spelling.plain(name);
    String refusal = parameter.key() + " cannot be " + Messages.quote(name);
    if (parameter == Parameter.WALLS) {
      // Its choices are a letter apart, so the nearest is no likelier than the others.
      return refusal + "; write none, or the axes with walls at both ends, such as z or xy";
    }
    String experiment = parameter == Parameter.INITIAL ? PAPER_EXPERIMENTS.get(plain) : null;
    return refusal
        + (experiment == null
            ? Spelling.advice(plain, parameter.choices())
            : "; that experiment of the paper is written " + experiment);
  }
}
