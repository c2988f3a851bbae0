package org.topoflock.internal.study;

import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.topoflock.internal.config.Section;
import org.topoflock.internal.input.Messages;
import org.topoflock.model.Parameters;

/**
 * Keys that some solvers cannot honour. They apply to the runs that can, of which there must be
 * one.
 */
final class ParticleKeys {
  private ParticleKeys() {}

  /** An objection reads on from the key and the subject. */
  static void check(
      Section block,
      String key,
      String subject,
      List<Parameters> points,
      Function<Parameters, Optional<String>> objection) {
    List<String> objections =
        points.stream().flatMap(point -> objection.apply(point).stream()).toList();
    if (objections.isEmpty()) {
      return;
    }
    String why = subject + objections.get(0);
    if (objections.size() == points.size()) {
      block.reject(key, why + ", and no run has solver = particles");
    } else {
      block.warn(
          key,
          why
              + ", so it is left out at "
              + Messages.count(objections.size(), "point")
              + " without them");
    }
  }
}
