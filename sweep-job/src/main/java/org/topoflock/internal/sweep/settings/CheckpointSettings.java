package org.topoflock.internal.sweep.settings;

import java.io.Serializable;
import java.time.Duration;
import org.topoflock.internal.config.Section;

/**
 * The {@code checkpoint} block.
 *
 * @param every the wall time between two checkpoints of a run
 * @param keepFinal whether a finished run keeps its last state, for a longer duration to go on from
 */
public record CheckpointSettings(Duration every, boolean keepFinal) implements Serializable {
  public static final CheckpointSettings DEFAULT =
      new CheckpointSettings(Duration.ofMinutes(5), false);

  public static CheckpointSettings read(Section block) {
    return new CheckpointSettings(
        block.duration("every", DEFAULT.every), block.flag("keep-final", DEFAULT.keepFinal));
  }
}
