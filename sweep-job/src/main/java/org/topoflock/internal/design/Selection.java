package org.topoflock.internal.design;

import com.typesafe.config.ConfigList;
import com.typesafe.config.ConfigObject;
import com.typesafe.config.ConfigValue;
import java.io.Serializable;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.topoflock.internal.config.Configuration;
import org.topoflock.internal.config.Keys;
import org.topoflock.internal.config.Scalar;
import org.topoflock.internal.config.Section;
import org.topoflock.internal.config.Sources;
import org.topoflock.internal.extension.NamedField;
import org.topoflock.internal.initial.UserField;
import org.topoflock.internal.input.BadInputException;
import org.topoflock.internal.input.Decimals;
import org.topoflock.internal.input.Messages;
import org.topoflock.internal.input.Problems;
import org.topoflock.internal.input.Spelling;
import org.topoflock.model.Parameter;
import org.topoflock.model.Parameter.Kind;

/** The runs that {@code --where} options pick: those that meet every condition. */
public record Selection(List<Condition> conditions) implements Serializable {
  public static final Selection ALL = new Selection(List.of());

  private static final String ENGINE = "engine";

  /** Stands for an empty value, such as the parent of a run that has none. */
  private static final String NONE = "none";

  private static final int MOST_SHOWN = 20;

  /** A run to test. Its engine is empty unless it is stored. */
  public record Candidate(Run run, String engine) {}

  /** The numbers from one to another, both included. A null end is open. */
  record Interval(@Nullable BigDecimal from, @Nullable BigDecimal to) implements Serializable {
    /**
     * Whether the value is in the interval. Seeds are compared exactly, and parameters as doubles.
     */
    boolean holds(Number value) {
      return !Double.isNaN(value.doubleValue())
          && (from == null || compare(value, from) >= 0)
          && (to == null || compare(value, to) <= 0);
    }

    private static int compare(Number value, BigDecimal end) {
      return value instanceof Long whole
          ? BigDecimal.valueOf(whole).compareTo(end)
          : Double.compare(value.doubleValue(), end.doubleValue() + 0.0);
    }
  }

  /** One option as it was typed, its key, and the numbers or words that it admits. */
  record Condition(String text, String key, List<Interval> numbers, List<String> words)
      implements Serializable {
    boolean holds(Candidate candidate) {
      Object value = valueOf(candidate);
      if (value instanceof Number number) {
        return numbers.stream().anyMatch(interval -> interval.holds(number));
      }
      String text = value.toString();
      if (text.isEmpty() && words.contains(NONE)) {
        return true;
      }
      // Match a digest by prefix, because tables show only its start.
      return kindOf(key) == Kind.DIGEST
          ? words.stream().anyMatch(word -> !word.isEmpty() && text.startsWith(word))
          // A field's name without its code stands for every version of its class.
          : words.contains(text) || words.contains(NamedField.parse(text).name());
    }

    Object valueOf(Candidate candidate) {
      return switch (key) {
        case ENGINE -> candidate.engine;
        case Keys.SEED -> Long.valueOf(candidate.run.seed());
        default -> {
          Parameter parameter = Keys.parameter(key).orElseThrow();
          // Or else from.time = 0 would pick the parents along with their children.
          if (parameter == Parameter.FROM_TIME && !candidate.run.parameters().isChild()) {
            yield "";
          }
          Object value = candidate.run.parameters().value(parameter);
          yield kindOf(key) == Kind.FORMULA ? spelling(value.toString()) : value;
        }
      };
    }
  }

  /** Reads the options' values, each a {@code key=value} as a configuration would have it. */
  public static Selection parse(List<String> options) {
    return new Selection(options.stream().map(Selection::condition).toList());
  }

  public boolean isAll() {
    return conditions.isEmpty();
  }

  public boolean picks(Candidate candidate) {
    return conditions.stream().allMatch(condition -> condition.holds(candidate));
  }

  /** The options' values as they were typed. */
  public List<String> texts() {
    return conditions.stream().map(Condition::text).toList();
  }

  /**
   * The error for a selection that matches no run. It lists the values that the candidates do have.
   */
  public BadInputException matchesNothing(String place, Collection<Candidate> candidates) {
    List<String> lines =
        new ArrayList<>(
            List.of(
                "no run of " + place + " matches --where " + String.join(" --where ", texts())));
    Collection<Candidate> left = candidates;
    for (Condition condition : conditions) {
      if (!left.isEmpty()) {
        lines.add(
            (left.size() < candidates.size()
                    ? "the runs that match so far have "
                    : "its runs have ")
                + condition.key
                + " = "
                + valuesOf(condition, left));
      }
      left = left.stream().filter(condition::holds).toList();
    }
    return new BadInputException(lines);
  }

