package org.topoflock.internal.design;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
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
  public static Design read(Configuration configuration) {
    return new Expansion(configuration).design();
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
