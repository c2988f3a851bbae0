package org.topoflock.internal.store.records;

import java.time.Duration;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.LongSupplier;
import org.topoflock.internal.design.Run;
import org.topoflock.internal.store.records.Heartbeats.Heartbeat;

/** Tells a live heartbeat from a dead one by whether it changes, which needs no shared clock. */
public final class HeartbeatWatch {
  /**
   * The shorter wait for a heartbeat with a wrong timestamp. Giving up too soon only simulates a
   * run twice.
   */
  private static final Duration PATIENCE_IF_MISDATED = Heartbeats.INTERVAL.multipliedBy(3);

  private record Sighting(Heartbeat beat, long nanos) {}

  private final LongSupplier nanoClock;
  private final Map<Run, Sighting> firstSeen = new ConcurrentHashMap<>();

  public HeartbeatWatch(LongSupplier nanoClock) {
    this.nanoClock = nanoClock;
  }

  /** Whether a sweep other than the given one is working on a run. */
  public boolean isBusyElsewhere(Heartbeats heartbeats, Run run, String sweepId) {
    Heartbeat beat =
        heartbeats.of(run).filter(each -> !each.sweepId().equals(sweepId)).orElse(null);
    if (beat == null) {
      firstSeen.remove(run);
      return false;
    }
    Sighting now = new Sighting(beat, nanoClock.getAsLong());
    Sighting first = firstSeen.merge(run, now, (old, fresh) -> old.beat.equals(beat) ? old : fresh);
    Duration patience =
        heartbeats.judge(beat) == Heartbeats.Reading.ALIVE
            ? Heartbeats.LIFETIME
            : PATIENCE_IF_MISDATED;
    if (now.nanos - first.nanos < patience.toNanos()) {
      return true;
    }
    heartbeats.clear(run);
    firstSeen.remove(run);
    return false;
  }
}
