package org.topoflock.internal.legacy;

import static org.topoflock.internal.legacy.Lanes.WIDTH;

import java.util.Arrays;
import org.topoflock.internal.noise.Draws;
import org.topoflock.internal.noise.JumpClock;
import org.topoflock.internal.noise.Philox;
import org.topoflock.internal.noise.RotationNoise;
import org.topoflock.model.Parameter;
import org.topoflock.model.Parameters;

/**
 * One thread's share of a step's jumps. New orientations are held back until every thread has read
 * the old ones.
 */
final class Jumpers {
  private static final int GROUP = NeighbourSums.MOST_JUMPERS;
  private static final int NOBODY = -1;

  private final int[] scratch = Agenda.newScratch();

  private final long key;
  private final int[] clock;
  private final Tiles tiles;
  private final Agenda agenda;
  private final ReadAhead ahead = new ReadAhead();
  private final float radius;
  private final NeighbourSums neighbours;
  private final LeadingVectors leading = new LeadingVectors();
  private final JumpNoise turns;
  private final long[] tags = new long[GROUP];
  private final int[] words = new int[Draws.WORDS * GROUP];
  private final float[] matrices = new float[LeadingVectors.ENTRIES * GROUP];
  private final float[] means = new float[4 * WIDTH];
  private int[] heldSlots = new int[GROUP];
  private float[] heldOrientations = new float[4 * GROUP];
  private int held;

  Jumpers(Parameters run, long key, CellGrid grid, int[] cellStart, Tiles tiles, Agenda agenda) {
    this.tiles = tiles;
    radius = (float) run.radius();
    this.key = key;
    this.agenda = agenda;
    clock = JumpClock.tabulate(run.get(Parameter.NU_DT));
    neighbours = new NeighbourSums(grid, radius, cellStart, ahead);
    turns = new JumpNoise(RotationNoise.of(run.kappa()).singlePrecisionTable());
  }

  void enter(Swarm swarm, int tile) {
    agenda.enterTile(tile, tiles.firstSlot(tile), tiles.endSlot(tile), swarm.tags, scratch);
  }

  void jump(Swarm swarm, int tile, int step, float travel) {
    int[] slots = agenda.slots(tile, step);
    int total = agenda.count(tile, step);
    tiles.aim(ahead, tile, radius + travel);
    ahead.pace(Math.max(1, total));
    for (int first = 0; first < total; first += GROUP) {
      int count = Math.min(GROUP, total - first);
      hold(slots, first, count);
      draw(swarm, tile, slots, first, count, step);
      neighbours.compute(swarm.state, travel, slots, first, count, matrices);
      for (int jumper = 0; jumper < count; jumper += WIDTH) {
        turn(jumper, Math.min(WIDTH, count - jumper));
      }
    }
  }

  void commit(float[] state, float travel) {
    float[] q = heldOrientations;
    for (int i = 0; i < held; i++) {
      if (heldSlots[i] != NOBODY) {
        int at = 4 * (i & -WIDTH) + (i & (WIDTH - 1));
        int particle = Lanes.offsetOf(heldSlots[i]);
        Flight.reorient(
            state,
            particle,
            WIDTH,
            travel,
            q[at],
            q[at + WIDTH],
            q[at + 2 * WIDTH],
            q[at + 3 * WIDTH]);
      }
    }
    held = 0;
  }

  private void hold(int[] slots, int first, int count) {
    if (held + GROUP > heldSlots.length) {
      heldSlots = Arrays.copyOf(heldSlots, 2 * heldSlots.length);
      heldOrientations = Arrays.copyOf(heldOrientations, 4 * heldSlots.length);
    }
    System.arraycopy(slots, first, heldSlots, held, count);
    Arrays.fill(heldSlots, held + count, held + Lanes.padded(count), NOBODY);
  }

  /** Draws each jumper's words, and books its next jump. */
  private void draw(Swarm swarm, int tile, int[] slots, int first, int count, int step) {
    // A loop of its own lets these cache misses overlap.
    for (int jumper = 0; jumper < count; jumper++) {
      tags[jumper] = swarm.tags[slots[first + jumper]];
    }
    for (int jumper = 0; jumper < count; jumper++) {
      Philox.philox(key, Swarm.idOf(tags[jumper]), step, Draws.JUMP, words, Draws.WORDS * jumper);
    }
    for (int jumper = 0; jumper < count; jumper++) {
      int next = step + JumpClock.stepsToNextJump(clock, words[Draws.WORDS * jumper + Draws.WAIT]);
      swarm.tags[slots[first + jumper]] = Swarm.tag(Swarm.idOf(tags[jumper]), next);
      agenda.enter(tile, slots[first + jumper], next);
    }
  }

  private void turn(int firstJumper, int count) {
    for (int lane = 0; lane < count; lane++) {
      turns.draw(lane, words, Draws.WORDS * (firstJumper + lane));
    }
    leading.solve(matrices, LeadingVectors.offsetOf(firstJumper), means);
    turns.apply(means, heldOrientations, 4 * held);
    held += WIDTH;
  }
}
