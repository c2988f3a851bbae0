package org.topoflock.internal.design;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.apache.commons.math3.random.SobolSequenceGenerator;
import org.topoflock.internal.config.Keys;
import org.topoflock.internal.input.Origin;
import org.topoflock.model.InitialState;
import org.topoflock.model.Parameter;
import org.topoflock.model.Parameters;
import org.topoflock.model.SolverKind;

/**
 * The settings in force for one case and one row, whose product is a set of runs.
 *
 * @param origin the row, or else the case, or else the configuration as a whole
 * @param sobol how many points sample the ranges that have neither step nor count
 */
record Grid(Origin origin, Map<String, Setting> settings, int sobol) {
  /**
   * The number of runs before duplicates are merged. It is a double because it may overflow a long.
   */
  double size() {
    double size = isSampled() ? sobol : 1;
    for (Setting setting : settings.values()) {
      size *= (double) Math.max(1, setting.count());
    }
    return size;
  }

  boolean isSampled() {
    return settings.values().stream().anyMatch(Setting.Sampled.class::isInstance);
  }

  /** Whether the key was given but none of its values is valid. */
  boolean isMistaken(String key) {
    Setting setting = settings.get(key);
    return setting != null && setting.count() == 0;
  }

  boolean has(Parameter parameter) {
    return settings.containsKey(parameter.key());
  }

  boolean hasRunsWithParticles() {
    return !(settings.get(Parameter.SOLVER.key()) instanceof Setting.Texts given)
        || given.texts().contains(SolverKind.PARTICLES.key());
  }

  /** Where a key was given, or else where the grid was. */
  Origin originOf(String key) {
    Setting setting = settings.get(key);
    return setting == null ? origin : setting.origin();
  }

  boolean startsOnlyFrom(InitialState... states) {
    List<String> keys = Stream.of(states).map(InitialState::key).toList();
    return settings.get(Parameter.INITIAL.key()) instanceof Setting.Texts given
        && keys.containsAll(given.texts());
  }

  long[] seeds() {
    return settings.get(Keys.SEED) instanceof Setting.Numbers given
        ? given.values().stream().mapToLong(BigDecimal::longValueExact).toArray()
        : new long[] {1};
  }

  /**
   * Calls the action for each combination of values, which are Doubles, Strings and particle files.
   * The same map is reused for every call. Numbers vary fastest.
   */
  void forEachCombination(Consumer<Map<Parameter, Object>> action) {
    List<Axis> texts = new ArrayList<>();
    Map<Parameter, Range> sampled = new EnumMap<>(Parameter.class);
    List<Axis> numbers = new ArrayList<>();
    for (Parameter parameter : Parameter.values()) {
      Setting setting = settings.get(parameter.key());
      if (setting instanceof Setting.Texts given) {
        texts.add(new Axis(parameter, given.texts()));
      } else if (setting instanceof Setting.Files given) {
        texts.add(new Axis(parameter, given.files()));
      } else if (setting instanceof Setting.Sampled range) {
        sampled.put(parameter, range.range());
      } else if (setting instanceof Setting.Numbers given && given.count() > 0) {
        numbers.add(
            new Axis(parameter, given.values().stream().map(BigDecimal::doubleValue).toList()));
      }
    }
    Map<Parameter, Object> point = new EnumMap<>(Parameter.class);
    Runnable each = () -> combine(numbers, point, () -> action.accept(point));
    combine(texts, point, sampled.isEmpty() ? each : () -> sample(sampled, point, each));
  }

  /** Sets one value of a combination, unless it is a file. */
  static void set(Parameters.Builder builder, Parameter parameter, Object value) {
    if (value instanceof Double number) {
      builder.set(parameter, number);
    } else if (value instanceof String text) {
      builder.set(parameter, text);
    }
  }

  private void sample(Map<Parameter, Range> sampled, Map<Parameter, Object> point, Runnable then) {
    SobolSequenceGenerator sequence = new SobolSequenceGenerator(sampled.size());
    for (int i = 0; i < sobol; i++) {
      double[] shares = sequence.nextVector();
      int dimension = 0;
      for (Map.Entry<Parameter, Range> axis : sampled.entrySet()) {
        boolean whole = axis.getKey().kind() == Parameter.Kind.WHOLE;
        point.put(axis.getKey(), axis.getValue().sample(shares[dimension++], whole).doubleValue());
      }
      then.run();
    }
  }

  private static void combine(List<Axis> axes, Map<Parameter, Object> point, Runnable then) {
    if (axes.isEmpty()) {
      then.run();
      return;
    }
    for (Object value : axes.get(0).values()) {
      point.put(axes.get(0).parameter(), value);
      combine(axes.subList(1, axes.size()), point, then);
    }
  }

  private record Axis(Parameter parameter, List<?> values) {}
}
