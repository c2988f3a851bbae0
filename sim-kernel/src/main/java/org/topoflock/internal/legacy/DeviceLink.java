package org.topoflock.internal.legacy;

import com.aparapi.Range;
import com.aparapi.device.Device;
import com.aparapi.device.OpenCLDevice;
import com.aparapi.exception.CompileFailedException;
import com.aparapi.exception.QueryFailedException;
import com.aparapi.internal.kernel.KernelManager;
import java.util.LinkedHashSet;
import java.util.List;
import org.topoflock.internal.opencl.OpenClDevice;

/** Runs a kernel on one device, and turns Aparapi's quiet failures into exceptions. */
final class DeviceLink implements AutoCloseable {
  private static final int GROUP_SIZE = 64;
  private static final int STAMPS = 1 << 20;

  private final OpenClDevice handle;
  private final OpenCLDevice device;
  private final StepKernel kernel;
  private final Range range;

  DeviceLink(OpenClDevice handle, StepKernel kernel) {
    this.handle = handle;
    this.kernel = kernel;
    device = AparapiDevices.of(handle);
    synchronized (AparapiDevices.LOCK) {
      // Shared memory can keep a pointer to an array that the collector has moved.
      device.setSharedMemory(false);
      kernel.setExplicit(true);
      allowOnlyThisDevice();
      try {
        kernel.compile(device);
        int group = Math.min(GROUP_SIZE, kernel.getKernelMaxWorkGroupSize(device));
        range = Range.create(device, (kernel.mostJumpers + group - 1) / group * group, group);
      } catch (CompileFailedException | QueryFailedException e) {
        throw new IllegalStateException(
            handle.name() + " cannot build the kernel: " + e.getMessage(), e);
      }
      // The first call uploads every buffer. Disposing of a kernel that never ran can crash.
      execute(StepKernel.passesFor(0), kernel.settled, kernel.settledTags);
    }
  }

  /** Runs passes, then fetches one copy of the particles. */
  void execute(int count, float[] state, int[] tags) {
    kernel.stamp = kernel.stamp % STAMPS + 1;
    synchronized (AparapiDevices.LOCK) {
      allowOnlyThisDevice();
      try {
        kernel.execute(range, count);
      } catch (AssertionError e) {
        // Aparapi strikes a failed device off its list, retries, and finds the range's device gone.
        throw new IllegalStateException(handle.name() + " failed to run the kernel", e);
      }
      kernel.get(state).get(tags).get(kernel.overflows);
    }
    if ((int) state[state.length - 1] != kernel.stamp || tags[tags.length - 1] != kernel.stamp) {
      throw new IllegalStateException(handle.name() + " did not return the particles");
    }
    if (kernel.overflows[0] != 0) {
      throw new IllegalStateException(
          "More than " + kernel.mostJumpers + " particles jumped at once");
    }
  }

  @Override
  public void close() {
    synchronized (AparapiDevices.LOCK) {
      kernel.dispose();
    }
  }

  /** The list belongs to the kernel's class, and by default ends in Aparapi's thread pool. */
  @SuppressWarnings("NonApiType")
  private void allowOnlyThisDevice() {
    LinkedHashSet<Device> only = new LinkedHashSet<>(List.of(device));
    KernelManager.instance().setPreferredDevices(kernel, only);
  }
}
