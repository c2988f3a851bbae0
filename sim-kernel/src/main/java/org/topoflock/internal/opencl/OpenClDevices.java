package org.topoflock.internal.opencl;

import com.aparapi.device.Device;
import com.aparapi.device.OpenCLDevice;
import com.aparapi.internal.opencl.OpenCLPlatform;
import java.util.List;
import java.util.logging.Level;
import java.util.logging.Logger;

/** The OpenCL devices of this machine, and the lock that every call into Aparapi must hold. */
public final class OpenClDevices {
  /** Aparapi's listing, kernel creation and disposal are not thread-safe. */
  public static final Object LOCK = new Object();

  /** A field, because the level of a logger is lost when the logger is collected. */
  private static final Logger APARAPI_LOG = Logger.getLogger(com.aparapi.Config.getLoggerName());

  private OpenClDevices() {}

  /** A device, by a handle that spares other packages Aparapi's types. */
  public static final class Handle {
    public final OpenCLDevice device;

    private Handle(OpenCLDevice device) {
      this.device = device;
    }

    public String name() {
      return device.getName().strip() + " (" + device.getOpenCLPlatform().getName().strip() + ")";
    }

    public boolean isCpu() {
      return device.getType() == Device.TYPE.CPU;
    }

    public boolean isGpu() {
      // A simulator claims every type at once, which Aparapi reports as unknown.
      return device.getType() == Device.TYPE.GPU;
    }

    public long memoryBytes() {
      return device.getGlobalMemSize();
    }
  }

  /** Every device, platform by platform, in the drivers' own order. */
  public static List<Handle> list() {
    synchronized (LOCK) {
      // Having no OpenCL is ordinary, and the caller explains it where it matters.
      Level level = APARAPI_LOG.getLevel();
      APARAPI_LOG.setLevel(Level.OFF);
      try {
        return new OpenCLPlatform()
            .getOpenCLPlatforms().stream()
                .flatMap(platform -> platform.getOpenCLDevices().stream())
                .map(Handle::new)
                .toList();
      } finally {
        APARAPI_LOG.setLevel(level);
      }
    }
  }
}
