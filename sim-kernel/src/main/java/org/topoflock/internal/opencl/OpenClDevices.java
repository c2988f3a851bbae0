package org.topoflock.internal.opencl;

import static org.lwjgl.opencl.CL10.CL_DEVICE_EXTENSIONS;
import static org.lwjgl.opencl.CL10.CL_DEVICE_GLOBAL_MEM_SIZE;
import static org.lwjgl.opencl.CL10.CL_DEVICE_MAX_COMPUTE_UNITS;
import static org.lwjgl.opencl.CL10.CL_DEVICE_MAX_MEM_ALLOC_SIZE;
import static org.lwjgl.opencl.CL10.CL_DEVICE_NAME;
import static org.lwjgl.opencl.CL10.CL_DEVICE_TYPE;
import static org.lwjgl.opencl.CL10.CL_DEVICE_TYPE_ALL;
import static org.lwjgl.opencl.CL10.CL_DEVICE_TYPE_CPU;
import static org.lwjgl.opencl.CL10.CL_DEVICE_TYPE_DEFAULT;
import static org.lwjgl.opencl.CL10.CL_DEVICE_TYPE_GPU;
import static org.lwjgl.opencl.CL10.CL_DEVICE_VENDOR_ID;
import static org.lwjgl.opencl.CL10.CL_DRIVER_VERSION;
import static org.lwjgl.opencl.CL10.CL_PLATFORM_NAME;
import static org.lwjgl.opencl.CL10.CL_SUCCESS;
import static org.lwjgl.opencl.CL10.clGetDeviceIDs;
import static org.lwjgl.opencl.CL10.clGetDeviceInfo;
import static org.lwjgl.opencl.CL10.clGetPlatformIDs;
import static org.lwjgl.opencl.CL10.clGetPlatformInfo;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.IntBuffer;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Objects;
import java.util.UUID;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import org.jspecify.annotations.Nullable;
import org.lwjgl.BufferUtils;
import org.lwjgl.PointerBuffer;

/** Finds this machine's OpenCL devices. */
public final class OpenClDevices {
  // Queries from extensions: two of Khronos's, and the vendors' older ones for the PCI address.
  private static final int UUID = 0x106A;
  private static final int PCI_BUS_INFO = 0x410F;
  private static final int NVIDIA_BUS = 0x4008;
  private static final int NVIDIA_SLOT = 0x4009;
  private static final int NVIDIA_DOMAIN = 0x400A;
  private static final int AMD_TOPOLOGY = 0x4037;

  /**
   * What the drivers show.
   *
   * @param trouble why OpenCL could not be asked, and otherwise empty
   */
  public record Listing(List<OpenClDevice> devices, String trouble) {}

  private static @Nullable Listing listing;

  private OpenClDevices() {}

  /** The devices that this process may use, in the drivers' order, and each GPU once. */
  public static synchronized Listing list() {
    if (listing == null) {
      FutureTask<List<OpenClDevice>> asking = new FutureTask<>(OpenClDevices::askDrivers);
      Thread thread = new Thread(asking, "opencl-listing");
      thread.setDaemon(true);
      thread.start();
      try {
        listing =
            Watchdog.await(asking, () -> 0, Watchdog.patience())
                .map(all -> new Listing(VisibleGpus.among(all, System.getenv()), ""))
                .orElse(new Listing(List.of(), "a driver did not answer"));
      } catch (ExecutionException e) {
        Throwable cause = Objects.requireNonNullElse(e.getCause(), e);
        listing =
            new Listing(
                List.of(), Objects.requireNonNullElse(cause.getMessage(), cause.toString()));
      }
    }
    return listing;
  }

  private static List<OpenClDevice> askDrivers() throws IOException {
    Driver.load();
    return Driver.guarded(OpenClDevices::describeAll);
  }

