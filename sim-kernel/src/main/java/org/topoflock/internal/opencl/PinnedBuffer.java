package org.topoflock.internal.opencl;

import static org.lwjgl.opencl.CL10.clReleaseCommandQueue;
import static org.lwjgl.opencl.CL10.clReleaseMemObject;
import static org.lwjgl.opencl.CL10.nclEnqueueUnmapMemObject;

import java.nio.IntBuffer;
import org.lwjgl.system.MemoryUtil;

/**
 * Host memory that a device can reach by itself. From any other, NVIDIA's driver makes the host do
 * the transfer. It holds on to its queue, and so outlives a {@link Launcher} that has failed.
 */
record PinnedBuffer(IntBuffer words, long buffer, long queue) {
  void free() {
    nclEnqueueUnmapMemObject(queue, buffer, MemoryUtil.memAddress0(words), 0, 0, 0);
    clReleaseMemObject(buffer);
    clReleaseCommandQueue(queue);
  }
}
