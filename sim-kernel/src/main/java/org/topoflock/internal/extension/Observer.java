package org.topoflock.internal.extension;

import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.Callable;
import org.topoflock.model.Distribution;
import org.topoflock.model.Observable;
import org.topoflock.model.Parameters;
import org.topoflock.model.ParticleStream;
import org.topoflock.model.Particles;
import org.topoflock.model.Sample;
import org.topoflock.model.SwarmState;

/**
 * An observable whose answers are checked, and whose failures carry its name.
 *
 * @param code the {@link Fingerprint} of its class or formula
 */
public record Observer(String name, List<String> columns, String code, Observable observable) {
  /** A failure that the observable has itself put in words for the user. */
  public static final class Refusal extends IllegalArgumentException {
    private static final long serialVersionUID = 1;

    public Refusal(String message, Throwable cause) {
      super(message, cause);
    }
  }

  /** A copy of the particles, the array that it is made from, and room for a mesh. */
  public static long bytesFor(Parameters run) {
    return 2L * Particles.FIELDS * Double.BYTES * run.particles() + (32 << 20);
  }

  public static boolean isColumn(String name) {
    return name.matches("[a-z][a-z0-9_]*");
  }

  /** Whether an observable may have this name, which is also that of its folder in a store. */
  public static boolean isName(String name) {
    return name.matches("[a-z][a-z0-9_-]*");
  }

  /** Throws an IllegalArgumentException if there is none of this name, or its columns are unfit. */
  public static Observer named(String name) {
    Observable observable = Extensions.observable(name);
    List<String> columns = guarded(name, () -> List.copyOf(observable.columns()));
    if (columns.isEmpty()
        || Set.copyOf(columns).size() < columns.size()
        || !columns.stream().allMatch(Observer::isColumn)) {
      throw new IllegalArgumentException(
          "the observable "
              + name
              + " needs distinct columns of lower-case letters, digits and underscores, not "
              + columns);
    }
    return new Observer(name, columns, Fingerprint.of(observable.getClass()), observable);
  }

  /** One whose values follow from a text, and not from its class alone. */
  public static Observer defined(Observable observable, String definition) {
    return new Observer(
        observable.name(), observable.columns(), Fingerprint.ofText(definition), observable);
  }

  /** The names, columns and quantities of all the observables that can be loaded. */
  public static Set<String> namesInUse() {
    Set<String> names = new HashSet<>();
    Extensions.forEach(
        Observable.class,
        each -> {
          names.add(each.name());
          names.addAll(each.columns());
          each.columns().stream()
              .flatMap(column -> AxisColumn.parse(column).stream())
              .forEach(along -> names.add(along.quantity()));
        });
    return names;
  }

  /** Why it cannot measure a run, in words that can follow its name; empty if it can. */
  public Optional<String> objection(Parameters run) {
    if (run.hasParticles()) {
      return Optional.empty();
    }
    return observable instanceof ContinuumObservable continuum
        ? continuum.objection(run)
        : Optional.of("needs particles");
  }

  /** Throws an IllegalArgumentException if the observable throws, or gives unfit values. */
  public double[] measure(Parameters run, Sample sample, SwarmState swarm) {
    double[] values;
    if (swarm instanceof Distribution distribution) {
      values =
          guarded(
              name,
              () ->
                  ((ContinuumObservable) observable)
                      .measureDistribution(run, sample, distribution));
    } else if (observable instanceof StreamingObservable streaming) {
      values = guarded(name, () -> streaming.measureStream(run, (ParticleStream) swarm));
    } else {
      Particles copy = ((ParticleStream) swarm).toParticles();
      values = guarded(name, () -> observable.measure(run, sample, copy).clone());
    }
    if (values.length != columns.size() || Arrays.stream(values).anyMatch(Double::isInfinite)) {
      throw new IllegalArgumentException(
          "the observable "
              + name
              + " gave "
              + Arrays.toString(values)
              + " at t = "
              + sample.time()
              + ", and not a finite number or NaN for each of "
              + columns);
    }
    return values;
  }

  private static <T> T guarded(String name, Callable<T> call) {
    try {
      return call.call();
    } catch (Refusal e) {
      throw e;
    } catch (Exception | Error e) {
      throw Extensions.failure("the observable " + name, e);
    }
  }
}
