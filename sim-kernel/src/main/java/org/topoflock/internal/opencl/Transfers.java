package org.topoflock.internal.opencl;

import java.nio.IntBuffer;
import java.util.ArrayList;
import java.util.List;

/**
 * Moves one run's particles to its device and back, through two pinned buffers. The engine holds
 * one of them while the device fills the other.
 */
final class Transfers {
  /** The start of a {@link RunLayout}: its constants, and then one copy of the particles. */
  private record Buffer(PinnedBuffer memory, IntBuffer particles) {}

  private final RunLayout layout;
  private final List<Buffer> buffers = new ArrayList<>();
  private int spare;

  Transfers(RunLayout layout) {
    this.layout = layout;
  }

  /** Picks the buffer for an order's transfers. The second is pinned only when it is needed. */
  @SuppressWarnings("ReferenceEquality") // Buffers are equal if their contents are.
  void prepare(Launcher launcher, IntBuffer held) {
    spare = !buffers.isEmpty() && buffers.get(0).particles == held ? 1 : 0;
    if (spare == buffers.size()) {
      PinnedBuffer memory = launcher.pin(layout.copy(1));
      buffers.add(new Buffer(memory, memory.words().slice(layout.copy(0), (int) layout.copyWords)));
    }
    markAsStale();
  }

  /** Writes the constants, and the particles as copy 0. */
  void upload(Launcher launcher, IntBuffer held, long arena, int address) {
    layout.putConstants(buffers.get(spare).memory.words());
    buffers.get(spare).particles.put(0, held, 0, held.limit());
    markAsStale();
    launcher.write(arena, address, buffers.get(spare).memory.words());
  }

  /** Returns the buffer that will hold the copy at an address. */
  IntBuffer download(Launcher launcher, long arena, int address) {
    launcher.read(arena, address, buffers.get(spare).particles);
    return buffers.get(spare).particles;
  }

  void free() {
    buffers.forEach(buffer -> buffer.memory.free());
    buffers.clear();
  }

  /** What an earlier order left here must not pass for this one's answer. */
  private void markAsStale() {
    buffers.get(spare).particles.put(layout.counter(RunLayout.PASSES), -1);
  }
}
