package org.topoflock.internal.initial;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.topoflock.model.Axis;

/** Fits an envelope to a density that cannot be bounded, but only tried at places. */
final class PeakSearch {
  private static final int PROBES_A_CELL = 64;

  /** Few, since each split may lose sight of a thin feature. */
  private static final int MOST_SPLITS = 1 << 12;

  private static final int MOST_MOVES = 200;
  private static final double NEAREST_TO_A_SIDE = 1e-12;

  private record Peak(Place place, double density) {}

  private final UserField field;
  private final DensityGrid grid;
  private final Places places = new Places();
  private final double[] densities = new double[Places.CAPACITY];

  /** By cell of the grid, the peaks found in it and in its neighbours. */
  private final Map<Integer, List<Peak>> peaks = new HashMap<>();

  private long probes;

  PeakSearch(UserField field, DensityGrid grid) {
    this.field = field;
    this.grid = grid;
  }

  /** The highest place of each cell in which probes top the envelope. Each scan uses new probes. */
  List<Place> scan(List<Cell> cells) {
    List<Place> found = new ArrayList<>();
    places.size = PROBES_A_CELL;
    for (Cell cell : cells) {
      for (int i = 0; i < places.size; i++, probes++) {
        places.set(
            i,
            cell.x().at(Places.spread(probes, Axis.X)),
            cell.y().at(Places.spread(probes, Axis.Y)),
            cell.z().at(Places.spread(probes, Axis.Z)));
      }
      Peak highest = highest();
      if (highest.density > cell.height()) {
        found.add(highest.place);
      }
    }
    return found;
  }

  /** An envelope over these places, those of earlier calls, and the summits above them all. */
  DensitySampler cover(List<Place> overshoots) {
    for (Place place : overshoots) {
      places.size = 0;
      probe(place);
      Peak seen = highest();
      note(seen);
      note(summitAbove(seen));
    }
    return DensitySampler.refined(
        field,
        grid.cells().stream().map(cell -> covering(cell, cell.height())).toList(),
        MOST_SPLITS,
        cell -> cell.halves(field.widestDensityAxis(cell)).stream().map(this::probed).toList(),
        sampler -> sampler.accepts(Envelope.TIGHT));
  }

  private void note(Peak peak) {
    for (int i = 0; i < 27; i++) {
      int index = grid.indexAt(peak.place, i % 3 - 1, i / 3 % 3 - 1, i / 9 - 1);
      peaks.computeIfAbsent(index, unused -> new ArrayList<>()).add(peak);
    }
  }

  /** A compass search: it steps along the best axis, and halves the step where none leads up. */
  private Peak summitAbove(Peak start) {
    Peak best = start;
    double step = 0.01;
    for (int move = 0; move < MOST_MOVES && step > NEAREST_TO_A_SIDE; move++) {
      places.size = 0;
      for (Axis axis : Axis.values()) {
        probe(best.place.moved(axis, step * field.box().side(axis)));
        probe(best.place.moved(axis, -step * field.box().side(axis)));
      }
      Peak next = highest();
      if (next.density > best.density) {
        best = next;
      } else {
        step /= 2;
      }
    }
    return best;
  }

  /** Guesses a cell's height from its corners and its neighbours', as the grid does. */
  private Cell probed(Cell cell) {
    places.size = 0;
    for (int i = 0; i < 64; i++) {
      probe(cell.at(i % 4 - 1, (i >> 2) % 4 - 1, (i >> 4) - 1));
    }
    return covering(cell, DensityGrid.MARGIN * highest().density);
  }

  /** Gives a cell a height, or more if a known peak lies in it or within its own width of it. */
  private Cell covering(Cell cell, double least) {
    Place centre = cell.at(0.5, 0.5, 0.5);
    double height = least;
    for (Peak peak : peaks.getOrDefault(grid.indexAt(centre, 0, 0, 0), List.of())) {
      if (isNear(cell.x(), peak.place.x())
          && isNear(cell.y(), peak.place.y())
          && isNear(cell.z(), peak.place.z())) {
        height = Math.max(height, DensityGrid.MARGIN * peak.density);
      }
    }
    return cell.upTo(height);
  }

  private static boolean isNear(Cell.Span span, double place) {
    return span.at(-1) <= place && place <= span.at(2);
  }

  private void probe(Place place) {
    places.set(
        places.size++,
        inside(place.x(), Axis.X),
        inside(place.y(), Axis.Y),
        inside(place.z(), Axis.Z));
  }

  private double inside(double place, Axis axis) {
    double side = field.box().side(axis);
    return Math.max(side * NEAREST_TO_A_SIDE, Math.min(side * (1 - NEAREST_TO_A_SIDE), place));
  }

  private Peak highest() {
    field.densities(places, densities);
    int best = 0;
    for (int i = 1; i < places.size; i++) {
      best = densities[i] > densities[best] ? i : best;
    }
    return new Peak(places.get(best), densities[best]);
  }
}
