package org.topoflock.internal.continuum;

import java.util.Arrays;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;
import org.topoflock.internal.initial.StartField;
import org.topoflock.model.Axis;
import org.topoflock.model.InitialState;
import org.topoflock.model.Mesh;
import org.topoflock.model.Parameters;

/** A start's density, whose mean is 1, and its attitudes, on a mesh that shows their details. */
final class Start {
  /** A user's field is searched for details on this many cells, or on twice a run's each way. */
  private static final int CELLS_SEARCHED = 1 << 16;

  /** A rough kinetic start is sampled on up to this many cells, and projected from there. */
  private static final int MOST_CELLS_SAMPLED = 1 << 18;

  private static final int MOST_SAMPLES_A_CELL = 256;
  private static final double SAMPLED_TAIL = 1e-7;

  /**
   * A Brownian roll has no derivative, so the macroscopic start keeps only so many of its waves, or
   * two for each turn. They do not depend on {@code cells}, which would else change the start.
   */
  private static final int ROUGH_WAVES = 8;

  private final Spectral space;
  private final double meanAsGiven;
  private final double[] density;
  private final double[][] attitudes;

  private Start(StartField field, Spectral space) {
    this.space = space;
    double[][] values = field.on(space.mesh());
    attitudes = Arrays.copyOf(values, 4);
    meanAsGiven = Arrays.stream(values[4]).average().orElseThrow();
    if (!(meanAsGiven > 0)) {
      throw tooFine();
    }
    density = Arrays.stream(values[4]).map(each -> each / meanAsGiven).toArray();
  }

  /** It may be rough, and on a finer mesh than the run can have. */
  static Start kinetic(Parameters run, long key, Resolution resolution) {
    StartField field = new StartField(run, key, 0);
    Function<Spectral, double[][]> moments = space -> new Start(field, space).moments();
    Spectral first = new Spectral(run, resolution.mesh());
    Spectral space = coarsest(first, moments, SAMPLED_TAIL);
    space = Tails.refine(space, moments, SAMPLED_TAIL, sampled(first));
    return new Start(field, space).withAllTheMassOf(field);
  }

  /** It is smooth, and on the run's mesh. Throws an IllegalArgumentException if it cannot be. */
  static Start macroscopic(Parameters run, long key, Resolution resolution) {
    Spectral first = new Spectral(run, resolution.mesh());
    int turns = new StartField(run, key, 0).turns(run.initial().twistAxis());
    StartField field = new StartField(run, key, Math.max(ROUGH_WAVES, 2 * turns));
    Function<Spectral, double[][]> watched = space -> new Start(field, space).macroscopicWatched();
    Predicate<Mesh> fits = mesh -> resolution.admits(mesh, MacroscopicEquation.FIELDS);
    Spectral space = coarsest(first, watched, resolution.tolerance());
    space = Tails.refine(space, watched, resolution.tolerance(), fits);
    Start start = new Start(field, space);
    if (Arrays.stream(start.density).anyMatch(each -> each <= MacroscopicEquation.VOID)) {
      throw new IllegalArgumentException(
          "solver = macroscopic needs a field.density above zero everywhere; kinetic takes voids");
    }
    Optional<Axis> rough =
        new Tails(space, start.macroscopicWatched()).above(resolution.mostTail());
    if (rough.isPresent() || !fits.test(space.mesh())) {
      throw new IllegalArgumentException(
          "solver = macroscopic needs a smooth start, and this one has a jump or too fine a detail"
              + rough.map(axis -> " along " + axis.key() + " (do its two ends meet?)").orElse("")
              + "; kinetic takes it");
    }
    return start.withAllTheMassOf(field);
  }

  Spectral space() {
    return space;
  }

  double[] density() {
    return density;
  }

  double[][] attitudes() {
    return attitudes;
  }

  /** As if every particle had its mean attitude. */
  double[][] moments() {
    return Moments.ofEquilibrium(density, attitudes, 1);
  }

  private double[][] macroscopicWatched() {
    return MacroscopicEquation.watched(BodyAxes.of(density, attitudes));
  }

  private static Spectral coarsest(
      Spectral first, Function<Spectral, double[][]> fields, double tolerance) {
    if (first.run().initial() != InitialState.FIELD) {
      return first;
    }
    long searched = Math.max(CELLS_SEARCHED, (long) first.mesh().cells() << first.axes().size());
    Spectral finest = first.finest(sampled(first).and(mesh -> mesh.cells() <= searched));
    return Tails.coarsen(finest, first.mesh(), fields, tolerance);
  }

  private static Predicate<Mesh> sampled(Spectral first) {
    long most = Math.min(MOST_CELLS_SAMPLED, (long) MOST_SAMPLES_A_CELL * first.mesh().cells());
    return mesh -> mesh.cells() <= most;
  }

  /** A peak can lie between the cells of even the finest mesh. */
  private Start withAllTheMassOf(StartField field) {
    if (!field.couldHaveMeanDensity(meanAsGiven)) {
      throw tooFine();
    }
    return this;
  }

  private static IllegalArgumentException tooFine() {
    return new IllegalArgumentException(
        "the start's density has a detail that is finer than the solver's cells: widen it, or use"
            + " particles");
  }
}