  private static String valuesOf(Condition condition, Collection<Candidate> candidates) {
    List<String> values =
        candidates.stream()
            .map(condition::valueOf)
            .distinct()
            .sorted(
                Comparator.comparingDouble(
                        (Object value) -> value instanceof Number number ? number.doubleValue() : 0)
                    .thenComparing(Object::toString))
            .map(
                value ->
                    value instanceof Double number
                        ? (number.isNaN() ? "" : Decimals.exact(number))
                        : value.toString())
            .map(text -> text.isEmpty() ? NONE : text)
            .toList();
    return values.size() <= MOST_SHOWN
        ? String.join(", ", values)
        : String.join(", ", values.subList(0, MOST_SHOWN - 1))
            + ", ... "
            + values.get(values.size() - 1)
            + " ("
            + values.size()
            + " values)";
  }

  private static Condition condition(String text) {
    Configuration configuration = Configuration.condition(text);
    Problems problems = configuration.problems();
    List<Condition> found = new ArrayList<>();
    for (String key : Stream.concat(Keys.OF_A_RUN.stream(), Stream.of(ENGINE)).toList()) {
      Keys.valueIn(configuration.root(), key)
          .ifPresent(value -> found.add(condition(text, key, value, problems)));
    }
    configuration.check();
    if (found.size() != 1) {
      throw new BadInputException(
          "--where takes one key and its values, not " + Messages.quote(text));
    }
    return found.get(0);
  }

  private static Condition condition(
      String text, String key, ConfigValue value, Problems problems) {
    List<Interval> numbers = new ArrayList<>();
    List<String> words = new ArrayList<>();
    for (ConfigValue item : value instanceof ConfigList list ? list : List.of(value)) {
      if (key.equals(Keys.SEEDS)) {
        problems.add(Sources.origin(item), "seeds is a count; pick runs with seed={from=1,to=20}");
      } else if (kindOf(key) != Kind.REAL && kindOf(key) != Kind.WHOLE) {
        Scalar.of(key, item, problems).ifPresent(word -> words.addAll(asStored(key, word)));
      } else if (item instanceof ConfigObject object) {
        numbers.addAll(range(key, object, problems));
      } else {
        Scalar.of(key, item, problems)
            .flatMap(new Domain(key, problems)::read)
            .ifPresent(number -> numbers.add(new Interval(number, number)));
      }
    }
    return new Condition(text.strip(), key, numbers, words);
  }

  private static Kind kindOf(String key) {
    return Keys.parameter(key)
        .map(Parameter::kind)
        .orElse(key.equals(ENGINE) ? Kind.CHOICE : Kind.WHOLE);
  }

  private static List<String> asStored(String key, Scalar given) {
    String word = given.text();
    return switch (kindOf(key)) {
      case DIGEST -> given.ids().toList();
      case FORMULA -> List.of(spelling(word));
      default ->
          List.of(
              Keys.parameter(key)
                  .map(each -> Keys.choice(each, word))
                  .orElse(Spelling.plain(word)));
    };
  }

  /** A stored formula may have a typographic minus too. */
  private static String spelling(String formula) {
    return UserField.plain(formula).replaceAll("\\s", "");
  }

  /**
   * Reads a range. With a step or a count it matches those values only, and otherwise everything
   * between its ends.
   */
  private static List<Interval> range(String key, ConfigObject object, Problems problems) {
    Section block = new Section(key + ".", object, Sources.origin(object), problems);
    Domain domain = new Domain(key, problems);
    List<Interval> intervals = new ArrayList<>();
    if (block.has("step") || block.has("count")) {
      Range.read(block, domain)
          .flatMap(range -> range.series(block, domain.isWhole()))
          .ifPresent(
              series ->
                  IntStream.range(0, series.count())
                      .mapToObj(series.value())
                      .forEach(number -> intervals.add(new Interval(number, number))));
    } else {
      intervals.add(
          new Interval(
              block.decimal("from", false).orElse(null), block.decimal("to", false).orElse(null)));
    }
    block.flagUnreadKeys((path, where) -> false);
    return intervals;
  }
}
