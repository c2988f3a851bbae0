package org.topoflock.internal.initial;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;

/** Remembers what was found out about recent fields, since many runs share each. */
final class Memo<V> {
  private static final int MOST = 10_000;

  private final Map<Object, V> known = new ConcurrentHashMap<>();

  V get(Object key, Supplier<V> work) {
    if (known.size() > MOST) {
      known.clear();
    }
    return known.computeIfAbsent(key, unused -> work.get());
  }
}
