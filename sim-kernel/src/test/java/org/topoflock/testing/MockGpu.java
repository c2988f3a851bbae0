package org.topoflock.testing;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.lang.management.ManagementFactory;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.assertj.core.util.Throwables;

/** PoCL posing as a GPU that fails on demand, through the layer in {@code mock_gpu.c}. */
public final class MockGpu {
  private static final String FAULTS = "MOCK_FAULTS";
  private static final String PASSED = "The scenario passed.";

  private MockGpu() {}

  /** The environment of a child process that sees one GPU of 108 compute units and 8 GiB. */
  public static Map<String, String> environment(Path folder)
      throws IOException, InterruptedException {
    Path pocl = Path.of("/etc/OpenCL/vendors/pocl.icd");
    Tools.require(Files.exists(pocl), "pocl-opencl-icd");
    Tools.require(Files.exists(Path.of("/usr/include/CL/cl_layer.h")), "opencl-c-headers");
    Path source = folder.resolve("mock_gpu.c");
    try (InputStream in = Objects.requireNonNull(MockGpu.class.getResourceAsStream("mock_gpu.c"))) {
      Files.copy(in, source);
    }
    String layer = folder.resolve("mock_gpu.so").toString();
    Tools.output("gcc", "-shared", "-fPIC", "-Wall", "-Werror", "-o", layer, source.toString());
    return new HashMap<>(
        Map.of(
            "OPENCL_LAYERS",
            layer,
            "OCL_ICD_VENDORS",
            pocl.toString(),
            "MOCK_UNITS",
            "108",
            "MOCK_MEGABYTES",
            "8192",
            "MOCK_VENDOR",
            "0",
            FAULTS,
            Files.createDirectory(folder.resolve("faults")).toString()));
  }

  /** The environment of a child process that sees so many such GPUs, and no other device. */
  public static Map<String, String> environment(Path folder, int gpus)
      throws IOException, InterruptedException {
    Map<String, String> environment = environment(folder);
    environment.put("POCL_DEVICES", "pthread ".repeat(gpus).strip());
    return environment;
  }

  /** The file that brings a fault about in a child with this environment. */
  public static Path fault(Map<String, String> environment, String name) {
    return Path.of(environment.get(FAULTS), name);
  }

  /** Starts a fault, from within the child. */
  public static void inject(String name) {
    try {
      Files.writeString(fault(System.getenv(), name), "");
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** How many buffers were still pinned when the child last freed one; -1 for a moment then. */
  public static int pinnedBuffers() {
    try {
      String count = Files.readString(fault(System.getenv(), "pinned"));
      return count.isEmpty() ? -1 : Integer.parseInt(count);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  public static void mend(String name) throws IOException {
    Files.delete(fault(System.getenv(), name));
  }

  /**
   * Calls a class's static {@code play(Path)} in a child with an environment, and fails unless it
   * comes to its end.
   */
  public static void assertPasses(Class<?> scenario, Path folder, Map<String, String> environment)
      throws IOException, InterruptedException {
    // A scenario may start Spark, and so needs this JVM's open packages and gains by its tuning.
    Stream<String> options =
        ManagementFactory.getRuntimeMXBean().getInputArguments().stream()
            .filter(option -> option.startsWith("--add-opens") || option.startsWith("-XX:"));
    String[] arguments =
        Stream.concat(
                options, Stream.of(MockGpu.class.getName(), scenario.getName(), folder.toString()))
            .toArray(String[]::new);
    assertThat(ChildJvm.output(folder, List.of(), environment, arguments)).contains(PASSED);
  }

  /** Exits itself, since a scenario may leave Spark's threads running. */
  public static void main(String[] arguments) throws ReflectiveOperationException {
    try {
      Method play = Class.forName(arguments[0]).getDeclaredMethod("play", Path.class);
      play.setAccessible(true);
      play.invoke(null, Path.of(arguments[1]));
      System.out.println(PASSED);
    } catch (InvocationTargetException e) {
      System.out.println(Throwables.getStackTrace(e.getCause()));
    } finally {
      System.exit(0);
    }
  }
}
