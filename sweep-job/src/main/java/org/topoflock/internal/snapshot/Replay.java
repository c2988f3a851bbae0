package org.topoflock.internal.snapshot;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.DoubleConsumer;
import org.topoflock.internal.extension.NamedField;
import org.topoflock.internal.store.Store;
import org.topoflock.internal.store.runs.Columns;
import org.topoflock.internal.store.runs.Provenance;
import org.topoflock.internal.store.runs.StoredRun;
import org.topoflock.model.Parameters;
import org.topoflock.model.Sample;
import org.topoflock.simulation.Device;
import org.topoflock.simulation.Simulation;

/** Simulates a stored run again, and compares each sample with the stored one. */
public final class Replay {
  /**
   * The result of a replay.
   *
   * @param matched the number of samples that equal the stored ones, bit for bit
   * @param snapshots the number of stops up to the last matching sample
   * @param departure where and how the first unequal sample differs, and the likely cause
   */
  public record Result(int matched, int snapshots, Optional<String> departure) {}

  private final Store store;
  private final StoredRun stored;
  private final Parameters run;
  private final Device device;
  private final int threads;

  public Replay(Store store, StoredRun stored, Device device, int threads) {
    this.store = store;
    this.stored = stored;
    this.run = stored.run().parameters();
    this.device = device;
    this.threads = threads;
  }

  /** As {@link #play}, and stores a snapshot at each stop that a matching sample vouches for. */
  public Result record(List<Long> stops, SnapshotSettings settings, DoubleConsumer progress) {
    Recorder recorder = new Recorder(settings);
    List<Long> written = new ArrayList<>();
    Consumer<Simulation> take =
        simulation -> {
          if (recorder.take(store, stored.run(), simulation)) {
            written.add(run.stepAt(simulation.time()));
          }
        };
    Result result = play(stops, take, progress);
    written.retainAll(new HashSet<>(stops.subList(result.snapshots, stops.size())));
    written.forEach(store.snapshots(stored.run().id())::delete);
    return result;
  }

  /**
   * Replays up to the first sample at or after the last stop, and writes nothing.
   *
   * @param stops the steps at which to look, in order
   * @param progress is told the share that is done
   */
  public Result play(List<Long> stops, Consumer<Simulation> look, DoubleConsumer progress) {
    double last = run.timeOf(stops.get(stops.size() - 1));
    try (Simulation simulation =
        stored.header().upToItsEnd().start(device, store.initialParticles()::startOf)) {
      simulation.useThreads(threads);
      return playOn(
          simulation,
          stops,
          look,
          vouched -> progress.accept(last == 0 ? 1 : Math.min(1, simulation.time() / last)));
    }
  }

  /**
   * As {@link #play}, with a simulation of the run that has passed none of the stops.
   *
   * @param pause is told after each stretch whether it ended at a sample, and that matched
   */
  public Result playOn(
      Simulation simulation, List<Long> stops, Consumer<Simulation> look, Consumer<Boolean> pause) {
    List<Sample> samples = simulation.samples();
    int matched = 0;
    int seen = 0;
    int vouchedFor = 0;
    while (true) {
      for (; matched < samples.size(); matched++) {
        Optional<String> departure = compare(simulation, matched);
        if (departure.isPresent()) {
          return new Result(matched, vouchedFor, departure);
        }
      }
      if (seen < stops.size() && run.stepAt(simulation.time()) == stops.get(seen)) {
        look.accept(simulation);
        seen++;
      }
      boolean sampled = samples.get(matched - 1).time() == simulation.time();
      vouchedFor = sampled ? seen : vouchedFor;
      pause.accept(sampled);
      if (vouchedFor == stops.size()) {
        return new Result(matched, vouchedFor, Optional.empty());
      }
      if (simulation.breakdown().isPresent()) {
        String ended =
            "the replay ends at t = "
                + simulation.time()
                + ", because "
                + simulation.breakdown().get();
        return new Result(matched, vouchedFor, Optional.of(ended + ". " + causeOfDeparture()));
      }
      simulation.advanceNoFurtherThan(
          seen < stops.size() ? run.timeOf(stops.get(seen)) : run.duration());
    }
  }

  private Optional<String> compare(Simulation simulation, int index) {
    Sample now = simulation.samples().get(index);
    Sample then = stored.samples().get(index);
    for (Columns.Column<Sample> column : Columns.SCALARS) {
      Object replayed = column.value().apply(now);
      Object kept = column.value().apply(then);
      if (!Objects.equals(replayed, kept)) {
        return Optional.of(
            "the replay departs from the stored run: at t = "
                + then.time()
                + ", "
                + column.name()
                + " is "
                + replayed
                + " and the store has "
                + kept
                + ". "
                + causeOfDeparture());
      }
    }
    return Optional.empty();
  }

  private String causeOfDeparture() {
    Provenance then = stored.provenance();
    NamedField field = NamedField.of(run).orElse(null);
    if (field != null
        && Provenance.of(device, 0).maker().equals(then.maker())
        && !field.withoutCode().asLoaded().equals(field)) {
      return "The class of the initial field "
          + field.name()
          + " has changed since that run; give the jar that it was made with";
    }
    return "That run was computed by "
        + then.maker()
        + " with topoflock "
        + then.programVersion()
        + ", and repeats only on the same";
  }
}
