package org.topoflock.internal.reference;

import java.util.HashMap;
import java.util.Map;
import org.apache.commons.math3.geometry.euclidean.threed.Vector3D;
import org.apache.commons.math3.linear.EigenDecomposition;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealVector;
import org.topoflock.internal.engine.Batch;
import org.topoflock.internal.engine.Engine;
import org.topoflock.internal.engine.Population;
import org.topoflock.internal.engine.Walls;
import org.topoflock.internal.initial.KappaSchedule;
import org.topoflock.internal.noise.Draws;
import org.topoflock.internal.noise.JumpClock;
import org.topoflock.internal.noise.NoiseBlend;
import org.topoflock.internal.noise.Philox;
import org.topoflock.model.Axis;
import org.topoflock.model.Box;
import org.topoflock.model.Parameter;
import org.topoflock.model.Parameters;
import org.topoflock.model.Quaternion;

/**
 * The definition of the model: each step moves every particle, bounces those that have crossed a
 * wall, and then lets some jump.
 */
public final class ReferenceEngine implements Engine {
  private static final Axis[] AXES = Axis.values();

  private final long key;
  private final Box box;
  private final boolean[] walled = new boolean[AXES.length];
  private final double stride;
  private final KappaSchedule kappa;
  private final int[] clock;
  private final double[][] position;
  private final Quaternion[] orientation;
  private final int[] nextJump;
  private final CellList cells;
  private int step;

  public ReferenceEngine(Parameters run, long key, Population start) {
    this.key = key;
    box = run.box();
    for (int axis = 0; axis < AXES.length; axis++) {
      walled[axis] = run.isWalled(AXES[axis]);
    }
    stride = run.stride();
    kappa = KappaSchedule.of(run);
    clock = JumpClock.tabulate(run.get(Parameter.NU_DT));
    position = new double[AXES.length][run.particles()];
    orientation = new Quaternion[run.particles()];
    nextJump = new int[run.particles()];
    cells = new CellList(position, new double[] {box.x(), box.y(), box.z()}, walled, run.radius());
    step = start.step();
    start.forEach(
        (index, batch, row) -> {
          int id = batch.id[row];
          for (int axis = 0; axis < AXES.length; axis++) {
            position[axis][id] = batch.values[Batch.FIELDS * row + axis];
          }
          orientation[id] = batch.orientation(row);
          nextJump[id] = batch.nextJump[row];
        });
  }

  /** The heap that a run needs, when each quaternion is an object and each jumper a map entry. */
  public static long memoryBytes(Parameters run) {
    return (long) (run.particles() * (92 + 110 * run.jumpProbability()));
  }

  @Override
  public int step() {
    return step;
  }

  @Override
  public void advanceTo(int target) {
    while (step < target) {
      step++;
      move();
      jump();
    }
  }

  private void move() {
    for (int i = 0; i < orientation.length; i++) {
      for (int axis = 0; axis < AXES.length; axis++) {
        double moved = position[axis][i] + stride * orientation[i].heading(AXES[axis]);
        position[axis][i] = walled[axis] ? moved : box.wrap(AXES[axis], moved);
      }
      for (int axis = firstWallCrossed(i); axis >= 0; axis = firstWallCrossed(i)) {
        double side = box.side(AXES[axis]);
        double beyond = position[axis][i];
        position[axis][i] = Walls.within(side, beyond < 0 ? -beyond : 2 * side - beyond);
        orientation[i] = bounced(orientation[i], AXES[axis]);
      }
    }
  }

  /** Its axis, or −1. Bounces do not commute, so in a corner their order matters. */
  private int firstWallCrossed(int i) {
    int first = -1;
    double longestAgo = -1;
    for (int axis = 0; axis < AXES.length; axis++) {
      double side = box.side(AXES[axis]);
      double at = position[axis][i];
      if (at < 0 || at >= side) {
        double ago = Math.max(-at, at - side) / Math.abs(orientation[i].heading(AXES[axis]));
        if (ago > longestAgo) {
          first = axis;
          longestAgo = ago;
        }
      }
    }
    return first;
  }

  /** An attitude after the smallest rotation that mirrors its heading in a wall. */
  private static Quaternion bounced(Quaternion attitude, Axis normal) {
    Vector3D heading =
        new Vector3D(attitude.heading(Axis.X), attitude.heading(Axis.Y), attitude.heading(Axis.Z));
    Vector3D across =
        switch (normal) {
          case X -> Vector3D.PLUS_I;
          case Y -> Vector3D.PLUS_J;
          case Z -> Vector3D.PLUS_K;
        };
    // Half of the turn is the angle between the heading and the wall.
    Vector3D hinge = across.crossProduct(heading);
    double cos = hinge.getNorm();
    double sin = attitude.heading(normal);
    Vector3D part = (cos > 1e-100 ? hinge.normalize() : across.orthogonal()).scalarMultiply(sin);
    return new Quaternion(cos, part.getX(), part.getY(), part.getZ()).times(attitude).normalized();
  }

  private void jump() {
    cells.rebuild();
    NoiseBlend noise = kappa.noiseIn(step);
    int[] words = new int[Draws.WORDS];
    // Held back, so that every jumper sees the orientations from before this step.
    Map<Integer, Quaternion> jumped = new HashMap<>();
    for (int i = 0; i < orientation.length; i++) {
      if (nextJump[i] == step) {
        Philox.philox(key, i, step, Draws.JUMP, words, 0);
        jumped.put(i, neighbourMean(i).times(noise.rotation(words)).normalized());
        nextJump[i] = step + JumpClock.stepsToNextJump(clock, words[Draws.WAIT]);
      }
    }
    jumped.forEach((i, turned) -> orientation[i] = turned);
  }

  /** The leading eigenvector of Σ q qᵀ over the ball. */
  private Quaternion neighbourMean(int centre) {
    double[][] sum = new double[4][4];
    cells.forEachNeighbour(
        centre,
        other -> {
          Quaternion q = orientation[other];
          double[] parts = {q.w(), q.x(), q.y(), q.z()};
          for (int a = 0; a < 4; a++) {
            for (int b = 0; b < 4; b++) {
              sum[a][b] += parts[a] * parts[b];
            }
          }
        });
    // For a symmetric matrix, Commons Math puts the largest eigenvalue first.
    RealVector mean = new EigenDecomposition(MatrixUtils.createRealMatrix(sum)).getEigenvector(0);
    return new Quaternion(mean.getEntry(0), mean.getEntry(1), mean.getEntry(2), mean.getEntry(3));
  }

  @Override
  public Population current() {
    return Population.of(
        step,
        orientation.length,
        (id, batch, row) -> {
          for (int axis = 0; axis < AXES.length; axis++) {
            batch.values[Batch.FIELDS * row + axis] = position[axis][id];
          }
          batch.setOrientation(row, orientation[id]);
          batch.id[row] = id;
          batch.nextJump[row] = nextJump[id];
        });
  }
}
