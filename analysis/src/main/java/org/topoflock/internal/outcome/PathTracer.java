package org.topoflock.internal.outcome;

import java.util.ArrayList;
import java.util.List;
import org.topoflock.model.Parameters;
import org.topoflock.model.Sample;

/**
 * Turns a run's samples into its path: the states that lasted, without the brief fluctuations
 * between them.
 */
final class PathTracer {
  private final List<Sample> samples;
  private final StateReader reader;
  private final List<State> readings;
  private final double dwell;
  private final double relaxation;
  private final boolean stoppedEarly;
  private double lapsed;

  PathTracer(Parameters run, List<Sample> samples, Thresholds thresholds, boolean stoppedEarly) {
    this.samples = samples;
    this.stoppedEarly = stoppedEarly;
    reader = new StateReader(run, thresholds);
    readings = samples.stream().map(reader::read).toList();
    dwell = thresholds.dwell(run);
    relaxation = thresholds.relaxation(run);
  }

  /** Whether {@code to} is at least {@code span} after {@code from}, allowing for rounding. */
  static boolean spans(double from, double to, double span) {
    return to - from >= span * (1 - 1e-9);
  }

  /**
   * Computes the path. An unclassified stretch is an entry only at the start or the end of the run.
   */
  List<Episode> trace() {
    List<Episode> path = lastingStates();
    double end = time(samples.size() - 1);
    State opening = readings.get(0);
    double firstStart = path.isEmpty() ? end : path.get(0).start();
    if (!path.isEmpty() && growsInto(opening, path.get(0))) {
      path.set(0, new Episode(path.get(0).state(), 0, path.get(0).end()));
    } else if (opening.equals(State.DISORDERED)
        || (path.isEmpty() && openingEnd() == samples.size())) {
      // Initial disorder, and a state that fills a whole short run, count without lasting a dwell
      // time.
      path.add(0, new Episode(opening, 0, Math.min(firstStart, time(openingEnd()))));
    } else {
      path.add(0, new Episode(State.UNCLASSIFIED, 0, firstStart));
    }
    Episode last = path.get(path.size() - 1);
    if (spans(last.end(), end, dwell)) {
      path.add(new Episode(State.UNCLASSIFIED, last.end(), end));
    } else {
      path.set(path.size() - 1, last.until(end));
    }
    return path;
  }

  /**
   * The total time for which the first lasting state was absent before returning. Call {@link
   * #trace} first.
   */
  double lapsed() {
    return lapsed;
  }

  /**
   * When the first sample's state was lost, however briefly it lasted. For an unclassified start,
   * when its roll curve changed winding or collapsed.
   */
  double openingLostAt() {
    if (readings.get(0).equals(State.UNCLASSIFIED)) {
      return samples.stream()
          .filter(sample -> reader.hasLostRollOf(samples.get(0), sample))
          .mapToDouble(Sample::time)
          .findFirst()
          .orElse(Double.POSITIVE_INFINITY);
    }
    return openingEnd() < samples.size() ? time(openingEnd()) : Double.POSITIVE_INFINITY;
  }

  /**
   * Whether the first lasting state continues the initial one, and so dates from time zero.
   * Otherwise a start that is lost at once would be credited with its successor's lifetime.
   */
  private boolean growsInto(State opening, Episode first) {
    boolean sameWave = opening.isTwisted() && opening.wave().equals(first.state().wave());
    return opening.equals(first.state()) || (sameWave && first.start() <= relaxation);
  }

  private int openingEnd() {
    int end = 1;
    while (end < samples.size() && continues(readings.get(0), end)) {
      end++;
    }
    return end;
  }

  private boolean continues(State state, int index) {
    return !state.equals(State.UNCLASSIFIED) && reader.holds(state, samples.get(index));
  }

  private List<Episode> lastingStates() {
    List<Episode> path = new ArrayList<>();
    for (int i = 0; i < samples.size(); i++) {
      int current = path.size() - 1;
      boolean kept = current >= 0 && keeps(path.get(current), i);
      if (!kept && !begins(i)) {
        continue;
      }
      if (kept || (current >= 0 && path.get(current).state().equals(readings.get(i)))) {
        lapsed += current == 0 ? time(i) - path.get(current).end() : 0;
        path.set(current, path.get(current).until(time(i + 1)));
      } else {
        path.add(new Episode(readings.get(i), time(i), time(i + 1)));
      }
    }
    return path;
  }

  /**
   * Whether a sample extends an episode. After a gap, the state must hold for a dwell time again.
   */
  private boolean keeps(Episode episode, int index) {
    State state = episode.state();
    if (!continues(state, index)) {
      return false;
    }
    boolean rival = !readings.get(index).wave().equals(state.wave()) && begins(index);
    return !rival && (episode.end() == time(index) || holdsForADwell(state, index));
  }

  /**
   * Whether a state begins at this sample: it holds for a dwell time, and at least half of those
   * samples are classified as it.
   */
  private boolean begins(int start) {
    State state = readings.get(start);
    if (!holdsForADwell(state, start)) {
      return false;
    }
    int margin = 0;
    for (int i = start; i < samples.size() && !spans(time(start), time(i), dwell); i++) {
      margin += readings.get(i).equals(state) ? 1 : -1;
    }
    return margin >= 0;
  }

  private boolean holdsForADwell(State state, int start) {
    for (int i = start; i < samples.size() && continues(state, i); i++) {
      boolean stoppedInIt = stoppedEarly && i == samples.size() - 1 && state.equals(State.FLOCK);
      if (stoppedInIt || spans(time(start), time(i), dwell)) {
        return true;
      }
    }
    return false;
  }

  /** The time of a sample. An index past the end gives the time of the last sample. */
  private double time(int index) {
    return samples.get(Math.min(index, samples.size() - 1)).time();
  }
}
