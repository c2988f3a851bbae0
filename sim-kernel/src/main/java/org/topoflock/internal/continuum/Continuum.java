package org.topoflock.internal.continuum;

import java.io.IOException;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.Optional;
import java.util.stream.IntStream;
import org.topoflock.internal.checkpoint.Checkpoint;
import org.topoflock.internal.checkpoint.Frames;
import org.topoflock.internal.initial.KappaSchedule;
import org.topoflock.internal.initial.StartField;
import org.topoflock.internal.solver.Solver;
import org.topoflock.model.Axis;
import org.topoflock.model.Mesh;
import org.topoflock.model.Parameters;
import org.topoflock.model.SolverKind;

/** Makes the solver of a run without particles, and tells beforehand what it will take. */
public final class Continuum implements Solver.Factory {
  /** A rough kinetic start is sampled on up to this many cells, and projected from there. */
  private static final int MOST_CELLS_SAMPLED = 1 << 18;

  private static final int MOST_SAMPLES_A_CELL = 256;
  private static final double SAMPLED_TAIL = 1e-7;

  /** A Brownian roll has no derivative, so the macroscopic start keeps its longer waves only. */
  private static final int CELLS_A_ROUGH_WAVE = 8;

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
    if (!solver.kinetic) {
      solver.macroscopicStart();
    }
    DoubleSummaryStatistics kappas = kappas(run);
    Optional<String> objection =
        solver
            .resolution
            .objectionTo(kappas.getMax())
            .or(() -> solver.resolution.objectionTo(kappas.getMin()));
    if (objection.isPresent()) {
      throw new IllegalArgumentException(
          "schedule.kappa would end the run because " + objection.get());
    }
  }

  /** The most heap that the run can take, after every refinement of its mesh. */
  public static long bytes(Parameters run) {
    return new Resolution(run).mostBytes(kappas(run).getMax()) + (64 << 20);
  }

  /** How often the run updates one heading in one cell along one axis, if it is never refined. */
  public static double work(Parameters run) {
    Resolution resolution = new Resolution(run);
    Mesh mesh = resolution.mesh();
    double rate =
        run.solver() == SolverKind.KINETIC
            ? Headings.countFor(resolution.rings(kappas(run).getMax()))
                / resolution.kineticStep(Double.MAX_VALUE)
            : MACROSCOPIC_WORK / resolution.macroscopicStep(mesh);
    int axes = Math.max(1, new Spectral(run, mesh).axes().size());
    return rate * run.duration() * mesh.cells() * axes;
  }

  @Override
  public Solver start() {
    Equation equation =
        kinetic
            ? KineticEquation.of(kineticStart(), resolution, cores)
            : MacroscopicEquation.of(macroscopicStart(), resolution, cores);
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

  private Start kineticStart() {
    StartField field = new StartField(run, key, 0);
    Spectral first = new Spectral(run, resolution.mesh());
    long most = Math.min(MOST_CELLS_SAMPLED, (long) MOST_SAMPLES_A_CELL * first.mesh().cells());
    return new Start(
        field,
        Tails.refine(
            first,
            space -> new Start(field, space).moments(),
            SAMPLED_TAIL,
            mesh -> mesh.cells() <= most));
  }

  private Start macroscopicStart() {
    Mesh first = resolution.mesh();
    int waves = Math.max(1, first.cells(run.initial().twistAxis()) / CELLS_A_ROUGH_WAVE);
    StartField field = new StartField(run, key, waves);
    Spectral space =
        Tails.refine(
            new Spectral(run, first),
            each -> watched(new Start(field, each)),
            resolution.tolerance(),
            mesh -> resolution.admits(mesh, MacroscopicEquation.FIELDS));
    Start start = new Start(field, space);
    if (Arrays.stream(start.density()).anyMatch(each -> each <= MacroscopicEquation.VOID)) {
      throw new IllegalArgumentException(
          "solver = macroscopic needs a field.density above zero everywhere; kinetic takes voids");
    }
    Optional<Axis> rough = new Tails(space, watched(start)).above(resolution.mostTail());
    if (rough.isPresent()) {
      throw new IllegalArgumentException(
          "solver = macroscopic needs a smooth start, and this one has a jump or too fine a detail"
              + " along "
              + rough.get().key()
              + " (do its two ends meet?); kinetic takes it");
    }
    return start;
  }

  private static double[][] watched(Start start) {
    return MacroscopicEquation.watched(BodyAxes.of(start.density(), start.attitudes()));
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
