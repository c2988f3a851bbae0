package org.topoflock.internal.simd;

import static org.topoflock.internal.simd.Lanes.SHIFT;
import static org.topoflock.internal.simd.Lanes.WIDTH;

import java.util.Arrays;
import org.topoflock.internal.arithmetic.Bounce;
import org.topoflock.internal.arithmetic.Flight;

/**
 * Who may cross a wall when: for each tile and each step of the present epoch, the slots to look
 * at. A look bounces the particle if need be, and books the next. That allows for any jump in
 * between, so jumps need not know of walls.
 */
final class WallWatch {
  private static final int NONE = -1;
  private static final int BLOCKS_AT_ONCE = 16;

  private final Flight flight;
  private final int[] table;
  private final Tiles tiles;
  private final int steps;

  /** The lists are linked, so that a whole tile may meet a wall in one step. */
  private final int[] heads;

  private final int[] next;

  private int sortedAt;

  WallWatch(Flight flight, Tiles tiles, int steps, int capacity) {
    this.flight = flight;
    this.tiles = tiles;
    this.steps = steps;
    table = flight.table(steps);
    heads = new int[tiles.count() * steps];
    next = new int[capacity];
  }

  void beginEpoch(int sortedAt) {
    this.sortedAt = sortedAt;
    Arrays.fill(heads, NONE);
  }

  /** Books the first look at those of a tile's particles that are near a wall. */
  void enter(Swarm swarm, int tile) {
    int[] places = new int[BLOCKS_AT_ONCE * Anchors.PLACES];
    int age = flight.age(sortedAt);
    int end = tiles.endSlot(tile);
    for (int first = tiles.firstSlot(tile); first < end; first += BLOCKS_AT_ONCE * WIDTH) {
      int blocks = Math.min(BLOCKS_AT_ONCE, (end - first) >> SHIFT);
      Anchors.fly(
          swarm.state, Lanes.offsetOf(first), blocks, flight, age, places, 0, Anchors.PLACES);
      for (int i = 0; i < blocks * WIDTH; i++) {
        int at = i + 2 * (i & -WIDTH);
        long room =
            Bounce.roomToWalls(
                table, 0, places[at + Lanes.X], places[at + Lanes.Y], places[at + Lanes.Z]);
        if (room < 0 && Swarm.idOf(swarm.tags[first + i]) >= 0) {
          book(swarm, tile, first + i, sortedAt, age);
        }
      }
    }
  }

  /** Bounces those of a tile's particles that have crossed a wall in a step. */
  void look(Swarm swarm, int tile, int step) {
    int age = flight.age(step);
    for (int slot = heads[tile * steps + step - sortedAt - 1]; slot != NONE; ) {
      int following = next[slot];
      Bounce.offWalls(table, 0, swarm.state, Lanes.offsetOf(slot), WIDTH, age);
      book(swarm, tile, slot, step, age);
      slot = following;
    }
  }

  private void book(Swarm swarm, int tile, int slot, int step, int age) {
    int toJump = Swarm.nextJumpOf(swarm.tags[slot]) - step;
    int clear = Bounce.clearSteps(table, 0, swarm.state, Lanes.offsetOf(slot), WIDTH, age, toJump);
    int list = step - sortedAt + clear;
    if (list < steps) {
      next[slot] = heads[tile * steps + list];
      heads[tile * steps + list] = slot;
    }
  }
}
