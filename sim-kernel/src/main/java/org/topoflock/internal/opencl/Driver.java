package org.topoflock.internal.opencl;

import static org.lwjgl.opencl.CL10.CL_SUCCESS;

import java.io.File;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.Objects;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.lwjgl.PointerBuffer;
import org.lwjgl.opencl.CL;
import org.lwjgl.opencl.CL10;
import org.lwjgl.opencl.CL11;
import org.lwjgl.opencl.CL12;
import org.lwjgl.system.APIUtil;
import org.lwjgl.system.Configuration;
import org.lwjgl.system.Library;
import org.lwjgl.system.Platform;

/** Loads the OpenCL library, and reads its answers. */
final class Driver {
  /** One of OpenCL's queries, which gives the size of its answer or else the answer. */
  @FunctionalInterface
  interface Query {
    int ask(@Nullable ByteBuffer value, @Nullable PointerBuffer size);
  }

  private static volatile @Nullable SignalHandlers signalHandlers;

  private Driver() {}

  /**
   * @throws LinkageError if there is no OpenCL, or LWJGL's own library cannot be loaded
   */
  static void load() throws IOException {
    // Having no OpenCL is ordinary, and the caller explains it where it matters.
    if (!Configuration.DEBUG.get(false)) {
      Configuration.DEBUG_STREAM.set(
          new PrintStream(OutputStream.nullOutputStream(), false, StandardCharsets.UTF_8));
    }
    // The name without a version belongs to the developers' package, which few nodes have.
    if (Platform.get() == Platform.LINUX) {
      Configuration.OPENCL_LIBRARY_NAME.set(
          Configuration.OPENCL_LIBRARY_NAME.get("libOpenCL.so.1"));
    }
    // LWJGL's own choice is a fixed name in the temporary folder, which another user could take.
    Path folder = Files.createTempDirectory("topoflock-lwjgl");
    try {
      Configuration.SHARED_LIBRARY_EXTRACT_PATH.set(folder.toString());
      loadLwjgl();
      signalHandlers = new SignalHandlers();
      guarded(CL::getICD);
    } finally {
      try (Stream<Path> files = Files.walk(folder)) {
        // Windows keeps a loaded library, which is then left behind.
        files.sorted(Comparator.reverseOrder()).map(Path::toFile).forEach(File::delete);
      }
    }
  }

  private static void loadLwjgl() {
    try {
      Library.initialize();
    } catch (LinkageError e) {
      throw new LinkageError(
          "the binding to OpenCL needs glibc 2.28 or later, as in RHEL 8 and Debian 10, and a"
              + " temporary folder (java.io.tmpdir) that may hold executables: "
              + e.getMessage(),
          e);
    }
  }

  /** For a call that may start a driver or its compiler. */
  static <T> T guarded(Supplier<T> call) {
    return Objects.requireNonNull(signalHandlers, "OpenCL is not loaded").keptDuring(call);
  }

  /** Empty where the driver does not know the question. */
  static ByteBuffer bytes(Query query) {
    PointerBuffer size = PointerBuffer.allocateDirect(1);
    boolean known = query.ask(null, size) == CL_SUCCESS;
    ByteBuffer value =
        ByteBuffer.allocateDirect(known ? (int) size.get(0) : 0).order(ByteOrder.nativeOrder());
    return value.hasRemaining() && query.ask(value, null) == CL_SUCCESS ? value : value.limit(0);
  }

  static String text(Query query) {
    return StandardCharsets.UTF_8.decode(bytes(query)).toString().replace("\0", "").strip();
  }

  static String errorName(int code) {
    return APIUtil.apiClassTokens(
            (field, value) -> !field.getName().matches("CL_BUILD_(NONE|ERROR|IN_PROGRESS)"),
            null,
            CL10.class,
            CL11.class,
            CL12.class)
        .getOrDefault(code, "OpenCL error " + code);
  }
}
