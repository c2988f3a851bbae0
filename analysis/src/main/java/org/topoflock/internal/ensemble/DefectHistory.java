package org.topoflock.internal.ensemble;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.topoflock.internal.observables.Topology;
import org.topoflock.internal.outcome.Outcome;
import org.topoflock.internal.store.runs.Observation;

/**
 * What the observable {@code topology} saw of one run.
 *
 * @param firstDefect the first sample with a defect; NaN if none has one
 * @param clearUntil the longest duration for which the run is known to have had none
 * @param unseenFlip whether a parity changed with no defect at any sample in between
 */
record DefectHistory(String path, double firstDefect, double clearUntil, boolean unseenFlip)
    implements Serializable {
  private static final int DEFECTS = Observation.KEYS + Topology.COLUMNS.indexOf("defects");
  private static final int ODD_X = Observation.KEYS + Topology.COLUMNS.indexOf("odd_x");

  /** Empty if the run lacks the observable. */
  static Optional<DefectHistory> of(
      WatchedRun watched, Outcome outcome, List<Observation> observations) {
    return observations.stream()
        .filter(each -> each.name().equals(Topology.NAME))
        .filter(each -> each.columns().equals(Topology.COLUMNS))
        .findAny()
        .map(topology -> of(watched, outcome, topology));
  }

  private static DefectHistory of(WatchedRun watched, Outcome outcome, Observation topology) {
    List<double[]> rows = topology.rows();
    boolean flipped = flipsUnseen(rows);
    boolean clear =
        !flipped
            && topology.covers(watched.samples())
            && rows.stream().allMatch(row -> row[DEFECTS] == 0);
    return new DefectHistory(
        outcome.path(),
        rows.stream()
            .filter(row -> row[DEFECTS] > 0)
            .mapToDouble(row -> row[0])
            .min()
            .orElse(Double.NaN),
        clear ? watched.speaksUntil(outcome) : Double.NEGATIVE_INFINITY,
        flipped);
  }

  boolean hadDefect() {
    return !Double.isNaN(firstDefect);
  }

  private static boolean flipsUnseen(List<double[]> rows) {
    double[] parities = {Double.NaN, Double.NaN, Double.NaN};
    for (double[] row : rows) {
      if (row[DEFECTS] > 0) {
        Arrays.fill(parities, Double.NaN);
      } else {
        for (int axis = 0; axis < parities.length; axis++) {
          double now = row[ODD_X + axis];
          if (Math.abs(now - parities[axis]) > 0) {
            return true;
          }
          parities[axis] = Double.isNaN(now) ? parities[axis] : now;
        }
      }
    }
    return false;
  }
}
