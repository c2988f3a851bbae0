package org.topoflock.internal.design;

import com.typesafe.config.ConfigList;
import com.typesafe.config.ConfigObject;
import com.typesafe.config.ConfigValue;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.topoflock.internal.config.Keys;
import org.topoflock.internal.config.Scalar;
import org.topoflock.internal.config.Section;
import org.topoflock.internal.config.Sources;
import org.topoflock.internal.initial.UserField;
import org.topoflock.internal.input.Origin;
import org.topoflock.internal.input.Problems;
import org.topoflock.model.Parameter;

/** Reads the values, lists and ranges that the keys of a run are given. */
final class SettingReader {
  private final Sources sources;
  private final Problems problems;
  private final boolean sobol;
  private final Map<String, Domain> domains = new HashMap<>();
  private final Map<Path, Optional<ParticleFile>> particleFiles = new HashMap<>();

  SettingReader(Sources sources, Problems problems, boolean sobol) {
    this.sources = sources;
    this.problems = problems;
    this.sobol = sobol;
  }

  /** The settings of the top level or of one case, each under its {@link Keys#slot}. */
  Map<String, Setting> block(Section block) {
    Map<String, Setting> settings = new LinkedHashMap<>();
    for (String key : Keys.OF_A_RUN) {
      Keys.valueIn(block, key)
          .ifPresent(value -> settings.put(Keys.slot(key), setting(key, value)));
    }
    return settings;
  }

  Setting cell(Scalar cell) {
    return ofScalars(cell.key(), cell.origin(), List.of(cell));
  }

  private Setting setting(String key, ConfigValue value) {
    Origin origin = Sources.origin(value);
    if (key.equals(Keys.SEEDS) && (value instanceof ConfigList || value instanceof ConfigObject)) {
      problems.add(origin, "seeds is how many to run; name particular ones with seed");
      return new Setting.Numbers(origin, List.of());
    }
    List<ConfigValue> items = value instanceof ConfigList list ? list : List.of(value);
    if (items.isEmpty()) {
      problems.add(origin, key + " is an empty list, which gives no run");
    }
    if (key.equals(Keys.SEEDS) || !Keys.parameter(key).map(Parameter::isNumber).orElse(true)) {
      List<Scalar> scalars =
          items.stream().flatMap(item -> Scalar.of(key, item, problems).stream()).toList();
      return ofScalars(key, origin, scalars);
    }
    List<Range.Series> parts = new ArrayList<>();
    for (ConfigValue item : items) {
      if (item instanceof ConfigObject object) {
        boolean maySample = !(value instanceof ConfigList) && !key.equals(Keys.SEED);
        Setting range = range(key, object, maySample);
        if (!(range instanceof Setting.Numbers numbers)) {
          return range;
        }
        parts.addAll(numbers.parts());
      } else {
        Scalar.of(key, item, problems).flatMap(one -> series(key, one)).ifPresent(parts::add);
      }
    }
    return new Setting.Numbers(origin, parts);
  }

  private Setting ofScalars(String key, Origin origin, List<Scalar> scalars) {
    Parameter parameter = Keys.parameter(key).orElse(null);
    if (parameter == null || parameter.isNumber()) {
      return new Setting.Numbers(
          origin, scalars.stream().flatMap(one -> series(key, one).stream()).toList());
    }
    if (parameter == Parameter.FROM_RUN) {
      return new Setting.Texts(origin, scalars.stream().flatMap(Scalar::ids).toList());
    }
    return parameter == Parameter.INITIAL_FILE
        ? new Setting.Files(origin, scalars.stream().flatMap(one -> file(one).stream()).toList())
        : new Setting.Texts(
            origin, scalars.stream().flatMap(one -> text(parameter, one).stream()).toList());
  }

  private Optional<Range.Series> series(String key, Scalar scalar) {
    return domain(key)
        .read(scalar)
        .map(
            value ->
                key.equals(Keys.SEEDS)
                    ? new Range.Series(value.intValue(), i -> BigDecimal.valueOf(i + 1L))
                    : new Range.Series(1, i -> value));
  }

  private Setting range(String key, ConfigObject object, boolean maySample) {
    Origin origin = Sources.origin(object);
    Section block = new Section(key + ".", object, origin, problems);
    Domain domain = domain(key);
    Optional<Range> range = Range.read(block, domain);
    boolean stepped = block.has("step");
    boolean counted = block.has("count");
    long before = problems.count();
    block.flagUnreadKeys((path, where) -> false);
    if (range.isEmpty() || problems.count() > before) {
      return new Setting.Numbers(origin, List.of());
    }
    if (!stepped && !counted) {
      if (sobol && maySample) {
        return new Setting.Sampled(origin, range.get());
      }
      String sampling = maySample ? ", or else sobol = COUNT at the top level to sample it" : "";
      problems.add(origin, key + " is a range that needs a step or a count" + sampling);
      return new Setting.Numbers(origin, List.of());
    }

    Optional<Range.Series> series =
        range
            .get()
            .series(block, domain.isWhole())
            .filter(values -> admitsAll(values, domain, range.get().logarithmic(), origin));
    return new Setting.Numbers(origin, series.stream().toList());
  }

  /**
   * Checks a range's inner values. The ends are valid, so only a fraction can be wrong, and with
   * equal steps the second value reveals it.
   */
  private static boolean admitsAll(
      Range.Series values, Domain domain, boolean logarithmic, Origin origin) {
    boolean uneven = logarithmic && domain.isWhole() && !domain.isRounded();
    for (int i = 1; i < (uneven ? values.count() : Math.min(2, values.count())); i++) {
      if (!domain.admits(values.value().apply(i), origin)) {
        return false;
      }
    }
    return true;
  }

  private Optional<String> text(Parameter parameter, Scalar given) {
    boolean choice = parameter.kind() == Parameter.Kind.CHOICE;
    String text = choice ? Keys.choice(parameter, given.text()) : UserField.plain(given.text());
    Optional<String> mistake =
        parameter
            .objection(text)
            .or(() -> Optional.of("is empty").filter(any -> text.isBlank()))
            .map(why -> choice ? Keys.advice(parameter, given.text()) : given.key() + " " + why);
    mistake.ifPresent(message -> problems.add(given.origin(), message));
    return mistake.isEmpty() ? Optional.of(text) : Optional.empty();
  }

  private Optional<ParticleFile> file(Scalar name) {
    return sources
        .locate(name.key(), name.text(), name.origin())
        .flatMap(
            path ->
                particleFiles.computeIfAbsent(
                    path, unused -> ParticleFile.read(path, name.origin(), problems)));
  }

  private Domain domain(String key) {
    return domains.computeIfAbsent(key, unused -> new Domain(key, problems));
  }
}
