package org.topoflock.internal.arithmetic;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.IntStream;
import org.topoflock.internal.engine.Batch;
import org.topoflock.internal.engine.Engine;
import org.topoflock.internal.engine.Population;
import org.topoflock.internal.initial.KappaSchedule;
import org.topoflock.internal.noise.Draws;
import org.topoflock.internal.noise.JumpClock;
import org.topoflock.internal.noise.Philox;
import org.topoflock.model.Parameter;
import org.topoflock.model.Parameters;

/**
 * A run in the portable arithmetic and nothing more: every pair is tested, and no sum has an order.
 */
public final class ScalarEngine implements Engine {
  private final long key;
  private final Flight flight;
  private final int[] flightTable;
  private final int[] clock;
  private final KappaSchedule kappa;

  /** For each particle its anchor, and the bits of its quaternion. */
  private final int[][] particles;

  private final int[] nextJump;
  private int step;

  public ScalarEngine(Parameters run, long key, Population start) {
    this.key = key;
    flight = Flight.of(run);
    flightTable = flight.table(1);
    clock = JumpClock.tabulate(run.get(Parameter.NU_DT));
    kappa = KappaSchedule.of(run);
    particles = new int[run.particles()][Batch.FIELDS];
    nextJump = new int[run.particles()];
    step = start.step();
    start.forEach(
        (index, batch, row) -> {
          flight.load(batch, row, step, particles[batch.id[row]], 0, 1);
          nextJump[batch.id[row]] = batch.nextJump[row];
        });
  }

  @Override
  public int step() {
    return step;
  }

  @Override
  public void advanceTo(int target) {
    while (step < target) {
      step++;
      if (flight.age(step) == 0) {
        Arrays.setAll(particles, id -> flown(particles[id], flight.anchorSteps()));
      }
      for (int[] particle : particles) {
        Bounce.offWalls(flightTable, 0, particle, 0, 1, flight.age(step));
      }
      Map<Integer, int[]> jumped = new HashMap<>();
      IntStream.range(0, particles.length)
          .filter(id -> nextJump[id] == step)
          .forEach(id -> jumped.put(id, jump(id)));
      jumped.forEach((id, particle) -> particles[id] = particle);
    }
  }

  @Override
  public Population current() {
    return Population.of(
        step,
        particles.length,
        (id, batch, row) -> {
          flight.export(particles[id], 0, 1, flight.age(step), batch, row);
          batch.id[row] = id;
          batch.nextJump[row] = nextJump[id];
        });
  }

  private int[] jump(int id) {
    int[] here = flown(particles[id], flight.age(step));
    long[][] units = new long[4][4];
    for (int[] other : particles) {
      float[] q = parts(other);
      if (Portable.beyondBall(
              Portable.apart(other[0], here[0]),
              Portable.apart(here[1], other[1]),
              Portable.apart(here[2], other[2]),
              flight.x().unit(),
              flight.y().unit(),
              flight.z().unit(),
              (float) flight.age(step) * flight.stride(),
              q[0],
              q[1],
              q[2],
              q[3])
          < 0) {
        for (int entry = 0; entry < 16; entry++) {
          units[entry / 4][entry % 4] += Portable.units(q[entry / 4], q[entry % 4], base(entry));
        }
      }
    }
    float[] own = parts(here);
    float[] m = new float[16];
    for (int entry = 0; entry < 16; entry++) {
      m[entry] =
          Portable.entry(units[entry / 4][entry % 4], own[entry / 4], own[entry % 4], base(entry));
    }
    int[] words = new int[Draws.WORDS];
    Philox.philox(key, id, step, Draws.JUMP, words, 0);
    nextJump[id] = step + JumpClock.stepsToNextJump(clock, words[Draws.WAIT]);
    float tangent = Portable.noiseTangent(kappa.noiseIn(step), words[Draws.ANGLE]);
    float[] turned = new float[4];
    Portable.jump(
        m[0],
        m[1],
        m[2],
        m[3],
        m[5],
        m[6],
        m[7],
        m[10],
        m[11],
        m[15],
        tangent,
        words[Draws.HEIGHT],
        words[Draws.AZIMUTH],
        turned,
        0);
    for (int part = 0; part < 4; part++) {
      here[Batch.QW + part] = Float.floatToRawIntBits(turned[part]);
    }
    return flown(here, -flight.age(step));
  }

  private static float base(int entry) {
    return entry / 4 == entry % 4 ? Portable.SQUARE_BASE : Portable.MIXED_BASE;
  }

  private int[] flown(int[] particle, int steps) {
    float[] q = parts(particle);
    int[] moved = particle.clone();
    moved[0] = flight.x().flown(particle[0], Portable.headingX(q[2], q[3]), steps);
    moved[1] = flight.y().flown(particle[1], Portable.headingY(q[0], q[1], q[2], q[3]), steps);
    moved[2] = flight.z().flown(particle[2], Portable.headingZ(q[0], q[1], q[2], q[3]), steps);
    return moved;
  }

  private static float[] parts(int[] particle) {
    float[] q = new float[4];
    for (int part = 0; part < 4; part++) {
      q[part] = Float.intBitsToFloat(particle[Batch.QW + part]);
    }
    return q;
  }
}
