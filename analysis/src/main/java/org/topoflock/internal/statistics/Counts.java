package org.topoflock.internal.statistics;

import java.io.Serializable;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Predicate;

/** How often each value occurred. It grows with the distinct values, and not with the runs. */
public final class Counts<T> implements Serializable {
  private static final long serialVersionUID = 1;

  private final Map<T, Integer> counts = new HashMap<>();

  public static <T> Counts<T> of(Collection<T> values) {
    Counts<T> counted = new Counts<>();
    values.forEach(counted::add);
    return counted;
  }

  public void add(T value) {
    counts.merge(value, 1, Integer::sum);
  }

  /** The counts of what a function makes of the values that pass a test. */
  public <U> Counts<U> map(Predicate<T> test, Function<T, U> function) {
    Counts<U> mapped = new Counts<>();
    counts.forEach(
        (value, count) -> {
          if (test.test(value)) {
            mapped.counts.merge(function.apply(value), count, Integer::sum);
          }
        });
    return mapped;
  }

  public Counts<T> addAll(Counts<T> other) {
    other.counts.forEach((value, count) -> counts.merge(value, count, Integer::sum));
    return this;
  }

  public int get(T value) {
    return counts.getOrDefault(value, 0);
  }

  public int total() {
    return count(value -> true);
  }

  public int count(Predicate<T> test) {
    return counts.keySet().stream().filter(test).mapToInt(this::get).sum();
  }

  /** The distinct values, in an order that does not depend on how they were gathered. */
  public List<T> values(Comparator<T> order) {
    return counts.keySet().stream().sorted(order).toList();
  }

  /** The distinct values from the commonest to the rarest, and alphabetical among equals. */
  public List<T> commonestFirst() {
    return values(Comparator.<T>comparingInt(this::get).reversed().thenComparing(Object::toString));
  }
}
