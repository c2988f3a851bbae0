package org.topoflock.internal.cli;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.topoflock.internal.cli.options.WindowOptions;
import org.topoflock.internal.ensemble.GopTrace;
import org.topoflock.internal.input.BadInputException;
import org.topoflock.internal.input.Decimals;
import org.topoflock.internal.input.Messages;
import org.topoflock.internal.snapshot.SnapshotSettings;
import org.topoflock.internal.store.runs.StoredRun;
import org.topoflock.internal.store.snapshots.Snapshots;
import org.topoflock.internal.view.RoundSteps;
import org.topoflock.model.Parameter;
import org.topoflock.model.Parameters;

/** Chooses the steps of a run that {@code view} shows. */
record ViewTimes(StoredRun stored, ViewFormat format, @Nullable Double every) {
  long at(double time) {
    if (every != null) {
      throw new BadInputException("--time excludes --every");
    }
    double end = stored.header().endTime();
    if (time < 0 || time > end) {
      throw new BadInputException(
          "--time is outside the run, which lasts from t = 0 to " + Decimals.exact(end));
    }
    return run().stepAt(time);
  }

  List<Long> in(WindowOptions window) {
    double span = window.to(stored) - window.from();
    double sampling = Math.max(run().get(Parameter.SAMPLE_EVERY), run().timeStep());
    double usual =
        span > sampling * format.usualIntervals
            ? RoundSteps.atLeast(span / format.usualIntervals)
            : sampling;
    double interval = every == null ? usual : every;
    if (interval > 0 && span / interval > format.mostIntervals + 1e-6) {
      throw new BadInputException(
          "--every gives more moments than a "
              + format.noun
              + " holds; give at least "
              + Decimals.rounded(RoundSteps.atLeast(span / format.mostIntervals), 1)
              + ", or a shorter span");
    }
    List<Long> steps =
        window
            .settings(stored, interval, SnapshotSettings.ALL)
            .steps(run(), window.from(), window.to(stored));
    long first = steps.get(0);
    long last = steps.get(steps.size() - 1);
    // Unless it is asked for, a moment next to an end would only repeat it.
    double least = every == null ? interval / 3 / run().timeStep() : 0;
    return steps.stream()
        .filter(
            step -> step == first || step == last || Math.min(step - first, last - step) > least)
        .toList();
  }

  /** The steps of the snapshots that can stand for the wanted ones; none if it takes a replay. */
  List<Long> heldFor(List<Long> wanted, Snapshots snapshots, Consumer<String> note) {
    List<Long> all = snapshots.steps();
    // A run from release 0.2.0 may have some of another trajectory.
    Optional<String> lineage = Optional.of(stored.provenance().lineage());
    Predicate<Long> sound = step -> snapshots.lineage(step).equals(lineage);
    if (Set.copyOf(all).containsAll(wanted) && wanted.stream().allMatch(sound)) {
      return wanted;
    }
    long first = wanted.get(0);
    long last = wanted.get(wanted.size() - 1);
    List<Long> within = all.stream().filter(step -> step >= first && step <= last).toList();
    boolean spanning = within.size() > 1 && all.get(0) <= first && all.get(all.size() - 1) >= last;
    boolean onlyChance = !within.isEmpty() && stored.provenance().whyUnrepeatable().isPresent();
    if (every == null && (spanning || onlyChance)) {
      return GopTrace.thin(within, format.usualIntervals + 1).stream().filter(sound).toList();
    }
    if (!all.isEmpty()) {
      note.accept(
          "The store has "
              + Messages.count(all.size(), "snapshot")
              + " "
              + span(all)
              + ", which is not all that is asked for.");
    }
    return List.of();
  }

  /** As in "from t = 8 to 14". */
  String span(List<Long> steps) {
    String last = Decimals.exact(run().timeOf(steps.get(steps.size() - 1)));
    return steps.size() == 1
        ? "at t = " + last
        : "from t = " + Decimals.exact(run().timeOf(steps.get(0))) + " to " + last;
  }

  private Parameters run() {
    return stored.run().parameters();
  }
}
