package org.topoflock.internal.continuum;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.DoubleBuffer;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.topoflock.internal.checkpoint.Frames;
import org.topoflock.internal.indicators.Direction;
import org.topoflock.internal.indicators.FieldMeasurement;
import org.topoflock.internal.indicators.Measurement;
import org.topoflock.internal.solver.Solver;
import org.topoflock.model.Distribution;
import org.topoflock.model.Mesh;
import org.topoflock.model.Parameters;

/**
 * Steps an equation, and keeps its mesh as fine as the solution needs. The equation's steps are as
 * a rule much longer than the run's, which only count the time. It never shortens one to meet a
 * sample, so the sampling changes no bit of it.
 */
final class ContinuumSolver implements Solver {
  private static final int VALUES_A_FRAME = 1 << 13;

  /** Of a step, the run's or the equation's. Times that are closer are the same. */
  private static final double SLACK = 1e-3;

  private final Parameters run;
  private final Resolution resolution;
  private final Cores cores;
  private Equation equation;
  private int step;

  /** That of the equation's fields, which is less than one of its steps behind. */
  private double time;

  private boolean outgrown;
  private @Nullable Distribution swarm;

  ContinuumSolver(Equation equation, Resolution resolution, Cores cores) {
    this.equation = equation;
    this.resolution = resolution;
    this.cores = cores;
    run = equation.space().run();
  }

  @Override
  public int step() {
    return step;
  }

  @Override
  public void advanceTo(int target) {
    if (target <= step || breakdown().isPresent()) {
      return;
    }
    swarm = null;
    while (time + equation.timeStep(time) <= target * run.timeStep() + slack()) {
      double[][] watched = equation.step(time);
      time += equation.timeStep(time);
      remesh(watched);
      if (breakdown().isPresent()) {
        step = (int) Math.min(target, Math.ceil((time - slack()) / run.timeStep()));
        return;
      }
    }
    step = target;
  }

  @Override
  public Optional<String> breakdown() {
    Mesh mesh = equation.space().mesh();
    return outgrown
        ? Optional.of(
            "it outgrew the finest mesh, of %s × %s × %s cells, as a shock or a dense cluster would"
                .formatted(mesh.alongX(), mesh.alongY(), mesh.alongZ()))
        : equation.failure(time);
  }

  @Override
  public Optional<Distribution> distribution() {
    if (swarm == null) {
      // Nothing beyond a breakdown is right, and in a tiny box the run's next step is far beyond.
      double lag = breakdown().isPresent() ? 0 : step * run.timeStep() - time;
      swarm = equation.ahead(time, lag > slack() ? lag : 0);
    }
    return Optional.of(swarm);
  }

  @Override
  public Measurement.Result measure(@Nullable Direction reference) {
    return FieldMeasurement.of(run, run.timeOf(step), distribution().orElseThrow(), reference);
  }

  @Override
  public void useThreads(int threads) {
    cores.use(threads);
  }

  @Override
  public void save(Frames.Writer state) throws IOException {
    Mesh mesh = equation.space().mesh();
    ByteBuffer header = state.begin().putDouble(time).putInt(outgrown ? 1 : 0);
    header.putInt(mesh.alongX()).putInt(mesh.alongY()).putInt(mesh.alongZ());
    header.putInt(equation.fields().length);
    state.end();
    for (double[] field : equation.fields()) {
      for (int first = 0; first < field.length; first += VALUES_A_FRAME) {
        int count = Math.min(VALUES_A_FRAME, field.length - first);
        ByteBuffer frame = state.begin();
        frame.asDoubleBuffer().put(field, first, count);
        frame.position(count * Double.BYTES);
        state.end();
      }
    }
  }

  /** Reads what {@link #save} wrote. */
  static ContinuumSolver restore(Continuum origin, int step, Frames.Reader state)
      throws IOException {
    ByteBuffer header = state.next();
    double time = header.getDouble();
    boolean outgrown = header.getInt() == 1;
    Mesh mesh = new Mesh(origin.run().box(), header.getInt(), header.getInt(), header.getInt());
    double[][] fields = new double[header.getInt()][mesh.cells()];
    for (double[] field : fields) {
      for (int first = 0; first < field.length; first += VALUES_A_FRAME) {
        DoubleBuffer values = state.next().asDoubleBuffer();
        values.get(field, first, values.remaining());
      }
    }
    ContinuumSolver solver = origin.solverOf(mesh, fields);
    solver.step = step;
    solver.time = time;
    solver.outgrown = outgrown;
    return solver;
  }

  private double slack() {
    return SLACK * Math.min(run.timeStep(), equation.timeStep(time));
  }

  private void remesh(double[][] watched) {
    Spectral space = equation.space();
    double[][] fields = equation.fields();
    Tails tails = new Tails(space, watched);
    Mesh better =
        tails.suiting(resolution.tolerance(), mesh -> resolution.admits(mesh, fields.length));
    if (better.equals(space.mesh())) {
      outgrown = tails.above(resolution.mostTail()).isPresent();
    } else {
      // In place, since two copies might not fit.
      cores.split(
          fields.length,
          better.cells(),
          (from, to) -> {
            for (int field = from; field < to; field++) {
              fields[field] = space.interpolate(fields[field], better);
            }
          });
      equation = equation.with(space.on(better), fields);
    }
  }
}
