package org.topoflock.internal.legacy;

import java.util.ArrayList;
import java.util.List;
import org.topoflock.internal.engine.Engine;
import org.topoflock.internal.engine.Population;
import org.topoflock.internal.engine.WorkerThreads;
import org.topoflock.model.Parameters;

/** Sorts the particles once an epoch, and between sorts works on the jumpers alone. */
public final class LegacySimdEngine implements Engine {
  /** With fewer in a step, waiting for each other costs threads more than they gain. */
  private static final int LEAST_JUMPERS_FOR_A_THREAD = 32;

  private final Parameters run;
  private final long key;
  private final CellGrid grid;
  private final CellSorter sorter;
  private final Tiles tiles;
  private final Agenda agenda;
  private final List<Jumpers> shares = new ArrayList<>();
  private WorkerThreads workers = new WorkerThreads(1);

  /** The particles as they were just before the last sort. */
  private Swarm settled;

  private Swarm sorted;
  private int sortedAt;
  private int step;

  public LegacySimdEngine(Parameters run, long key, Population start) {
    this.run = run;
    this.key = key;
    grid = gridFor(run);
    sorter = new CellSorter(grid, run.particles());
    tiles = new Tiles(run, grid, sorter.cellStart);
    agenda = new Agenda(tiles.count(), grid.epochSteps(), run.particles() * run.jumpProbability());
    settled = new Swarm(run.particles());
    sorted = new Swarm(run.particles());
    step = start.step();
    sortedAt = step;
    sorted.load(start, grid);
    useThreads(1);
    sort();
  }

  /** The heap that a run needs: two swarms, the sorter, the agenda and the held jumps. */
  public static long memoryBytes(Parameters run) {
    CellGrid grid = gridFor(run);
    double perParticle = 2 * 36 + 4 + (7 * grid.epochSteps() + 50) * run.jumpProbability();
    return (long) (run.particles() * perParticle) + 4L * grid.cells();
  }

  private static CellGrid gridFor(Parameters run) {
    // Nanoseconds, from profiles. A row also wastes about one block, which it shares with others.
    double block = 25;
    return CellGrid.cheapest(run, new CellGrid.Costs(block / Lanes.WIDTH, block + 3, 6, 25));
  }

  @Override
  public int step() {
    return step;
  }

  @Override
  public void advanceTo(int target) {
    while (step < target) {
      step++;
      float travel = travel();
      workers.forEach(
          tiles.count(), (member, tile) -> shares.get(member).jump(sorted, tile, step, travel));
      workers.everyone(member -> shares.get(member).commit(sorted.state, travel));
      if (step - sortedAt == grid.epochSteps()) {
        sort();
      }
    }
  }

  @Override
  public Population current() {
    return sorted.view(step, travel(), grid);
  }

  @Override
  public Population restartPoint() {
    return settled.view(sortedAt, 0, grid);
  }

  @Override
  public void useThreads(int threads) {
    double busy = run.particles() * run.jumpProbability() / LEAST_JUMPERS_FOR_A_THREAD;
    int useful = (int) Math.max(1, Math.min(busy, Math.min(threads, tiles.count())));
    if (useful != workers.size()) {
      workers.close();
      workers = new WorkerThreads(useful);
    }
    while (shares.size() < useful) {
      shares.add(new Jumpers(run, key, grid, sorter.cellStart, tiles, agenda));
    }
  }

  @Override
  public void close() {
    workers.close();
  }

  private float travel() {
    return (float) ((step - sortedAt) * run.stride());
  }

  private void sort() {
    Swarm stale = settled;
    settled = sorted;
    sorted = stale;
    sorter.sort(settled, travel(), sorted, workers);
    sortedAt = step;
    agenda.beginEpoch(step + 1);
    workers.forEach(tiles.count(), (member, tile) -> shares.get(member).enter(sorted, tile));
  }
}
