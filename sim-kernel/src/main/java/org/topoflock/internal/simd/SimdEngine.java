package org.topoflock.internal.simd;

import static org.topoflock.internal.simd.Lanes.BLOCK;
import static org.topoflock.internal.simd.Lanes.SHIFT;
import static org.topoflock.internal.simd.Lanes.WIDTH;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.topoflock.internal.arithmetic.Flight;
import org.topoflock.internal.engine.CellGrid;
import org.topoflock.internal.engine.Engine;
import org.topoflock.internal.engine.Population;
import org.topoflock.internal.engine.WorkerThreads;
import org.topoflock.internal.initial.KappaSchedule;
import org.topoflock.internal.noise.NoiseBlend;
import org.topoflock.model.Parameters;

/** Sorts the particles once an epoch, and between sorts works on the jumpers alone. */
public final class SimdEngine implements Engine {

  /** Enough to be worth handing to a thread. */
  private static final int JUMPERS_A_TILE = 120;

  private static final int TILES_TO_SHARE = 64;

  /**
   * The layers of rows whose jumpers are open at once. Three layers search a row, and a few jumpers
   * have flown in from further off. With fewer, rows would be read twice.
   */
  private static final int OPEN_LAYERS = 4;

  /**
   * A layer with more particles is cut into strips. Reading it whole would push the open jumpers
   * out of the cache.
   */
  private static final int LARGE_LAYER = 50_000;

  /** Keeps a thread's memory to a few megabytes. */
  private static final int MOST_OPEN_GROUPS = 64;

  private static final int[] NO_MEMORY = {};

  private final Parameters run;
  private final long key;
  private final KappaSchedule kappa;
  private final Flight flight;
  private final CellGrid grid;
  private final CellSorter sorter;
  private final Tiles tiles;
  private final Agenda agenda;
  private final @Nullable WallWatch walls;
  private final int openGroups;
  private final List<Jumpers> shares = new ArrayList<>();
  private WorkerThreads workers = new WorkerThreads(1);
  private Swarm swarm;
  private Swarm spare;
  private int sortedAt;
  private int step;

  public SimdEngine(Parameters run, long key, Population start) {
    this(run, key, start, gridFor(run));
  }

  private SimdEngine(Parameters run, long key, Population start, CellGrid grid) {
    this(run, key, start, grid, tilesFor(run, grid), openGroupsFor(run, grid));
  }

  /** With any cells, tiles and number of open groups, which change only the speed. */
  public SimdEngine(
      Parameters run, long key, Population start, CellGrid grid, int tileCount, int openGroups) {
    this.run = run;
    this.key = key;
    this.grid = grid;
    this.openGroups = openGroups;
    kappa = KappaSchedule.of(run);
    flight = Flight.of(run);
    sorter = new CellSorter(grid, flight, capacity(run, grid));
    tiles = new Tiles(tileCount, grid, sorter);
    agenda = new Agenda(tiles.count(), grid.epochSteps(), run.jumpProbability());
    walls =
        run.hasWalls()
            ? new WallWatch(flight, tiles, grid.epochSteps(), capacity(run, grid))
            : null;
    swarm = new Swarm(capacity(run, grid));
    spare = new Swarm(capacity(run, grid));
    step = start.step();
    swarm.load(start, run.particles(), flight);
    useThreads(1);
    sort();
  }

  /** The width of this CPU's vectors. */
  public static int vectorBits() {
    return Lanes.FLOATS.vectorBitSize();
  }

  /**
   * The heap that a run needs: two swarms, the sorter, any walls' lists, the agenda, the held jumps
   * and one thread's search.
   */
  public static long memoryBytes(Parameters run) {
    CellGrid grid = gridFor(run);
    double jumpers = run.particles() * run.jumpProbability();
    return (2 * 36 + (run.hasWalls() ? 8L : 4L)) * capacity(run, grid)
        + (long) ((7 * grid.epochSteps() + 90) * jumpers)
        + 4L * (grid.cells() + 4L * grid.rows())
        + NeighbourSums.memoryBytes(run, grid, openGroupsFor(run, grid));
  }

