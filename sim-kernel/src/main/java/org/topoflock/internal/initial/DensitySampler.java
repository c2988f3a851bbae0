package org.topoflock.internal.initial;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.topoflock.internal.noise.Draws;
import org.topoflock.internal.noise.Philox;

/** Draws positions from a field's density by rejection, under an envelope of cells. */
final class DensitySampler {
  /** So many accepted attempts tell their share to an eighth. */
  private static final int ENOUGH_ACCEPTED = 64;

  private static final int MOST_OVERSHOOTS = 1000;

  /** A total order, so that the draws do not depend on how a queue breaks ties. */
  private static final Comparator<Cell> HEAVIEST_FIRST =
      Comparator.comparingDouble(Cell::mass)
          .thenComparingDouble(Cell::volume)
          .reversed()
          .thenComparingDouble(cell -> cell.x().at(0))
          .thenComparingDouble(cell -> cell.y().at(0))
          .thenComparingDouble(cell -> cell.z().at(0));

  private final UserField field;
  private final Cell[] cells;
  private final double mass;

  /** The chance that an attempt falls in each cell or one before it. */
  private final double[] shares;

  /**
   * Shortens the search in {@link #shares}: entry k of n is the first cell whose share is k / n or
   * more.
   */
  private final int[] guide;

  private final int[] words = new int[Draws.WORDS * Places.CAPACITY];

  // For each attempt of a round: its particle's row, its cell, its place and the density there.
  private final int[] rows = new int[Places.CAPACITY];
  private final int[] cellOf = new int[Places.CAPACITY];
  private final Places tried = new Places();
  private final double[] densities = new double[Places.CAPACITY];

  /** An attempt is accepted if the density is above its level. */
  private final double[] levels = new double[Places.CAPACITY];

  private final List<Place> overshoots = new ArrayList<>();

  DensitySampler(UserField field, List<Cell> envelope) {
    this.field = field;
    cells = envelope.toArray(Cell[]::new);
    double largest = envelope.stream().mapToDouble(Cell::volume).max().orElse(1);
    shares = new double[cells.length];
    double total = 0;
    for (int cell = 0; cell < cells.length; cell++) {
      total += (cells[cell].height() - cells[cell].floor()) * (cells[cell].volume() / largest);
      shares[cell] = total;
    }
    mass = total * largest;
    guide = new int[cells.length];
    for (int cell = 0, step = 0; cell < cells.length; cell++) {
      shares[cell] /= total;
      for (; step < guide.length && step <= shares[cell] * guide.length; step++) {
        guide[step] = cell;
      }
    }
  }

  /** Splits the heaviest cells, in stages that grow fourfold, until the envelope is tight. */
  static DensitySampler refined(
      UserField field,
      List<Cell> start,
      int mostSplits,
      Function<Cell, List<Cell>> split,
      Predicate<DensitySampler> isTight) {
    PriorityQueue<Cell> open = new PriorityQueue<>(HEAVIEST_FIRST);
    open.addAll(start);
    List<Cell> finest = new ArrayList<>();
    DensitySampler sampler = new DensitySampler(field, start);
    for (int splits = 0, stage = 64; stage <= mostSplits && !isTight.test(sampler); stage *= 4) {
      for (; splits < stage && !open.isEmpty() && open.element().mass() > 0; splits++) {
        Cell heaviest = open.remove();
        if (heaviest.isFinest()) {
          finest.add(heaviest);
        } else {
          open.addAll(split.apply(heaviest));
        }
      }
      List<Cell> all =
          Stream.concat(open.stream(), finest.stream()).sorted(HEAVIEST_FIRST).toList();
      sampler = new DensitySampler(field, all);
    }
    return sampler;
  }

  List<Cell> cells() {
    return Arrays.asList(cells);
  }

  /** The envelope's mean thickness over the box. */
  double mass() {
    return mass;
  }

  /** Estimates the share of attempts that are accepted, always from the same random numbers. */
  double acceptance(double mostAttempts) {
    return acceptance(mostAttempts, ENOUGH_ACCEPTED);
  }

  double acceptance(double mostAttempts, int enoughAccepted) {
    if (!(mass > 0 && mass < Double.POSITIVE_INFINITY)) {
      return 0;
    }
    Places unused = new Places();
    int made = 0;
    int accepted = 0;
    for (; accepted < enoughAccepted && made <= mostAttempts; made += Places.CAPACITY) {
      begin(Places.CAPACITY);
      attempt(0, made, 0, unused);
      accepted += Places.CAPACITY - tried.size;
    }
    return (double) accepted / made;
  }

  boolean accepts(double leastShare) {
    return acceptance(ENOUGH_ACCEPTED / leastShare) >= leastShare;
  }

  /** Makes all the draws of a run, and returns places where the density topped the envelope. */
  List<Place> rehearse(long key, int particles) {
    Places unused = new Places();
    for (int first = 0; first < particles; first += Places.CAPACITY) {
      draw(key, first, Math.min(Places.CAPACITY, particles - first), unused);
    }
    return List.copyOf(overshoots);
  }

  /**
   * Draws the positions of so many particles with consecutive ids. Each round makes one attempt for
   * every particle that has no position yet, stage by stage, so that the CPU can overlap their
   * work.
   */
  void draw(long key, int firstId, int count, Places positions) {
    positions.size = count;
    begin(count);
    for (int round = 0; tried.size > 0; round++) {
      attempt(key, firstId, round, positions);
    }
  }

  private void begin(int count) {
    tried.size = count;
    Arrays.setAll(rows, row -> row);
  }

  private void attempt(long key, int firstId, int round, Places positions) {
    drawWords(key, firstId, round, Draws.CELL);
    chooseCells();
    drawWords(key, firstId, round, Draws.POSITION);
    placeWithinCells();
    field.densities(tried, densities);
    accept(positions);
  }

  private void drawWords(long key, int firstId, int round, int purpose) {
    for (int i = 0; i < tried.size; i++) {
      Philox.philox(key, firstId + rows[i], round, purpose, words, Draws.WORDS * i);
    }
  }

  private void chooseCells() {
    for (int i = 0; i < tried.size; i++) {
      double share = Draws.uniform(words[Draws.WORDS * i]);
      int index = guide[(int) (share * guide.length)];
      // The first step is needed about half of the time, so it is taken without a branch.
      index += (int) (Double.doubleToRawLongBits(shares[index] - share) >>> 63);
      while (shares[index] < share) {
        index++;
      }
      Cell cell = cells[index];
      cellOf[i] = index;
      levels[i] =
          cell.floor() + (cell.height() - cell.floor()) * Draws.uniform(words[Draws.WORDS * i + 1]);
    }
  }

  private void placeWithinCells() {
    for (int i = 0; i < tried.size; i++) {
      int at = Draws.WORDS * i;
      Cell cell = cells[cellOf[i]];
      tried.set(
          i,
          cell.x().at(Draws.uniform(words[at])),
          cell.y().at(Draws.uniform(words[at + 1])),
          cell.z().at(Draws.uniform(words[at + 2])));
    }
  }

  /** Writes every attempt's place, and keeps the rejected rows for a round that overwrites them. */
  private void accept(Places positions) {
    int rejected = 0;
    for (int i = 0; i < tried.size; i++) {
      if (densities[i] > cells[cellOf[i]].height() && overshoots.size() < MOST_OVERSHOOTS) {
        overshoots.add(tried.get(i));
      }
      positions.set(rows[i], tried.x[i], tried.y[i], tried.z[i]);
      rows[rejected] = rows[i];
      rejected += levels[i] < densities[i] ? 0 : 1;
    }
    tried.size = rejected;
  }
}
