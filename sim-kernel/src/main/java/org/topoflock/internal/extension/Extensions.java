package org.topoflock.internal.extension;

import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.ServiceConfigurationError;
import java.util.ServiceLoader;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.function.Function;
import org.topoflock.model.InitialField;
import org.topoflock.model.Observable;

/**
 * Finds observables and initial fields by name, among the built-in ones and those in users' jars.
 */
public final class Extensions {
  private Extensions() {}

  static Observable observable(String name) {
    return find(Observable.class, "observable", Observable::name, name);
  }

  /** Throws an IllegalArgumentException unless exactly one field has this name, code aside. */
  public static InitialField field(String name) {
    return find(
        InitialField.class, "initial field", InitialField::name, NamedField.parse(name).name());
  }

  /**
   * What to throw when a user's code has thrown. Errors count too, or a missing class would end the
   * executor and with it the other runs there.
   */
  public static IllegalArgumentException failure(String what, Throwable thrown) {
    StackTraceElement[] trace = thrown.getStackTrace();
    return new IllegalArgumentException(
        what + " threw " + thrown + (trace.length == 0 ? "" : " at " + trace[0]), thrown);
  }

  /**
   * Visits each provider, and returns the errors of those that are broken. Spark puts a job's jars
   * on the context class loader of each task.
   */
  static <T> Set<String> forEach(Class<T> type, Consumer<T> visit) {
    Set<String> broken = new TreeSet<>();
    for (Iterator<T> providers = ServiceLoader.load(type).iterator(); ; ) {
      try {
        if (!providers.hasNext()) {
          break;
        }
        visit.accept(providers.next());
      } catch (ServiceConfigurationError | LinkageError | RuntimeException e) {
        // A class that cannot be loaded must not hide the others, so the search goes on. It ends if
        // the same error comes twice, since the loader is then stuck.
        if (!broken.add(e + (e.getCause() == null ? "" : ": " + e.getCause()))) {
          break;
        }
      }
    }
    return broken;
  }

  private static <T> T find(Class<T> type, String kind, Function<T, String> nameOf, String name) {
    List<T> found = new ArrayList<>();
    Set<String> others = new TreeSet<>();
    Set<String> broken =
        forEach(
            type,
            provider -> {
              String its = nameOf.apply(provider);
              if (name.equals(its)) {
                found.add(provider);
              } else {
                others.add(its);
              }
            });
    if (found.size() > 1) {
      // A release may add a name that a user's class had first.
      found.removeIf(each -> Fingerprint.isBuiltIn(each.getClass()));
    }
    if (found.size() > 1) {
      throw new IllegalArgumentException(
          "the "
              + kind
              + " "
              + name
              + " is defined by each of "
              + found.stream().map(each -> each.getClass().getName()).toList());
    }
    if (found.isEmpty()) {
      throw new IllegalArgumentException(
          "there is no "
              + kind
              + " "
              + name
              + (others.isEmpty() ? "" : "; the choices are " + String.join(", ", others))
              + ". Give the jar of your own with --jar"
              + (broken.isEmpty()
                  ? ""
                  : ". Some could not be loaded: " + String.join("; ", broken)));
    }
    return found.get(0);
  }
}
