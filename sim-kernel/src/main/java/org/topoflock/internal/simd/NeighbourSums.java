package org.topoflock.internal.simd;

import static org.topoflock.internal.simd.Lanes.GROUP;
import static org.topoflock.internal.simd.Lanes.SHIFT;
import static org.topoflock.internal.simd.Lanes.WIDTH;
import static org.topoflock.internal.simd.Workspace.BATCH;

import org.topoflock.internal.arithmetic.Flight;
import org.topoflock.internal.engine.CellGrid;
import org.topoflock.model.Parameters;

/**
 * Σ q qᵀ over the particles inside each jumper's ball.
 *
 * <p>Groups of jumpers are opened well before they are completed, and meanwhile the rows that they
 * need collect in a queue. When the oldest group needs a row, that row is added to the balls of all
 * open groups. Jumpers come in the order of their rows, so a step reads nearly every row once, from
 * end to end. Any other order gives the same sums, since they are integers.
 *
 * <p>With few neighbours, jumpers share too little for that to pay. Then one group is open at a
 * time, and {@link GroupListing} lists its candidates. Each step chooses by what the last one
 * tested.
 */
final class NeighbourSums {
  /** How often a row's blocks must be tested, on average, for a sketch to save time. */
  private static final int TESTS_TO_PAY = 2;

  /** How often the blocks near a jumper must be tested in a step for the queue to save time. */
  private static final int TESTS_TO_QUEUE = 3;

  /** Short rows wait in the list for others, because each loop takes a while to get going. */
  private static final int LEAST_CANDIDATES = 1024;

  private final CellSorter sorter;
  private final Workspace workspace;
  private final RowRanges ranges;
  private final RowQueue queue;
  private final Candidates candidates;
  private final GroupListing listing;
  private final ReadAhead readAhead = new ReadAhead();
  private final BallTest test;
  private final LaneSums sums;
  private final Totals totals;

  /** For each open group, the queue's mark after its rows. */
  private final int[] marks;

  private final double jumpersABlock;
  private float reach;
  private boolean queued;

  // What this step has seen so far. It decides how the next one searches.
  private long opened;
  private long tested;

  /** With room for so many open groups, which are numbered from zero. */
  NeighbourSums(
      Parameters run, CellGrid grid, CellSorter sorter, int groups, LeadingVectors leading) {
    this.sorter = sorter;
    workspace = new Workspace(groups * GROUP);
    ranges = new RowRanges(run, grid, groups);
    queue = new RowQueue(ranges, grid.rows());
    candidates = new Candidates(workspace, ranges, grid, sorter);
    listing = new GroupListing(ranges, candidates, grid, sorter);
    test = new BallTest(Flight.of(run), workspace, readAhead);
    sums = new LaneSums(workspace, readAhead, groups * GROUP);
    totals = new Totals(workspace, sums, leading);
    marks = new int[groups];
    jumpersABlock = WIDTH * run.jumpProbability();
  }

  /** The heap that one of these needs: its workspace, stretches, carried units and queue. */
  static long memoryBytes(Parameters run, CellGrid grid, int groups) {
    return 4L * Workspace.length(groups * GROUP)
        + (16L * RowRanges.mostStencil(run, grid) + 8 * LeadingVectors.ENTRIES) * groups * GROUP
        + 12L * grid.rows();
  }

  void beginStep(int step, float reach, int[] idle) {
    workspace.settleIn(idle);
    this.reach = reach;
    test.beginStep(step);
    if (opened > 0) {
      queued = jumpersABlock * tested > TESTS_TO_QUEUE * opened;
    }
    opened = 0;
    tested = 0;
  }

  /** The groups that may be open at once in this step. */
  int mostOpen() {
    return queued ? marks.length : 1;
  }

  /** Opens a group, whose jumpers' positions are in the blocks that start at {@code from}. */
  void open(int group, int[] positions, int from, int jumpers) {
    test.place(positions, from, group * GROUP, jumpers);
    int stencil = ranges.find(positions, from, group, jumpers, reach);
    if (queued) {
      marks[group] = queue.enter(group, jumpers, stencil);
    } else {
      listing.begin(jumpers, stencil);
    }
    opened += jumpers;
  }

  /** Adds all that the oldest open group still lacks, and hands its sums to the solver. */
  void complete(int group, int jumpers, int[] state) {
    if (queued) {
      while (queue.holdsRowBefore(marks[group])) {
        searchFirstRow(state);
      }
    } else {
      while (!listing.listOn()) {
        addFrom(0, state, false);
      }
    }
    addFrom(0, state, false);
    totals.take(group, jumpers);
  }

  private void searchFirstRow(int[] state) {
    int row = queue.firstRow();
    int from = sorter.firstSlot(row);
    int to = sorter.firstSlot(row + 1);
    boolean sketched = false;
    for (int stretch = queue.take(); stretch != RowQueue.NONE; ) {
      int first = candidates.count;
      stretch = candidates.list(row, stretch);
      int listed = candidates.count - first;
      if (!sketched && listed >= BATCH && listed > TESTS_TO_PAY * ((to - from) >> SHIFT)) {
        sketched = test.sketch(state, from, to);
        aimAtNextRow(state);
      }
      if (sketched) {
        addFrom(first, state, true);
      } else if (candidates.count >= LEAST_CANDIDATES) {
        addFrom(0, state, false);
      }
    }
  }

  private void aimAtNextRow(int[] state) {
    if (!queue.isEmpty()) {
      int row = queue.firstRow();
      readAhead.fetch(sorter.cellStart, row * sorter.pitch, (row + 1) * sorter.pitch);
      readAhead.aim(
          state, Lanes.offsetOf(sorter.firstSlot(row)), Lanes.offsetOf(sorter.firstSlot(row + 1)));
    }
  }

  /** Tests and adds the candidates from one on, and takes them off the list. */
  private void addFrom(int from, int[] state, boolean sketched) {
    int end = candidates.count;
    for (int first = from; first < end; first += BATCH) {
      sums.add(state, test.test(state, candidates.batchFrom(first), sketched));
    }
    tested += end - from;
    candidates.count = from;
  }
}
