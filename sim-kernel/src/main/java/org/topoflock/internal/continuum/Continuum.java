package org.topoflock.internal.continuum;

import java.io.IOException;
import java.util.DoubleSummaryStatistics;
import java.util.Optional;
import java.util.stream.IntStream;
import org.topoflock.internal.checkpoint.Checkpoint;
import org.topoflock.internal.checkpoint.Frames;
import org.topoflock.internal.initial.KappaSchedule;
import org.topoflock.internal.initial.StartField;
import org.topoflock.internal.solver.Solver;
import org.topoflock.model.Mesh;
import org.topoflock.model.Parameters;
import org.topoflock.model.SolverKind;

/** Makes the solver of a run without particles, and tells beforehand what it will take. */
public final class Continuum implements Solver.Factory {
  /** A cell's step takes as long as that of so many headings in the kinetic equation. */
  private static final int MACROSCOPIC_WORK = 20;

  private final Parameters run;
  private final long key;
  private final boolean kinetic;
  private final Resolution resolution;
  private final Cores cores = new Cores();

  /** Throws an IllegalArgumentException if the run would not fit. */
  public Continuum(Parameters run, long key) {
    KappaSchedule.of(run).check();
    this.run = run;
    this.key = key;
    kinetic = run.solver() == SolverKind.KINETIC;
    resolution = new Resolution(run);
  }

  /** Throws an IllegalArgumentException if the run's solver cannot take it. */
  public static void check(Parameters run) {
    Continuum solver = new Continuum(run, 0);
    // The kinetic solver takes any attitudes, and sampling them in a full box takes a second.
    if (!solver.kinetic || new StartField(run, 0, 0).hasDensity()) {
      solver.sampledStart();
    }
    DoubleSummaryStatistics kappas = kappas(run);
    Resolution resolution = solver.resolution;
    Optional<String> objection =
        resolution
            .objectionTo(kappas.getMax(), resolution.mesh())
            .or(() -> resolution.objectionTo(kappas.getMin(), resolution.mesh()));
    if (objection.isPresent()) {
      throw new IllegalArgumentException(
          "schedule.kappa would end the run because " + objection.get());
    }
  }

  /** The most heap that the run can take, after every refinement of its mesh. */
  public static long bytes(Parameters run) {
    DoubleSummaryStatistics kappas = kappas(run);
    return new Resolution(run).mostBytes(kappas.getMin(), kappas.getMax()) + (64 << 20);
  }

  /** How often the run updates one heading in one cell along one axis, if it is never refined. */
  public static double work(Parameters run) {
    Resolution resolution = new Resolution(run);
    Mesh mesh = resolution.mesh();
    double updates =
        run.solver() == SolverKind.KINETIC
            ? Headings.countFor(resolution.rings(kappas(run).getMax())) * resolution.kineticSteps()
            : MACROSCOPIC_WORK * run.duration() / resolution.macroscopicStep(mesh);
    int axes = Math.max(1, new Spectral(run, mesh).axes().size());
    return updates * mesh.cells() * axes;
  }

  @Override
  public Solver start() {
    Equation equation =
        kinetic
            ? KineticEquation.of(sampledStart(), resolution, cores)
            : MacroscopicEquation.of(sampledStart(), resolution, cores);
    return solverOf(equation);
  }

  @Override
  public Solver restore(Checkpoint saved, Frames.Reader state) throws IOException {
    return ContinuumSolver.restore(this, saved.step(), state);
  }

  Parameters run() {
    return run;
  }

  ContinuumSolver solverOf(Mesh mesh, double[][] fields) {
    Spectral space = new Spectral(run, mesh);
    return solverOf(
        kinetic
            ? new KineticEquation(space, fields, resolution, cores)
            : new MacroscopicEquation(space, fields, resolution, cores));
  }

  private ContinuumSolver solverOf(Equation equation) {
    return new ContinuumSolver(equation, resolution, cores);
  }

  private Start sampledStart() {
    return kinetic ? Start.kinetic(run, key, resolution) : Start.macroscopic(run, key, resolution);
  }

  /** Of the start and of many times. A run that meets an unfit κ between them ends there. */
  private static DoubleSummaryStatistics kappas(Parameters run) {
    KappaSchedule schedule = KappaSchedule.of(run);
    int times = schedule.isConstant() ? 1 : 1000;
    return IntStream.rangeClosed(-1, times)
        .mapToDouble(i -> i < 0 ? run.kappa() : schedule.at(run.duration() * i / times))
        .summaryStatistics();
  }
}