  public static CellGrid gridFor(Parameters run) {
    // Each row is padded to whole blocks, which must not add much to a large run's memory.
    int mostRows =
        Math.max(1, Math.max(run.particles() / 128, Math.min(run.particles() / 16, 1024)));
    // The costs are nanoseconds, from profiles.
    return CellGrid.cheapest(
        run,
        new CellGrid.Costs(0.375, 6, 2.5, 8, 2, Math.min(mostRows, 1 << 20), Integer.MAX_VALUE));
  }

  @Override
  public int step() {
    return step;
  }

  @Override
  public void advanceTo(int target) {
    while (step < target) {
      if (step - sortedAt == grid.epochSteps()) {
        sort();
      }
      step++;
      if (flight.age(step) == 0) {
        moveAnchors();
      }
      bounce();
      jump();
    }
  }

  @Override
  public Population current() {
    return swarm.view(step, flight);
  }

  @Override
  public void useThreads(int threads) {
    int useful = Math.min(threads, tiles.count());
    if (useful != workers.size()) {
      workers.close();
      workers = new WorkerThreads(useful);
    }
    while (shares.size() < useful) {
      shares.add(new Jumpers(run, key, grid, sorter, agenda, openGroups));
    }
  }

  @Override
  public void close() {
    workers.close();
  }

  private static int tilesFor(Parameters run, CellGrid grid) {
    int strips = stripsFor(run, grid);
    double jumpers = run.particles() * run.jumpProbability();
    int toShare = (int) Math.min(jumpers / JUMPERS_A_TILE, TILES_TO_SHARE);
    return strips > 1 ? Math.max(toShare, strips * grid.cellsZ()) : toShare;
  }

  private static int stripsFor(Parameters run, CellGrid grid) {
    return Math.min(grid.cellsY(), 1 + run.particles() / grid.cellsZ() / LARGE_LAYER);
  }

  private static int openGroupsFor(Parameters run, CellGrid grid) {
    double share = Math.min(1, (double) OPEN_LAYERS / grid.cellsZ()) / stripsFor(run, grid);
    double open = share * run.particles() * run.jumpProbability();
    return (int) Math.min(MOST_OPEN_GROUPS, 2 + open / Lanes.GROUP);
  }

  private static int capacity(Parameters run, CellGrid grid) {
    return Lanes.padded(run.particles() + (WIDTH - 1) * grid.rows());
  }

  private void bounce() {
    WallWatch watch = walls;
    if (watch != null) {
      workers.forEach(tiles.count(), (member, tile) -> watch.look(swarm, tile, step));
    }
  }

  private void jump() {
    float reach = (float) CellGrid.reach(run, step - sortedAt);
    NoiseBlend noise = kappa.noiseIn(step);
    for (int member = 0; member < workers.size(); member++) {
      // Between sorts the spare swarm is idle, so it lends its memory to one thread.
      shares.get(member).beginStep(step, noise, reach, member == 0 ? spare.state : NO_MEMORY);
    }
    workers.forEach(
        tiles.count(),
        (member, tile) -> shares.get(member).take(swarm, tile),
        member -> shares.get(member).closeAll(swarm));
    workers.everyone(member -> shares.get(member).commit(swarm.state));
  }

  private void moveAnchors() {
    workers.forEach(
        tiles.count(),
        (member, tile) -> {
          int at = Lanes.offsetOf(tiles.firstSlot(tile));
          Anchors.fly(
              swarm.state,
              at,
              (tiles.endSlot(tile) - tiles.firstSlot(tile)) >> SHIFT,
              flight,
              flight.anchorSteps(),
              swarm.state,
              at,
              BLOCK);
        });
  }

  private void sort() {
    Swarm unsorted = swarm;
    swarm = spare;
    spare = unsorted;
    sorter.sort(unsorted, flight.age(step), swarm, workers);
    sortedAt = step;
    agenda.beginEpoch(step + 1);
    workers.forEach(tiles.count(), (member, tile) -> shares.get(member).enter(swarm, tiles, tile));
    WallWatch watch = walls;
    if (watch != null) {
      watch.beginEpoch(step);
      workers.forEach(tiles.count(), (member, tile) -> watch.enter(swarm, tile));
    }
  }
}
