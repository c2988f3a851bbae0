package org.topoflock.internal.opencl;

import java.nio.IntBuffer;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/**
 * What an engine asks of its device: to take a run to a step and send its particles back, or to
 * drop the run.
 *
 * @param upload what the device must start from; null to go on from the last order
 * @param into the buffer for the particles; null to drop the run
 * @param done gives the number of the run's passes, once the device has let go of the buffers
 */
record Order(
    Resident resident,
    @Nullable Upload upload,
    int target,
    @Nullable IntBuffer into,
    CompletableFuture<Integer> done) {
  /** The start of a {@link RunLayout}, and a copy of the particles at a step. */
  record Upload(IntBuffer constants, IntBuffer particles, int step) {}

  static Order toDrop(Resident resident) {
    return new Order(resident, null, 0, null, new CompletableFuture<>());
  }
}
