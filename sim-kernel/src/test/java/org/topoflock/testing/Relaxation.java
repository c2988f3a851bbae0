package org.topoflock.testing;

import java.io.IOException;
import java.util.Collections;
import java.util.List;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;
import org.topoflock.internal.checkpoint.Checkpoint;
import org.topoflock.internal.checkpoint.Frames;
import org.topoflock.internal.indicators.Direction;
import org.topoflock.internal.indicators.Measurement;
import org.topoflock.internal.solver.Solver;
import org.topoflock.model.Parameters;
import org.topoflock.model.RollCurve;
import org.topoflock.model.Sample;
import org.topoflock.model.TwistMode;

/**
 * A solver without particles, from outside the simulation's package. Its state is a GOP that starts
 * at one and decays at unit rate, by Euler's method. Each sample turns the reference direction by a
 * right angle, and shows it as its yaw.
 */
public final class Relaxation implements Solver {
  private final Parameters run;
  private int step;
  private double gop;

  private Relaxation(Parameters run, int step, double gop) {
    this.run = run;
    this.step = step;
    this.gop = gop;
  }

  public static Solver.Factory of(Parameters run) {
    return new Solver.Factory() {
      @Override
      public Solver start() {
        return new Relaxation(run, 0, 1);
      }

      @Override
      public Solver restore(Checkpoint saved, Frames.Reader state) throws IOException {
        return new Relaxation(run, saved.stateStep(), state.next().getDouble());
      }
    };
  }

  @Override
  public int step() {
    return step;
  }

  @Override
  public void advanceTo(int target) {
    for (; step < target; step++) {
      gop -= gop * run.timeStep();
    }
  }

  @Override
  public Measurement.Result measure(@Nullable Direction last) {
    Direction p = last == null ? new Direction(1, 0, 0) : new Direction(0 - last.y(), last.x(), 0);
    RollCurve none = new RollCurve(0, 0, OptionalInt.empty(), new float[0], new float[0]);
    List<TwistMode> modes = Collections.nCopies(Sample.MODES, new TwistMode(0, 0, 0, 0, 0));
    double yaw = Math.atan2(p.y(), p.x());
    return new Measurement.Result(
        new Sample(run.timeOf(step), gop, yaw, 0, 0, none, none, none, modes), p);
  }

  @Override
  public void save(Frames.Writer state) throws IOException {
    state.begin().putDouble(gop);
    state.end();
  }
}
