package org.topoflock.internal.design;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.apache.commons.math3.random.SobolSequenceGenerator;
import org.topoflock.internal.config.Keys;
import org.topoflock.internal.input.Origin;
import org.topoflock.model.InitialState;
import org.topoflock.model.Parameter;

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

  List<InitialState> states() {
    return settings.get(Keys.INITIAL) instanceof Setting.States given
        ? given.states()
        : List.of(InitialState.MILL);
  }

  List<ParticleFile> files() {
    return settings.get(Keys.INITIAL_FILE) instanceof Setting.Files given
        ? given.files()
        : List.of();
  }

  /** Each combination of the field's keys, as {@link Parameters.Builder#field} takes it. */
  List<String> fields() {
    List<String> fields = List.of("");
    for (String key : Keys.OF_A_FIELD) {
      if (settings.get(key) instanceof Setting.Texts given) {
        fields =
            fields.stream()
                .flatMap(
                    others ->
                        given.texts().stream()
                            .map(text -> others + ";" + Keys.partOf(key) + "=" + text))
                .toList();
      }
    }
    return fields;
  }

  long[] seeds() {
    return settings.get(Keys.SEED) instanceof Setting.Numbers given
        ? given.values().stream().mapToLong(BigDecimal::longValueExact).toArray()
        : new long[] {1};
  }

  /**
   * Calls the action for each combination of parameter values. The same map is reused for every
   * call.
   */
  void forEachCombination(Consumer<Map<Parameter, Double>> action) {
    Map<Parameter, Range> sampled = new EnumMap<>(Parameter.class);
    List<Map.Entry<Parameter, double[]>> axes = new ArrayList<>();
    for (Parameter parameter : Parameter.values()) {
      Setting setting = settings.get(parameter.key());
      if (setting instanceof Setting.Sampled range) {
        sampled.put(parameter, range.range());
      } else if (setting instanceof Setting.Numbers numbers && numbers.count() > 0) {
        double[] values = numbers.values().stream().mapToDouble(BigDecimal::doubleValue).toArray();
        axes.add(Map.entry(parameter, values));
      }
    }
    Map<Parameter, Double> point = new EnumMap<>(Parameter.class);
    if (sampled.isEmpty()) {
      combine(axes, point, action);
      return;
    }
    SobolSequenceGenerator sequence = new SobolSequenceGenerator(sampled.size());
    for (int i = 0; i < sobol; i++) {
      double[] shares = sequence.nextVector();
      int dimension = 0;
      for (Map.Entry<Parameter, Range> axis : sampled.entrySet()) {
        boolean whole = axis.getKey().isWholeNumber();
        point.put(axis.getKey(), axis.getValue().sample(shares[dimension++], whole).doubleValue());
      }
      combine(axes, point, action);
    }
  }

  private static void combine(
      List<Map.Entry<Parameter, double[]>> axes,
      Map<Parameter, Double> point,
      Consumer<Map<Parameter, Double>> action) {
    if (axes.isEmpty()) {
      action.accept(point);
      return;
    }
    for (double value : axes.get(0).getValue()) {
      point.put(axes.get(0).getKey(), value);
      combine(axes.subList(1, axes.size()), point, action);
    }
  }
}
