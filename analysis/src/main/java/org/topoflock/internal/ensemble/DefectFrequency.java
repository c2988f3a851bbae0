package org.topoflock.internal.ensemble;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import org.topoflock.internal.input.Messages;
import org.topoflock.internal.point.Point;
import org.topoflock.internal.statistics.Counts;
import org.topoflock.internal.statistics.Estimate;
import org.topoflock.internal.statistics.KaplanMeier;
import org.topoflock.internal.statistics.Lifetime;

/**
 * How many runs of one path had a defect, and when.
 *
 * @param runs those that have the observable {@code topology}
 * @param unmeasured those that lack it
 * @param undecided runs that showed no defect, but could have had one unseen
 * @param unseenFlips runs in which a parity changed with no defect at any sample in between
 * @param firstDefect the median time, among the runs that had one
 */
public record DefectFrequency(
    Point point,
    String path,
    int runs,
    int unmeasured,
    int withDefects,
    int undecided,
    int unseenFlips,
    Estimate firstDefect)
    implements Serializable {

  static List<DefectFrequency> of(Ensemble ensemble, List<PathFrequency> paths) {
    return paths.stream().map(path -> of(path, ensemble.tally().defects)).toList();
  }

  private static DefectFrequency of(PathFrequency path, Counts<DefectHistory> all) {
    Counts<DefectHistory> runs = all.map(run -> run.path().equals(path.path()), run -> run);
    double duration = path.point().parameters().duration();
    Counts<Lifetime> firstDefects =
        runs.map(
            DefectHistory::hadDefect,
            run -> Lifetime.endedBetween(run.firstDefect(), run.firstDefect()));
    return new DefectFrequency(
        path.point(),
        path.path(),
        runs.total(),
        path.count() - runs.total(),
        firstDefects.total(),
        runs.count(run -> !run.hadDefect() && run.clearUntil() < duration),
        runs.count(DefectHistory::unseenFlip),
        new KaplanMeier(firstDefects).median());
  }

  public Estimate frequency() {
    return Estimate.frequency(
        withDefects, withDefects, withDefects + undecided, runs, point.isExact());
  }

  public List<String> notes() {
    List<String> notes = new ArrayList<>();
    if (unmeasured > 0) {
      notes.add(
          Messages.count(unmeasured, "run")
              + " left out: sweep with observables = [topology] to measure them");
    }
    if (undecided > 0) {
      notes.add(
          (frequency().isDefined() ? "the interval allows for" : "no frequency: it depends on")
              + " runs that were too disordered, short or sparsely sampled to rule a defect out");
    }
    if (unseenFlips > 0) {
      notes.add("a parity changed between samples that show no defect (lower sample-every)");
    }
    return notes;
  }
}
