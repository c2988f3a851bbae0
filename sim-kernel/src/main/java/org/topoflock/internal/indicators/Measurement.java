package org.topoflock.internal.indicators;

import static org.topoflock.internal.engine.Batch.FIELDS;
import static org.topoflock.internal.engine.Batch.QW;
import static org.topoflock.internal.engine.Batch.QX;
import static org.topoflock.internal.engine.Batch.QY;
import static org.topoflock.internal.engine.Batch.QZ;
import static org.topoflock.internal.engine.Batch.X;
import static org.topoflock.internal.engine.Batch.Y;
import static org.topoflock.internal.engine.Batch.Z;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.topoflock.internal.engine.Batch;
import org.topoflock.internal.engine.Meters;
import org.topoflock.internal.engine.Population;
import org.topoflock.internal.engine.Threads;
import org.topoflock.model.Axis;
import org.topoflock.model.Parameters;
import org.topoflock.model.Sample;
import org.topoflock.model.Turns;

/** All the indicators of a population, from one pass over it in double precision. */
public final class Measurement {
  /** A sample, and the reference direction p from which its twist phases are counted. */
  public record Result(Sample sample, Direction reference) {}

  /** Fewer would take a thread about as long to set up and add in as to measure. */
  private static final int LEAST_PARTICLES_A_THREAD = 1 << 15;

  final double[][] moments = new double[4][4];
  private final RollSlices slicesX;
  private final RollSlices slicesY;
  private final RollSlices slicesZ;
  private final TwistGrid twist;

  /** The grid's own sums, or those of one thread. */
  private final double[] frames;

  /** Only there to show a position that is not finite. */
  private double sumOfPositions;

  /**
   * A large number, or zero. Adding it to a term and taking it away again drops the term's last
   * bits, after which sums of terms are exact.
   */
  private final double rounder;

  Measurement(Parameters run, double rounder, TwistGrid twist, double[] frames) {
    this.rounder = rounder;
    slicesX = new RollSlices(run, Axis.X);
    slicesY = new RollSlices(run, Axis.Y);
    slicesZ = new RollSlices(run, Axis.Z);
    this.twist = twist;
    this.frames = frames;
  }

  /**
   * Measures a population, adding its particles as they come.
   *
   * @param lastReference the previous sample's p, which is carried over by projection
   * @throws IllegalStateException if a particle holds a value that is not finite
   */
  public static Result of(
      Parameters run, Population population, @Nullable Direction lastReference) {
    return measure(run, population, lastReference, 0, 1);
  }

  /**
   * As {@link #of}, with the same bits for any order of the particles and any number of threads.
   * Each term is rounded to a grid so coarse that a double holds the sum of N of them exactly.
   */
  public static Result inAnyOrder(
      Parameters run, Population population, @Nullable Direction lastReference, int threads) {
    int bits = Integer.SIZE - Integer.numberOfLeadingZeros(run.particles());
    return measure(run, population, lastReference, Math.scalb(1.5, bits), threads);
  }

  private static Result measure(
      Parameters run,
      Population population,
      @Nullable Direction lastReference,
      double rounder,
      int threads) {
    long began = System.nanoTime();
    TwistGrid twist = TwistGrid.empty(run);
    Measurement measurement = new Measurement(run, rounder, twist, twist.sums);
    int useful = run.particles() / Math.max(LEAST_PARTICLES_A_THREAD, twist.sums.length);
    if (Math.min(threads, useful) <= 1) {
      population.source().read(measurement::add);
    } else {
      Threads.map(
          population.source().split(Math.min(threads, useful)),
          part -> {
            Measurement own = new Measurement(run, rounder, twist, new double[twist.sums.length]);
            part.read(own::add);
            measurement.merge(own);
            return part;
          });
    }
    Result result =
        measurement.finish(run.timeOf(population.step()), run.particles(), lastReference);
    Meters.MEASURING_NANOS.add(System.nanoTime() - began);
    return result;
  }

  private void add(Batch batch) {
    addMoments(batch);
    addRolls(batch);
    addFrames(batch);
  }

  private synchronized void merge(Measurement part) {
    for (int entry = 0; entry < 16; entry++) {
      moments[entry / 4][entry % 4] += part.moments[entry / 4][entry % 4];
    }
    slicesX.add(part.slicesX);
    slicesY.add(part.slicesY);
    slicesZ.add(part.slicesZ);
    Arrays.setAll(frames, at -> frames[at] + part.frames[at]);
    sumOfPositions += part.sumOfPositions;
  }

  RollSlices slices(Axis axis) {
    return axis == Axis.X ? slicesX : axis == Axis.Y ? slicesY : slicesZ;
  }

  private double rounded(double term) {
    return term + rounder - rounder;
  }

