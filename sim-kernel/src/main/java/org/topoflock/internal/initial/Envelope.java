package org.topoflock.internal.initial;

import java.util.List;
import org.topoflock.model.Axis;
import org.topoflock.model.Box;

/**
 * Chooses the envelope under which a density is drawn. The {@link DensityGrid} serves wherever it
 * fits. Otherwise the box is subdivided under the bounds of interval arithmetic, which no peak can
 * escape. Only a density without useful bounds is left to a {@link PeakSearch}.
 */
final class Envelope {
  /** A share of accepted attempts that is not worth improving on. */
  static final double TIGHT = 0.2;

  private static final double LEAST_ACCEPTANCE = 1e-4;

  /** The share of the particles that may lie above the grid's envelope. */
  private static final double NEGLIGIBLE = 1e-6;

  private static final int MOST_SPLITS = 1 << 16;
  private static final int MOST_SPLITS_OF_DOUBTS = 1 << 14;
  private static final int MOST_ATTEMPTS = 1 << 21;
  private static final int MOST_SEARCHES = 12;

  private enum Fit {
    SHOWN,
    UNREFUTED,
    REFUTED
  }

  private static final Memo<Fit> FITS = new Memo<>();

  private final UserField field;
  private final DensityGrid grid;
  private final DensitySampler onGrid;

  Envelope(UserField field) {
    this.field = field;
    grid = new DensityGrid(field);
    onGrid = new DensitySampler(field, grid.cells());
  }

  /** Whether the grid misses a peak, or is so loose around one that drawing would never end. */
  boolean outgrowsTheGrid() {
    return fit() == Fit.REFUTED;
  }

  /** A sampler that is fit for so many particles of the run with this key. */
  DensitySampler sampler(long key, int particles) {
    Fit fit = fit();
    if (fit == Fit.SHOWN) {
      return onGrid;
    }
    if (fit == Fit.REFUTED && field.hasDensityCeiling()) {
      DensitySampler bounded =
          DensitySampler.refined(
              field, List.of(wholeBox()), MOST_SPLITS, this::split, each -> each.accepts(TIGHT));
      if (bounded.accepts(LEAST_ACCEPTANCE)) {
        return usable(bounded);
      }
    }
    PeakSearch search = new PeakSearch(field, grid);
    DensitySampler sampler =
        fit == Fit.REFUTED ? search.cover(overshoots(search, doubts(negligibleMass()))) : onGrid;
    for (int round = 0; round < MOST_SEARCHES; round++) {
      boolean scanned = fit == Fit.UNREFUTED && round == 0;
      List<Place> overshoots = scanned ? List.of() : search.scan(sampler.cells());
      if (overshoots.isEmpty()) {
        overshoots = usable(sampler).rehearse(key, particles);
      }
      if (overshoots.isEmpty()) {
        return sampler;
      }
      sampler = search.cover(overshoots);
    }
    throw refusal("has more narrow peaks than can be found; widen them");
  }

  private Fit fit() {
    return FITS.get(field.identity(), this::examine);
  }

  private Fit examine() {
    if (!onGrid.accepts(LEAST_ACCEPTANCE)) {
      return Fit.REFUTED;
    }
    double negligible = negligibleMass();
    DensitySampler doubts = doubts(negligible);
    // No hit in n attempts puts their share below 3 / n, at 95% confidence.
    double attempts = 3 * doubts.mass() / negligible;
    if (doubts.acceptance(Math.min(attempts, MOST_ATTEMPTS)) * doubts.mass() > negligible) {
      return Fit.REFUTED;
    } else if (field.hasDensityCeiling() && attempts <= MOST_ATTEMPTS) {
      return Fit.SHOWN;
    }
    return overshoots(new PeakSearch(field, grid), doubts).isEmpty() ? Fit.UNREFUTED : Fit.REFUTED;
  }

  private double negligibleMass() {
    return NEGLIGIBLE * onGrid.mass() * onGrid.acceptance(MOST_ATTEMPTS);
  }

  /**
   * The room that the bounds leave above the grid. They stay loose along the edge of a shape, so it
   * is only narrowed until sampling it is cheap.
   */
  private DensitySampler doubts(double negligible) {
    int few = MOST_ATTEMPTS >> 7;
    return DensitySampler.refined(
        field,
        field.hasDensityCeiling() ? grid.doubts() : List.of(),
        MOST_SPLITS_OF_DOUBTS,
        this::split,
        each -> each.mass() <= few * negligible || each.acceptance(few) > 0);
  }

  /**
   * Looks above the grid: in its cells, or more closely in those that the bounds leave in doubt.
   */
  private List<Place> overshoots(PeakSearch search, DensitySampler doubts) {
    return search.scan(
        field.hasDensityCeiling()
            ? doubts.cells().stream()
                .filter(cell -> cell.mass() > 0)
                .map(cell -> cell.upTo(0))
                .toList()
            : grid.cells());
  }

  private Cell wholeBox() {
    Box box = field.box();
    return bounded(new Cell(whole(box.x()), whole(box.y()), whole(box.z()), 0, 0));
  }

  private static Cell.Span whole(double side) {
    return new Cell.Span(side, 0, 1);
  }

  /** Across the widest axis, unless another is clearly better, as it is across a thin slab. */
  private List<Cell> split(Cell cell) {
    Axis widest = field.widestDensityAxis(cell);
    List<Cell> best = halves(cell, widest);
    for (Axis axis : field.densityAxes()) {
      List<Cell> other = axis == widest ? best : halves(cell, axis);
      best = thickness(other) < 0.75 * thickness(best) ? other : best;
    }
    return best;
  }

  private List<Cell> halves(Cell cell, Axis axis) {
    return cell.halves(axis).stream().map(this::bounded).toList();
  }

  /** Capped, so that one unbounded half is better than two. */
  private static double thickness(List<Cell> halves) {
    return halves.stream().mapToDouble(cell -> Math.min(1e307, cell.height() - cell.floor())).sum();
  }

  private Cell bounded(Cell cell) {
    double ceiling = field.densityCeiling(axis -> cell.along(axis).range());
    if (ceiling == Double.POSITIVE_INFINITY && cell.isFinest()) {
      // A pole, or a 0/0. One value tells whether much lies this close to it.
      Places inside = Places.of(cell.x().at(0.38), cell.y().at(0.43), cell.z().at(0.57));
      double[] density = new double[1];
      field.densities(inside, density);
      return cell.upTo(density[0]);
    }
    return cell.upTo(ceiling);
  }

  private DensitySampler usable(DensitySampler sampler) {
    if (!sampler.accepts(LEAST_ACCEPTANCE)) {
      throw refusal(sampler.mass() == 0 ? "is zero all over the box" : "is zero nearly everywhere");
    }
    List<Cell> finest = sampler.cells().stream().filter(Cell::isFinest).toList();
    double unresolved = finest.stream().mapToDouble(Cell::mass).sum() / sampler.mass();
    if (unresolved > 1e-3 * sampler.acceptance(MOST_ATTEMPTS)) {
      Cell worst = finest.get(0);
      Places place = Places.of(worst.x().at(0.5), worst.y().at(0.5), worst.z().at(0.5));
      throw field.mistake(
          "density", "peaks without limit", place, 0, "a peak needs a width and a finite integral");
    }
    return sampler;
  }

  private IllegalArgumentException refusal(String reason) {
    return new IllegalArgumentException(field.source("density") + " " + reason);
  }
}
