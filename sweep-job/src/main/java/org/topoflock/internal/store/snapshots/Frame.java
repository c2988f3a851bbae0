package org.topoflock.internal.store.snapshots;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.apache.commons.math3.util.ArithmeticUtils;
import org.topoflock.internal.design.ParticleFile;
import org.topoflock.model.Axis;
import org.topoflock.model.Box;
import org.topoflock.model.InitialState;
import org.topoflock.model.Parameters;
import org.topoflock.model.Particles;
import org.topoflock.simulation.Simulation;

/**
 * One snapshot of a run's particles. Their order is fixed for the run and any prefix is a fair
 * sample, so a small snapshot is a prefix of a larger one.
 */
public final class Frame {
  /**
   * A snapshot's metadata. It is enough to export the snapshot before its run is stored.
   *
   * @param device the engine and hardware that computed it
   */
  public record Header(
      String runId,
      String device,
      double time,
      Box box,
      List<Axis> walls,
      double speed,
      int count) {
    /** The arithmetic or engine, as a run's provenance names it. */
    public String lineage() {
      return device.split(" ", -1)[0];
    }
  }

  private static final double GOLDEN_SECTION = 0.6180339887498949;

  private final Header header;
  private final int[] ids;
  private final Particles particles;

  Frame(Header header, int[] ids, Particles particles) {
    this.header = header;
    this.ids = ids;
    this.particles = particles;
  }

  public static Frame of(Simulation simulation, Parameters run, Header header) {
    if (run.origin() != InitialState.FILE) {
      int[] ids = IntStream.range(0, header.count()).toArray();
      return new Frame(header, ids, simulation.particles(ids.length));
    }
    // A file may be sorted by position. A golden-ratio stride makes every prefix cover it evenly.
    int all = run.particles();
    long stride = coprimeFrom((int) (all * GOLDEN_SECTION), all);
    int[] ids = IntStream.range(0, header.count()).map(i -> (int) (i * stride % all)).toArray();
    return new Frame(header, ids, pick(simulation.particles(), ids.length, i -> ids[i]));
  }

  /** All the particles, in a snapshot's order. */
  public static Particles particlesOf(Simulation simulation, Parameters run) {
    Header whole =
        new Header("", "", simulation.time(), run.box(), run.walls(), run.speed(), run.particles());
    return of(simulation, run, whole).particles;
  }

  /** The same snapshot under another run's id. */
  Frame of(String runId) {
    return new Frame(
        new Header(
            runId,
            header.device,
            header.time,
            header.box,
            header.walls,
            header.speed,
            header.count),
        ids,
        particles);
  }

  public Header header() {
    return header;
  }

  public Particles particles() {
    return particles;
  }

  /** The identity in the run of one of the {@link #particles}. */
  public int id(int row) {
    return ids[row];
  }

  /** The same particles in the order of their identities. */
  public Frame sorted() {
    long[] order = new long[ids.length];
    Arrays.setAll(order, row -> (long) ids[row] << Integer.SIZE | row);
    Arrays.sort(order);
    int[] sorted = Arrays.stream(order).mapToInt(entry -> ids[(int) entry]).toArray();
    return new Frame(header, sorted, pick(particles, ids.length, i -> (int) order[i]));
  }

  private static Particles pick(Particles from, int count, IntUnaryOperator rowOf) {
    double[] rows = new double[count * Particles.FIELDS];
    for (int i = 0; i < count; i++) {
      double[] fields = ParticleFile.row(from, rowOf.applyAsInt(i));
      System.arraycopy(fields, 0, rows, i * Particles.FIELDS, Particles.FIELDS);
    }
    return Particles.of(rows);
  }

  private static int coprimeFrom(int least, int modulus) {
    int candidate = least;
    while (ArithmeticUtils.gcd(candidate, modulus) != 1) {
      candidate++;
    }
    return candidate;
  }
}
