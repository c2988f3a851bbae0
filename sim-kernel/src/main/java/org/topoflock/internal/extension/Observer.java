package org.topoflock.internal.extension;

import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.concurrent.Callable;
import org.topoflock.model.Observable;
import org.topoflock.model.Parameters;
import org.topoflock.model.ParticleStream;
import org.topoflock.model.Particles;
import org.topoflock.model.Sample;

/** An observable whose answers are checked, and whose failures carry its name. */
public record Observer(String name, List<String> columns, Observable observable) {
  /** A copy of the particles, and the array that it is made from. */
  public static final long BYTES_A_PARTICLE = 2L * Particles.FIELDS * Double.BYTES;

  /** Whether an observable may have this name, which is also that of its folder in a store. */
  public static boolean isName(String name) {
    return name.matches("[a-z][a-z0-9-]*");
  }

  /** Throws an IllegalArgumentException if there is none of this name, or its columns are unfit. */
  public static Observer named(String name) {
    Observable observable = Extensions.observable(name);
    List<String> columns = guarded(name, () -> List.copyOf(observable.columns()));
    if (columns.isEmpty()
        || Set.copyOf(columns).size() < columns.size()
        || !columns.stream().allMatch(column -> column.matches("[a-z][a-z0-9_]*"))) {
      throw new IllegalArgumentException(
          "the observable "
              + name
              + " needs distinct columns of lower-case letters, digits and underscores, not "
              + columns);
    }
    return new Observer(name, columns, observable);
  }

  /** The {@link Fingerprint} of its class. */
  public String code() {
    return Fingerprint.of(observable.getClass());
  }

  /** Throws an IllegalArgumentException if the observable throws, or gives unfit values. */
  public double[] measure(Parameters run, Sample sample, ParticleStream particles) {
    double[] values;
    if (observable instanceof StreamingObservable streaming) {
      values = guarded(name, () -> streaming.measureStream(run, particles));
    } else {
      Particles copy = particles.toParticles();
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
    } catch (Exception | Error e) {
      throw Extensions.failure("the observable " + name, e);
    }
  }
}
