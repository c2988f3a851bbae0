package org.topoflock.internal.outcome;

import static org.topoflock.internal.outcome.Timeline.NEVER;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.topoflock.model.Parameters;

/**
 * Turns a run's settled samples into its path: the states that lasted, without the brief
 * fluctuations between them. Its events are indices of the {@link Timeline}.
 */
final class PathTracer {
  /** An entry of the path. {@code end} is NEVER while the run is in its state. */
  private record Entry(State state, int start, int end) {
    Entry until(int index) {
      return new Entry(state, start, index);
    }
  }

  private final Timeline timeline;
  private final StateReader reader;
  private final List<State> readings;
  private final List<Entry> path = new ArrayList<>();
  private int departure = NEVER;

  PathTracer(Parameters run, Timeline timeline, Thresholds thresholds) {
    this.timeline = timeline;
    reader = new StateReader(run, thresholds);
    readings =
        IntStream.range(0, timeline.size()).mapToObj(timeline::sample).map(reader::read).toList();
    int opened = 0;
    if (run.isChild()) {
      path.add(new Entry(reader.inherited(run, timeline.sample(0)), 0, NEVER));
    } else {
      opened = open(thresholds.relaxation(run));
    }
    for (int i = opened + 1; i < timeline.settled(); i++) {
      follow(i);
      departure = Math.min(departure, path.get(0).end);
    }
  }

  /** The path. An unclassified stretch is an entry only at the start or the end of the run. */
  List<Episode> episodes(double end) {
    List<Episode> episodes = new ArrayList<>();
    for (Entry entry : path) {
      double until = entry.end == NEVER ? end : timeline.time(entry.end);
      episodes.add(new Episode(entry.state, timeline.time(entry.start), until));
    }
    int left = path.get(path.size() - 1).end;
    if (left != NEVER) {
      episodes.add(new Episode(State.UNCLASSIFIED, timeline.time(left), end));
    }
    return episodes;
  }

  /** When the first entry was first left, whether or not the run came back to it. */
  int departure() {
    return departure;
  }

  /** When the second state began. */
  int arrival() {
    return path.size() > 1 ? path.get(1).start : NEVER;
  }

  /** When the first flock began. A start as one counts at once, like a start in disorder. */
  int flocking() {
    return readings.get(0).equals(State.FLOCK)
        ? 0
        : path.stream()
            .filter(entry -> entry.state.equals(State.FLOCK))
            .mapToInt(Entry::start)
            .findFirst()
            .orElse(NEVER);
  }

  /**
   * When the start was lost. One that is no lasting state is lost when its first sample's state no
   * longer holds or, if that has none, when its roll curve changes winding or collapses.
   */
  int change() {
    if (!path.get(0).state.equals(State.UNCLASSIFIED)) {
      return departure;
    }
    State opening = readings.get(0);
    return Math.min(
        departure,
        timeline.first(
            1,
            i ->
                opening.equals(State.UNCLASSIFIED)
                    ? reader.hasLostRollOf(timeline.sample(0), timeline.sample(i))
                    : !holds(opening, i)));
  }

  boolean holds(State state, int index) {
    return !state.equals(State.UNCLASSIFIED) && reader.holds(state, timeline.sample(index));
  }

  /**
   * Makes the first entry, and returns the sample up to which it stands. A state that begins during
   * the relaxation dates from time zero only if it has the start's twist. Otherwise a start that is
   * lost at once would be credited with its successor's lifetime.
   */
  private int open(double relaxation) {
    State opening = readings.get(0);
    int first = timeline.first(0, this::begins);
    if (first != NEVER
        && timeline.time(first) <= relaxation
        && opening.isTwisted()
        && opening.wave().equals(readings.get(first).wave())) {
      path.add(new Entry(readings.get(first), 0, NEVER));
      return first;
    }
    boolean lasts =
        timeline.settled() == 0
            ? holdsForADwell(opening, 0)
            : timeline.mostly(0, i -> holds(opening, i));
    path.add(
        new Entry(
            lasts || opening.equals(State.DISORDERED) ? opening : State.UNCLASSIFIED, 0, NEVER));
    return 0;
  }

  private void follow(int index) {
    int last = path.size() - 1;
    Entry entry = path.get(last);
    State reading = readings.get(index);
    boolean holds = holds(entry.state, index);
    boolean rival = !reading.wave().equals(entry.state.wave()) && begins(index);
    if (holds && !rival && (entry.end == NEVER || holdsForADwell(entry.state, index))) {
      path.set(last, entry.until(NEVER));
    } else if (begins(index)) {
      path.set(last, entry.until(Math.min(entry.end, index)));
      path.add(new Entry(reading, index, NEVER));
    } else if (entry.end == NEVER
        && !entry.state.equals(State.UNCLASSIFIED)
        && !holds
        && timeline.mostly(index, i -> !holds(entry.state, i))) {
      path.set(last, entry.until(index));
    }
  }

  /**
   * Whether a state begins at this sample: it holds for a dwell time, and at least half of those
   * samples are classified as it.
   */
  private boolean begins(int start) {
    State state = readings.get(start);
    return holdsForADwell(state, start)
        && !timeline.mostly(start, i -> !readings.get(i).equals(state));
  }

  private boolean holdsForADwell(State state, int start) {
    return holds(state, start) && timeline.dwellFrom(start).allMatch(i -> holds(state, i));
  }
}