  private static List<OpenClDevice> describeAll() {
    List<OpenClDevice> devices = new ArrayList<>();
    for (long platform : ids((found, count) -> clGetPlatformIDs(found, count))) {
      for (long id :
          ids((found, count) -> clGetDeviceIDs(platform, CL_DEVICE_TYPE_ALL, found, count))) {
        devices.add(describe(platform, id));
      }
    }
    return devices;
  }

  @FunctionalInterface
  private interface IdQuery {
    int ask(@Nullable PointerBuffer found, IntBuffer count);
  }

  /** OpenCL reports an empty list as an error. */
  private static long[] ids(IdQuery query) {
    IntBuffer count = BufferUtils.createIntBuffer(1);
    if (query.ask(null, count) != CL_SUCCESS || count.get(0) == 0) {
      return new long[0];
    }
    PointerBuffer found = PointerBuffer.allocateDirect(count.get(0));
    long[] ids = new long[query.ask(found, count) == CL_SUCCESS ? count.get(0) : 0];
    found.get(ids);
    return ids;
  }

  private static OpenClDevice describe(long platform, long id) {
    String platformName =
        Driver.text((value, size) -> clGetPlatformInfo(platform, CL_PLATFORM_NAME, value, size));
    long type = info(id, CL_DEVICE_TYPE).getLong() & ~CL_DEVICE_TYPE_DEFAULT;
    OpenClDevice.Kind kind =
        type == CL_DEVICE_TYPE_GPU
            ? OpenClDevice.Kind.GPU
            : type == CL_DEVICE_TYPE_CPU ? OpenClDevice.Kind.CPU : OpenClDevice.Kind.OTHER;
    String extensions = Driver.text(query(id, CL_DEVICE_EXTENSIONS));
    return new OpenClDevice(
        platform,
        id,
        Driver.text(query(id, CL_DEVICE_NAME)) + " (" + platformName + ")",
        Driver.text(query(id, CL_DRIVER_VERSION)),
        kind,
        info(id, CL_DEVICE_VENDOR_ID).getInt(),
        extensions.contains("cl_khr_device_uuid") ? uuid(info(id, UUID)) : "",
        pciAddress(id, extensions),
        info(id, CL_DEVICE_MAX_COMPUTE_UNITS).getInt(),
        info(id, CL_DEVICE_GLOBAL_MEM_SIZE).getLong(),
        info(id, CL_DEVICE_MAX_MEM_ALLOC_SIZE).getLong());
  }

  private static String uuid(ByteBuffer answer) {
    byte[] bytes = new byte[answer.remaining()];
    answer.get(bytes);
    return HexFormat.of().formatHex(bytes).replaceFirst("^0+$", "");
  }

  /** As domain:bus:device. */
  private static String pciAddress(long id, String extensions) {
    if (extensions.contains("cl_khr_pci_bus_info")) {
      ByteBuffer pci = info(id, PCI_BUS_INFO);
      return pci.limit() < 12 ? "" : pci.getInt(0) + ":" + pci.getInt(4) + ":" + pci.getInt(8);
    }
    if (extensions.contains("cl_nv_device_attribute_query")) {
      return intOr0(id, NVIDIA_DOMAIN)
          + ":"
          + intOr0(id, NVIDIA_BUS)
          + ":"
          + (intOr0(id, NVIDIA_SLOT) >> 3);
    }
    if (extensions.contains("cl_amd_device_attribute_query")) {
      ByteBuffer pci = info(id, AMD_TOPOLOGY);
      return pci.limit() < 24 ? "" : "0:" + Byte.toUnsignedInt(pci.get(21)) + ":" + pci.get(22);
    }
    return "";
  }

  private static int intOr0(long id, int name) {
    ByteBuffer answer = info(id, name);
    return answer.hasRemaining() ? answer.getInt() : 0;
  }

  private static ByteBuffer info(long id, int name) {
    return Driver.bytes(query(id, name));
  }

  private static Driver.Query query(long id, int name) {
    return (value, size) -> clGetDeviceInfo(id, name, value, size);
  }
}
