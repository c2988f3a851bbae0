package org.topoflock.internal.legacy;

import com.aparapi.device.OpenCLDevice;
import com.aparapi.internal.opencl.OpenCLPlatform;
import java.util.logging.Level;
import java.util.logging.Logger;
import org.topoflock.internal.opencl.OpenClDevice;

/**
 * Aparapi's own view of a device, and the lock that every call into its native library must hold.
 */
final class AparapiDevices {
  /** Aparapi's listing, kernel creation and disposal are not thread-safe. */
  static final Object LOCK = new Object();

  /** A field, because the level of a logger is lost when the logger is collected. */
  private static final Logger APARAPI_LOG = Logger.getLogger(com.aparapi.Config.getLoggerName());

  private AparapiDevices() {}

  static OpenCLDevice of(OpenClDevice device) {
    synchronized (LOCK) {
      Level level = APARAPI_LOG.getLevel();
      APARAPI_LOG.setLevel(Level.OFF);
      try {
        return new OpenCLPlatform()
            .getOpenCLPlatforms().stream()
                .flatMap(platform -> platform.getOpenCLDevices().stream())
                .filter(each -> each.getDeviceId() == device.id())
                .findFirst()
                .orElseThrow(
                    () ->
                        new IllegalStateException(
                            "The legacy arithmetic needs Aparapi's native library, which does not find "
                                + device.name()));
      } finally {
        APARAPI_LOG.setLevel(level);
      }
    }
  }
}
