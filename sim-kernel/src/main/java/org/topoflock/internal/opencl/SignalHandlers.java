package org.topoflock.internal.opencl;

import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Supplier;
import org.lwjgl.BufferUtils;
import org.lwjgl.system.JNI;
import org.lwjgl.system.MemoryUtil;
import org.lwjgl.system.Platform;
import org.lwjgl.system.linux.DynamicLinkLoader;

/**
 * Keeps the JVM's signal handlers in place. The JVM stops its threads by segmentation faults, and
 * LLVM, which most drivers contain, installs a handler under which two at once end the process.
 * LLVM does not notice when its handlers are taken out, and so does not install them again.
 */
final class SignalHandlers {
  private static final int LAST_SIGNAL = 31;

  /** More than any C library's {@code struct sigaction}, which begins with the handler. */
  private static final int ACTION_BYTES = 256;

  private static final long DEFAULT_HANDLER = 0;
  private static final long WATCH_NANOS = 200_000;

  private final long sigaction;
  private final Map<Integer, ByteBuffer> original = new HashMap<>();

  /** Notes the present handlers. Only on Linux do drivers replace them. */
  SignalHandlers() {
    if (Platform.get() != Platform.LINUX) {
      sigaction = 0;
      return;
    }
    long process = DynamicLinkLoader.dlopen((ByteBuffer) null, DynamicLinkLoader.RTLD_LAZY);
    sigaction = DynamicLinkLoader.dlsym(process, "sigaction");
    for (int signal = 1; signal <= LAST_SIGNAL; signal++) {
      ByteBuffer action = BufferUtils.createByteBuffer(ACTION_BYTES);
      if (handler(signal, action) != DEFAULT_HANDLER) {
        original.put(signal, action);
      }
    }
  }

  /** A call may take seconds, so the handlers are also put back while it lasts. */
  <T> T keptDuring(Supplier<T> driverCall) {
    AtomicBoolean ended = new AtomicBoolean();
    Thread watcher =
        new Thread(
            () -> {
              ByteBuffer scratch = BufferUtils.createByteBuffer(ACTION_BYTES);
              while (!ended.get()) {
                restore(scratch);
                LockSupport.parkNanos(WATCH_NANOS);
              }
            },
            "opencl-signals");
    watcher.setDaemon(true);
    watcher.start();
    try {
      return driverCall.get();
    } finally {
      ended.set(true);
      restore(BufferUtils.createByteBuffer(ACTION_BYTES));
    }
  }

  private void restore(ByteBuffer scratch) {
    original.forEach(
        (signal, action) -> {
          if (handler(signal, scratch) != action.getLong(0)) {
            JNI.invokePPI(signal, MemoryUtil.memAddress(action), MemoryUtil.NULL, sigaction);
          }
        });
  }

  private long handler(int signal, ByteBuffer action) {
    JNI.invokePPI(signal, MemoryUtil.NULL, MemoryUtil.memAddress(action), sigaction);
    return action.getLong(0);
  }
}