  private void addMoments(Batch batch) {
    double[] values = batch.values;
    double ww = 0;
    double wx = 0;
    double wy = 0;
    double wz = 0;
    double xx = 0;
    double xy = 0;
    double xz = 0;
    double yy = 0;
    double yz = 0;
    double zz = 0;
    for (int at = 0; at < FIELDS * batch.size; at += FIELDS) {
      double w = values[at + QW];
      double x = values[at + QX];
      double y = values[at + QY];
      double z = values[at + QZ];
      ww += rounded(w * w);
      wx += rounded(w * x);
      wy += rounded(w * y);
      wz += rounded(w * z);
      xx += rounded(x * x);
      xy += rounded(x * y);
      xz += rounded(x * z);
      yy += rounded(y * y);
      yz += rounded(y * z);
      zz += rounded(z * z);
    }
    double[][] sums = {{ww, wx, wy, wz}, {wx, xx, xy, xz}, {wy, xy, yy, yz}, {wz, xz, yz, zz}};
    for (int entry = 0; entry < 16; entry++) {
      moments[entry / 4][entry % 4] += sums[entry / 4][entry % 4];
    }
  }

  private void addRolls(Batch batch) {
    double[] values = batch.values;
    double positions = 0;
    for (int at = 0; at < FIELDS * batch.size; at += FIELDS) {
      // (v·e₃, u·e₃) = sin(pitch) × (cos ζ, sin ζ). Straight up or down, there is no roll to add.
      double cos = 0.5 - values[at + QX] * values[at + QX] - values[at + QY] * values[at + QY];
      double sin = values[at + QY] * values[at + QZ] + values[at + QW] * values[at + QX];
      double length = Math.sqrt(cos * cos + sin * sin);
      double scale = length > 0 ? 1 / length : 0;
      double unitCos = rounded(cos * scale);
      double unitSin = rounded(sin * scale);
      slicesX.add(values[at + X], unitCos, unitSin);
      slicesY.add(values[at + Y], unitCos, unitSin);
      slicesZ.add(values[at + Z], unitCos, unitSin);
      positions += values[at + X] + values[at + Y] + values[at + Z];
    }
    sumOfPositions += positions;
  }

  private void addFrames(Batch batch) {
    double[] values = batch.values;
    double[] sums = frames;
    for (int at = 0; at < FIELDS * batch.size; at += FIELDS) {
      double w = values[at + QW];
      double x = values[at + QX];
      double y = values[at + QY];
      double z = values[at + QZ];
      int bin = twist.offsetOf(values[at + X], values[at + Y], values[at + Z]);
      sums[bin] += rounded(2 * (x * y - w * z));
      sums[bin + 1] += rounded(1 - 2 * (x * x + z * z));
      sums[bin + 2] += rounded(2 * (y * z + w * x));
      sums[bin + 3] += rounded(2 * (x * z + w * y));
      sums[bin + 4] += rounded(2 * (y * z - w * x));
      sums[bin + 5] += rounded(1 - 2 * (x * x + y * y));
    }
  }

  Result finish(double time, int particles, @Nullable Direction lastReference) {
    double squaredNorm = 0;
    for (double[] row : moments) {
      for (double entry : row) {
        squaredNorm += entry * entry;
      }
    }
    if (!Double.isFinite(squaredNorm + sumOfPositions)) {
      throw new IllegalStateException("A particle holds a value that is not finite at t = " + time);
    }
    Direction flow =
        new Direction(
            moments[0][0] + moments[1][1] - moments[2][2] - moments[3][3],
            2 * (moments[1][2] + moments[0][3]),
            2 * (moments[1][3] - moments[0][2]));
    // Headings that cancel exactly have no mean direction; e₁ stands in, with polarization 0.
    Direction mean = flow.length() > 0 ? flow.unit() : new Direction(1, 0, 0);
    double yaw = StrictMath.atan2(mean.y(), mean.x());
    Direction level = new Direction(-StrictMath.sin(yaw), StrictMath.cos(yaw), 0);
    Direction carried = lastReference == null ? level : lastReference.across(mean);
    Direction p = carried.length() > 1e-6 ? carried.unit() : level;
    Turns turns = twist.turns(particles);
    Sample sample =
        new Sample(
            time,
            (squaredNorm - particles) / particles / (particles - 1),
            (yaw + 2 * Math.PI) % (2 * Math.PI),
            StrictMath.atan2(StrictMath.hypot(mean.x(), mean.y()), mean.z()),
            flow.length() / particles,
            slicesX.curve(),
            slicesY.curve(),
            slicesZ.curve(),
            twist.leadingModes(p, mean.cross(p), particles, turns),
            turns);
    return new Result(sample, p);
  }
}
