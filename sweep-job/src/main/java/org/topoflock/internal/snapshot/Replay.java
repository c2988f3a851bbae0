package org.topoflock.internal.snapshot;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.DoubleConsumer;
import org.topoflock.internal.store.Store;
import org.topoflock.internal.store.runs.Columns;
import org.topoflock.internal.store.runs.StoredRun;
import org.topoflock.model.Parameters;
import org.topoflock.model.Sample;
import org.topoflock.simulation.Device;
import org.topoflock.simulation.Simulation;

/** Simulates a stored run again to take snapshots, and compares each sample with the stored one. */
public final class Replay {
  /** The span of simulated time to record. */
  public record Window(double from, double to) {}

  /**
   * The result of a replay.
   *
   * @param matched the number of samples that equal the stored ones, bit for bit
   * @param snapshots the number of snapshots taken up to the last matching sample
   * @param departure where and how the first unequal sample differs
   */
  public record Result(int matched, int snapshots, Optional<String> departure) {}

  private final Store store;
  private final StoredRun stored;
  private final Parameters run;
  private final Device device;
  private final Recorder recorder;
  private final List<Long> writtenSinceMatch = new ArrayList<>();
  private int matched;
  private int vouchedFor;
  private int recorded;

  public Replay(Store store, StoredRun stored, Device device, SnapshotSettings settings) {
    this.store = store;
    this.stored = stored;
    this.run = stored.run().parameters();
    this.device = device;
    this.recorder = new Recorder(settings);
  }

  /**
   * Replays up to the first sample at or after the window's end, reporting progress from 0 to 1.
   */
  public Result play(Window window, int threads, DoubleConsumer progress) {
    long last = run.stepAt(Math.min(window.to, stored.header().endTime()));
    long first = run.stepAt(window.from);
    try (Simulation simulation =
        stored.header().upToItsEnd().start(device, store.initialParticles()::read)) {
      simulation.useThreads(threads);
      while (true) {
        long step = run.stepAt(simulation.time());
        boolean sampled = simulation.samples().size() > matched;
        Optional<String> departure = sampled ? compare(simulation) : Optional.empty();
        if (departure.isPresent()) {
          writtenSinceMatch.forEach(store.snapshots(stored.run().id())::delete);
          return new Result(matched, vouchedFor, departure);
        }
        if (step == first
            || step == last
            || (step > first && step < last && recorder.isDue(run, simulation))) {
          recorded++;
          if (recorder.take(store, stored.run(), simulation)) {
            writtenSinceMatch.add(step);
          }
        }
        if (sampled) {
          matched++;
          vouchedFor = recorded;
          writtenSinceMatch.clear();
        }
        progress.accept(last == 0 ? 1 : Math.min(1, (double) step / last));
        if (sampled && step >= last) {
          return new Result(matched, vouchedFor, Optional.empty());
        }
        double limit =
            step < last
                ? Math.min(recorder.nextTime(run, simulation), run.timeOf(last))
                : run.duration();
        simulation.advanceNoFurtherThan(step < first ? window.from : limit);
      }
    }
  }

  private Optional<String> compare(Simulation simulation) {
    Sample now = simulation.samples().get(matched);
    Sample then = stored.samples().get(matched);
    for (Columns.Column<Sample> column : Columns.SCALARS) {
      Object replayed = column.value().apply(now);
      Object kept = column.value().apply(then);
      if (!Objects.equals(replayed, kept)) {
        return Optional.of(
            "at t = "
                + then.time()
                + ", "
                + column.name()
                + " is "
                + replayed
                + " and the store has "
                + kept);
      }
    }
    return Optional.empty();
  }
}
