package org.topoflock.internal.continuum;

import java.util.Locale;
import java.util.Optional;
import org.apache.commons.math3.util.FastMath;
import org.topoflock.internal.initial.StartField;
import org.topoflock.model.Axis;
import org.topoflock.model.Mesh;
import org.topoflock.model.Parameter;
import org.topoflock.model.Parameters;
import org.topoflock.model.SolverKind;

/**
 * The cells, headings and time steps that give a run's GOP to 1e-3 and its rates to 0.5%. None of
 * them depends on the duration or on the machine, so that a run can be extended and repeated.
 */
final class Resolution {
  /** No refinement goes beyond this heap, which leaves a run within 4 GB. */
  private static final double MOST_BYTES = 3.8e9;

  /** A first mesh may, since it is what the user asked for. */
  private static final double MOST_FIRST_BYTES = 8e9;

  /**
   * G1 rounds a large array up to whole regions, for which launcher and executors ask this size.
   */
  private static final double REGION_BYTES = 1 << 20;

  /** How many times its first cells a mesh may come to have. */
  private static final int MOST_GROWTH = 16;

  /** A line of cells is cheap, and may always have this many. */
  private static final int CELLS_OF_A_LINE = 2048;

  private static final int MOST_RINGS = 128;
  private static final int LEAST_CELLS = 16;

  /** For each length over which the kinetic equation damps a wave: R or c₀/ν. */
  private static final double CELLS_A_DAMPING_LENGTH = 0.8;

  private static final int CELLS_A_TURN = 16;
  private static final int CELLS_A_MACROSCOPIC_SIDE = 64;

  /** νΔt, and the same while κ changes, which sets off transients that last 1/ν. */
  private static final double JUMPS_A_STEP = 0.5;

  private static final double JUMPS_A_SCHEDULED_STEP = 0.125;

  /** A ball that spans more of the start's wave changes it within a few jumps, which halves νΔt. */
  private static final double WIDE_BALL = 0.125;

  private static final int FIRST_HALVINGS = 4;
  private static final int STEPS_OF_A_LENGTH = 8;

  /** The share of the start's wave that a particle crosses in a kinetic step. */
  private static final double WAVES_A_STEP = 0.025;

  /** The share of a cell that it crosses in a macroscopic step. */
  private static final double CELLS_A_STEP = 0.4;

  private final Parameters run;
  private final boolean kinetic;
  private final Mesh mesh;
  private final double mostCells;
  private final double mostBytes;
  private final double wavelength;
  private final double kineticStep;

  Resolution(Parameters run) {
    this.run = run;
    kinetic = run.solver() == SolverKind.KINETIC;
    StartField start = new StartField(run, 0, 0);
    double rate = run.get(Parameter.JUMP_RATE);
    double usual = CELLS_A_DAMPING_LENGTH / Math.max(run.radius(), run.speed() / rate);
    double asked = run.get(Parameter.CELLS);
    Mesh first = new Mesh(run.box(), 1, 1, 1);
    double shortest = run.box().longestSide();
    double cells = 1;
    double usualCells = 1;
    double finer = 1;
    for (Axis axis : Axis.values()) {
      if (start.varies(axis) || run.isWalled(axis)) {
        double side = run.box().side(axis);
        int turns = Math.max(1, start.turns(axis));
        shortest = Math.min(shortest, side / turns);
        // The layer at a wall converges as the square of a cell, and not faster than any power.
        double layer = run.isWalled(axis) ? 2 : 1;
        double wanted = kinetic ? layer * usual * side : CELLS_A_MACROSCOPIC_SIDE;
        double byDefault = powerOfTwo(Math.max(wanted, CELLS_A_TURN * turns));
        // With fewer than four cells a turn, a twist could pass for a longer one.
        double along = asked == 0 ? byDefault : powerOfTwo(Math.max(asked * side, 4 * turns));
        first = first.with(axis, (int) along);
        cells *= along;
        usualCells *= byDefault;
        finer = Math.max(finer, along / byDefault);
      }
    }
    mesh = first;
    wavelength = shortest;
    mostCells = Math.max(CELLS_OF_A_LINE, MOST_GROWTH * Math.max(cells, usualCells));
    double steady = run.radius() > WIDE_BALL * wavelength ? JUMPS_A_STEP / 2 : JUMPS_A_STEP;
    double jumps = run.isDefault(Parameter.SCHEDULE_KAPPA) ? steady : JUMPS_A_SCHEDULED_STEP;
    // More cells than usual also shorten the step, so that one key controls the whole error.
    kineticStep = Math.min(jumps / rate, WAVES_A_STEP * wavelength / run.speed()) / finer;
    mostBytes = Math.max(MOST_BYTES, bytes(cells, run.kappa()));
    requireRoom(cells);
  }

  /** The mesh at time zero. */
  Mesh mesh() {
    return mesh;
  }

  /** The size of the {@link Tails} above which a mesh is refined. */
  double tolerance() {
    return kinetic ? 1e-4 : 1e-5;
  }

