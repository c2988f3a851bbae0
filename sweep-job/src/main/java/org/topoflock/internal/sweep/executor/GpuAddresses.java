package org.topoflock.internal.sweep.executor;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.topoflock.simulation.Device;
import org.topoflock.simulation.DeviceChoice;
import org.topoflock.simulation.EngineKind;

/** Translates between Spark's GPU addresses and OpenCL devices. */
public final class GpuAddresses {
  /**
   * Prefix of our own addresses, which index {@link DeviceChoice#preferredNumbers} regardless of
   * CUDA_VISIBLE_DEVICES.
   */
  private static final String OWN = "opencl:";

  private GpuAddresses() {}

  /** The addresses of this machine's GPUs, as {@link #numberOf} understands them. */
  public static List<String> ofThisMachine() {
    return IntStream.range(0, DeviceChoice.preferredNumbers().size())
        .mapToObj(index -> OWN + index)
        .toList();
  }

  /** The number, in {@link Device#openCl}, of the device at an address. */
  static int numberOf(String address, EngineKind engine) {
    List<Integer> devices = DeviceChoice.preferredNumbers();
    String visible =
        Stream.of("CUDA_VISIBLE_DEVICES", "ROCR_VISIBLE_DEVICES")
            .map(System::getenv)
            .filter(Objects::nonNull)
            .findFirst()
            .orElse("");
    OptionalInt index = indexOf(address, devices.size(), visible);
    if (index.isEmpty()) {
      throw new SweepException(
          "Spark assigned the GPU '"
              + address
              + "', which is none of the executor's "
              + devices.size()
              + " OpenCL devices. Install the OpenCL driver there, and use discover-gpus.sh.");
    }
    int number = devices.get(index.getAsInt());
    Device device = Device.openCl().get(number);
    if (engine == EngineKind.AUTO && !device.isGpu()) {
      throw new SweepException(
          "Spark assigned a GPU, but the executor's OpenCL shows only "
              + device.name()
              + ". Install the GPU's OpenCL driver, or pass --engine opencl to use that device.");
    }
    return number;
  }

  /**
   * The index, among the OpenCL devices, of the one that a Spark address refers to.
   *
   * @param visible the comma-separated addresses to which a scheduler has confined the process
   */
  static OptionalInt indexOf(String address, int devices, String visible) {
    List<String> confined = Arrays.stream(visible.split(",", -1)).map(String::strip).toList();
    int index;
    if (address.startsWith(OWN)) {
      index = numberIn(address.substring(OWN.length()));
    } else if (devices == 1) {
      // A container that is shown only its own GPU still gets the host's address for it.
      index = 0;
    } else if (!visible.isBlank() && confined.size() == devices && confined.contains(address)) {
      index = confined.indexOf(address);
    } else {
      index = numberIn(address);
    }
    return index >= 0 && index < devices ? OptionalInt.of(index) : OptionalInt.empty();
  }

  private static int numberIn(String text) {
    return text.matches("\\d{1,6}") ? Integer.parseInt(text) : -1;
  }
}
