package org.topoflock.internal.opencl;

import java.nio.IntBuffer;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/**
 * What an engine asks of its device: to take a run to a step and send its particles back, or to
 * drop the run.
 *
 * @param held the engine's copy of the particles at step {@code from}; null to drop the run
 * @param restart whether the device must start from that copy, and not go on from the last order
 * @param done gives another copy, at the target, once the device has let go of it
 */
record Order(
    RunOnDevice resident,
    @Nullable IntBuffer held,
    int from,
    boolean restart,
    int target,
    CompletableFuture<IntBuffer> done) {
  static Order toDrop(RunOnDevice resident) {
    return new Order(resident, null, 0, false, 0, new CompletableFuture<>());
  }
}
