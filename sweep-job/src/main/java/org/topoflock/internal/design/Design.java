package org.topoflock.internal.design;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.UnaryOperator;
import org.topoflock.internal.config.Configuration;
import org.topoflock.model.Parameters;
import org.topoflock.model.Particles;

/**
 * The runs that a configuration asks for.
 *
 * @param runs each with an id of its own, point by point in the order written
 * @param initialParticles the contents of the particle files, by digest
 * @param initialNames the names of those files, by digest
 */
public record Design(
    List<Run> runs, Map<String, Particles> initialParticles, Map<String, String> initialNames) {
  public Design {
    runs = List.copyOf(runs);
    initialParticles = Map.copyOf(initialParticles);
    initialNames = Map.copyOf(initialNames);
  }

  /**
   * Expands the top-level keys into runs. The result is valid only once {@link Configuration#check}
   * passes.
   */
  public static Design read(Configuration configuration, Parents parents) {
    return new Expansion(configuration, parents).design();
  }

  /** As {@link #read(Configuration, Parents)}, where there is no store to go on from. */
  public static Design read(Configuration configuration) {
    return read(configuration, Parents.NONE);
  }

  /** The particles of the file that a point starts from. */
  public Particles fileOf(Parameters point) {
    return Objects.requireNonNull(initialParticles.get(point.initialDigest().orElseThrow()));
  }

  /** The same seeds at other points. */
  public Design withPoints(UnaryOperator<Parameters> change) {
    Map<Parameters, Parameters> changed = new HashMap<>();
    return new Design(
        runs.stream()
            .map(run -> new Run(changed.computeIfAbsent(run.parameters(), change), run.seed()))
            .distinct()
            .toList(),
        initialParticles,
        initialNames);
  }

  /** The distinct parameters of the runs, in their order. */
  public List<Parameters> points() {
    return runs.stream().map(Run::parameters).distinct().toList();
  }
}
