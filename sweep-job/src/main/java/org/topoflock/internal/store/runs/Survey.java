package org.topoflock.internal.store.runs;

import java.util.List;
import java.util.Map;
import org.topoflock.internal.design.Run;

/** What {@code runs/} held at one moment: the sound runs by id, and the other files. */
public record Survey(Map<String, RunHeader> sound, List<UnsoundFile> unsound) {
  /** The survey of a store that does not exist yet. */
  public static final Survey EMPTY = new Survey(Map.of(), List.of());

  public Survey {
    sound = Map.copyOf(sound);
    unsound = List.copyOf(unsound);
  }

  /** Whether a sweep, with or without an early stop, has nothing to simulate for this run. */
  public boolean covers(Run run, boolean earlyStop) {
    RunHeader stored = sound.get(run.id());
    return stored != null && stored.covers(run.parameters(), earlyStop);
  }
}
