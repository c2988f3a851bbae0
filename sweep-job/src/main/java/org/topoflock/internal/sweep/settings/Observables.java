package org.topoflock.internal.sweep.settings;

import java.io.Serializable;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.topoflock.internal.extension.Observer;
import org.topoflock.internal.observables.FormulaMean;

/**
 * What a sweep measures beyond the indicators, as text that can travel to executors.
 *
 * @param classes the names of those that are built in or in a jar
 * @param formulas by name
 */
public record Observables(List<String> classes, Map<String, String> formulas)
    implements Serializable {
  public Observables {
    classes = List.copyOf(classes);
    formulas = Collections.unmodifiableMap(new TreeMap<>(formulas));
  }

  public static Observables named(List<String> classes) {
    return new Observables(classes, Map.of());
  }

  public List<String> names() {
    return Stream.concat(classes.stream(), formulas.keySet().stream()).toList();
  }

  public boolean isEmpty() {
    return names().isEmpty();
  }

  List<Observer> observers() {
    return Stream.concat(
            classes.stream().map(Observer::named),
            formulas.entrySet().stream()
                .map(each -> FormulaMean.observer(each.getKey(), each.getValue())))
        .toList();
  }
}
