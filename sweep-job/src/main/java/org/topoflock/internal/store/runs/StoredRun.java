package org.topoflock.internal.store.runs;

import java.io.Serializable;
import java.util.List;
import java.util.stream.IntStream;
import org.topoflock.internal.design.Run;
import org.topoflock.model.Sample;

/**
 * A finished run: the contents of one file in {@code runs/}.
 *
 * @param stopTime as in {@link RunHeader}
 */
public record StoredRun(Run run, Provenance provenance, List<Sample> samples, double stopTime)
    implements Serializable {
  public StoredRun {
    samples = List.copyOf(samples);
    if (samples.isEmpty()) {
      throw new IllegalArgumentException("A run has at least its sample at time zero");
    }
    stopTime =
        new RunHeader(run, provenance, samples.get(samples.size() - 1).time(), stopTime).stopTime();
  }

  /** A run as one attempt left it: it stopped early if its samples end before its duration. */
  public StoredRun(Run run, Provenance provenance, List<Sample> samples) {
    this(run, provenance, samples, Double.POSITIVE_INFINITY);
  }

  public RunHeader header() {
    return new RunHeader(run, provenance, samples.get(samples.size() - 1).time(), stopTime);
  }

  /** A mixed run begins with a legacy one's samples, and is still another trajectory. */
  public boolean hasTrajectoryOf(StoredRun other) {
    return provenance.arithmetic() == other.provenance.arithmetic() && agreesWith(other.samples, 0);
  }

  /** Whether another copy's samples, from an index on, lie on this trajectory where both exist. */
  public boolean agreesWith(List<Sample> others, int from) {
    return IntStream.range(from, others.size())
        .allMatch(i -> agreesAt(i, others.get(i).time(), others.get(i).gop()));
  }

  public boolean agreesWith(Observation observation) {
    List<double[]> rows = observation.rows();
    return IntStream.range(0, rows.size())
        .allMatch(i -> agreesAt(i, rows.get(i)[0], rows.get(i)[1]));
  }

  /** The longer of two copies of one trajectory, finished for every sweep for which either was. */
  public StoredRun joinedWith(StoredRun other) {
    boolean shorter =
        header().endTime() < other.header().endTime()
            || (other.provenance.brokeDown()
                && !provenance.brokeDown()
                && header().rank() < other.header().rank());
    StoredRun longer = shorter ? other : this;
    return longer.alsoStoppedAs((shorter ? this : other).header());
  }

  /** This run with the early stop of a shorter copy, and with the duration that it was cut from. */
  public StoredRun alsoStoppedAs(RunHeader shorter) {
    boolean cut = shorter.run().parameters().duration() > run.parameters().duration();
    return new StoredRun(
        cut ? shorter.run() : run, provenance, samples, Math.min(stopTime, shorter.stopTime()));
  }

  /**
   * The GOP's last bits tell trajectories apart. Times differ only where the shorter copy ends
   * between two of the longer one's samples.
   */
  private boolean agreesAt(int index, double time, double gop) {
    return index >= samples.size()
        || samples.get(index).time() != time
        || samples.get(index).gop() == gop;
  }
}