  /** The size above which the run ends, if its mesh cannot be refined. */
  double mostTail() {
    return kinetic ? 1e-3 : 1e-5;
  }

  /** The first steps are shorter, since they decide what becomes of a start's finest details. */
  double kineticStep(double time) {
    double step = kineticStep;
    for (int halved = 0;
        halved < FIRST_HALVINGS && time < (STEPS_OF_A_LENGTH - 0.01) * step;
        halved++) {
      step /= 2;
    }
    return step;
  }

  /** How many steps the run's duration holds. */
  double kineticSteps() {
    int shortOnes = 0;
    double time = 0;
    for (; time < run.duration() && kineticStep(time) < kineticStep; shortOnes++) {
      time += kineticStep(time);
    }
    return shortOnes + (run.duration() - time) / kineticStep(time);
  }

  double macroscopicStep(Mesh on) {
    double cell = run.box().longestSide();
    for (Axis axis : Axis.values()) {
      cell = on.cells(axis) > 1 ? Math.min(cell, run.box().side(axis) / on.cells(axis)) : cell;
    }
    return Math.min(CELLS_A_STEP * cell / run.speed(), Float.MAX_VALUE);
  }

  /** The rings of headings for a κ. It may be more than {@link #objectionTo} admits. */
  int rings(double kappa) {
    // An error of the quadrature turns the swarm a little at every jump.
    double freePaths = kinetic ? wavelength * run.get(Parameter.JUMP_RATE) / run.speed() : 1;
    double error = Math.max(1e-10, Math.min(1e-5, 5e-5 / freePaths));
    // A long flight sorts the headings by where they came from.
    double ofFlight = kinetic && mesh.cells() > 1 ? 4 / FastMath.asinh(freePaths / 4 / Math.PI) : 0;
    int rings = 6;
    while (rings <= MOST_RINGS && (rings < ofFlight || harmonic(2 * rings - 2, kappa) > error)) {
      rings += 2;
    }
    return rings;
  }

  /** Why a run on this mesh cannot go on to a κ that its schedule asks for. */
  Optional<String> objectionTo(double kappa, Mesh on) {
    if (!kinetic && kappa == 0) {
      return Optional.of("kappa reached 0, where the macroscopic equations do not hold");
    }
    return rings(kappa) > MOST_RINGS || bytes(on.cells(), kappa) > mostBytes
        ? Optional.of(String.format(Locale.ROOT, "kappa = %.4g needs too many headings", kappa))
        : Optional.empty();
  }

  /** Whether a run may change to this mesh, when it has so many fields. */
  boolean admits(Mesh other, int fields) {
    return Tails.covers(other, mesh)
        && other.cells() <= mostCells
        && bytesOfFields(other.cells(), fields) <= mostBytes;
  }

  /** The most heap that a run can come to take, if its κ stays between these. */
  long mostBytes(double lowestKappa, double highestKappa) {
    double cells = mesh.cells();
    while (cells > 1 && 2 * cells <= mostCells && bytes(2 * cells, lowestKappa) <= mostBytes) {
      cells *= 2;
    }
    return (long) Math.min(mostBytes, bytes(cells, highestKappa));
  }

  private double bytes(double cells, double kappa) {
    return bytesOfFields(
        cells,
        kinetic ? Headings.FIELDS * Headings.countFor(rings(kappa)) : MacroscopicEquation.FIELDS);
  }

  /** A step also holds some ten sets of moments or of macroscopic fields. */
  private static double bytesOfFields(double cells, int fields) {
    double each = cells * Double.BYTES;
    return (each + Math.min(each, REGION_BYTES)) * (fields + 100.0);
  }

  private void requireRoom(double cells) {
    String solver = "solver = " + run.solver().key();
    if (rings(0) > MOST_RINGS) {
      throw new IllegalArgumentException(
          solver
              + " cannot follow flights of several wavelengths between jumps: raise jump-rate, or"
              + " use particles");
    }
    if (rings(run.kappa()) > MOST_RINGS) {
      throw new IllegalArgumentException(
          solver + " would need too many headings for this kappa; about 1000 is its limit");
    }
    if (bytes(cells, run.kappa()) > MOST_FIRST_BYTES) {
      throw new IllegalArgumentException(
          String.format(
              Locale.ROOT,
              "%s would need %.3g cells and %.1f GB, and its limit is %.0f GB: lower cells, or let"
                  + " the start vary along fewer axes",
              solver,
              cells,
              bytes(cells, run.kappa()) / 1e9,
              MOST_FIRST_BYTES / 1e9));
    }
  }

  private static double powerOfTwo(double least) {
    double power = LEAST_CELLS;
    while (power < least * (1 - 1e-9)) {
      power *= 2;
    }
    return power;
  }

  /** About the size of the spherical harmonics of this degree in exp(κ cos β). */
  private static double harmonic(int degree, double kappa) {
    return FastMath.exp(
        FastMath.hypot(degree, kappa) - kappa - degree * FastMath.asinh(degree / kappa));
  }
}
