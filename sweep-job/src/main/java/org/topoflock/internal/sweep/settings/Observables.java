package org.topoflock.internal.sweep.settings;

import java.io.Serializable;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.topoflock.internal.extension.Observer;
import org.topoflock.internal.observables.FormulaMean;
import org.topoflock.model.Parameters;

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

  /** Those that can measure a run. A class that is not loaded is a user's, and needs particles. */
  public List<String> names(Parameters run) {
    return run.hasParticles()
        ? names()
        : names().stream()
            .filter(name -> find(name).filter(each -> each.objection(run).isEmpty()).isPresent())
            .toList();
  }

  public List<Observer> observers(Parameters run) {
    return names(run).stream().map(this::observer).toList();
  }

  /** Empty if its class is missing or its formula is unfit. */
  public Optional<Observer> find(String name) {
    try {
      return Optional.of(observer(name));
    } catch (IllegalArgumentException e) {
      return Optional.empty();
    }
  }

  public boolean isEmpty() {
    return names().isEmpty();
  }

  List<Observer> observers() {
    return names().stream().map(this::observer).toList();
  }

  private Observer observer(String name) {
    String formula = formulas.get(name);
    return formula == null ? Observer.named(name) : FormulaMean.observer(name, formula);
  }
}
