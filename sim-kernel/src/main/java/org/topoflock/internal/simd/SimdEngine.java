package org.topoflock.internal.simd;

import static org.topoflock.internal.simd.Lanes.BLOCK;
import static org.topoflock.internal.simd.Lanes.SHIFT;
import static org.topoflock.internal.simd.Lanes.WIDTH;

import java.util.ArrayList;
import java.util.List;
import org.topoflock.internal.arithmetic.Flight;
import org.topoflock.internal.engine.CellGrid;
import org.topoflock.internal.engine.Engine;
import org.topoflock.internal.engine.Population;
import org.topoflock.internal.engine.WorkerThreads;
import org.topoflock.model.Parameters;

/** Sorts the particles once an epoch, and between sorts works on the jumpers alone. */
public final class SimdEngine implements Engine {

  /** Enough to fill the vectors, and few enough to share among threads. */
  private static final int JUMPERS_A_TILE = 120;

  /** A large run is fastest with whole layers as tiles, until they hold more than this. */
  private static final int PARTICLES_A_TILE = 45_000;

  private static final int TILES_TO_SHARE = 64;

  private final Parameters run;
  private final long key;
  private final Flight flight;
  private final CellGrid grid;
  private final CellSorter sorter;
  private final Tiles tiles;
  private final Agenda agenda;
  private final List<Jumpers> shares = new ArrayList<>();
  private WorkerThreads workers = new WorkerThreads(1);
  private Swarm swarm;
  private Swarm spare;
  private int sortedAt;
  private int step;

  public SimdEngine(Parameters run, long key, Population start) {
    this(run, key, start, gridFor(run), tilesFor(run));
  }

  /** With any cells and tiles, which change only the speed. */
  public SimdEngine(Parameters run, long key, Population start, CellGrid grid, int tileCount) {
    this.run = run;
    this.key = key;
    this.grid = grid;
    flight = Flight.of(run);
    sorter = new CellSorter(grid, flight, capacity(run, grid));
    tiles = new Tiles(tileCount, grid, sorter);
    agenda = new Agenda(tiles.count(), grid.epochSteps(), run.particles() * run.jumpProbability());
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

  /** The heap that a run needs: two swarms, the sorter, the agenda and the held jumps. */
  public static long memoryBytes(Parameters run) {
    CellGrid grid = gridFor(run);
    double jumpers = run.particles() * run.jumpProbability();
    return (2 * 36 + 4L) * capacity(run, grid)
        + (long) ((7 * grid.epochSteps() + 90) * jumpers)
        + 4L * (grid.cells() + 3L * grid.rows());
  }

  public static CellGrid gridFor(Parameters run) {
    // Nanoseconds, from profiles. A row also wastes about one block.
    double block = 6;
    // Each row is padded to whole blocks, which must not add much to a large run's memory.
    int mostRows =
        Math.max(1, Math.max(run.particles() / 128, Math.min(run.particles() / 16, 1024)));
    return CellGrid.cheapest(
        run, new CellGrid.Costs(block / WIDTH, block, 2.5, 12, 4, Math.min(mostRows, 1 << 20)));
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
      shares.add(new Jumpers(run, key, grid, sorter, tiles, agenda));
    }
  }

  @Override
  public void close() {
    workers.close();
  }

  private static int tilesFor(Parameters run) {
    return (int)
        Math.min(
            run.particles() * run.jumpProbability() / JUMPERS_A_TILE,
            Math.max(TILES_TO_SHARE, run.particles() / PARTICLES_A_TILE));
  }

  private static int capacity(Parameters run, CellGrid grid) {
    return Lanes.padded(run.particles() + (WIDTH - 1) * grid.rows());
  }

  private void jump() {
    float reach = (float) CellGrid.reach(run, step - sortedAt);
    long tested = 0;
    for (Jumpers share : shares) {
      tested += share.takeTested();
    }
    // Between sorts the spare swarm is idle, so it lends its memory to the sketch.
    int[] sketch = Sketch.pays(flight, tested, swarm.slots) ? spare.state : null;
    workers.forEach(
        tiles.count(), (member, tile) -> shares.get(member).jump(swarm, tile, step, reach, sketch));
    workers.everyone(member -> shares.get(member).commit(swarm.state, step));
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
    workers.forEach(tiles.count(), (member, tile) -> shares.get(member).enter(swarm, tile));
  }
}
