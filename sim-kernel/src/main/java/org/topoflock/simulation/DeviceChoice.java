package org.topoflock.simulation;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.topoflock.internal.devices.Backend;
import org.topoflock.internal.opencl.OpenClDevices;

/**
 * What {@code --engine} and {@code --device} ask for, and the one place that picks devices for it.
 *
 * @param numbers places in {@link Device#openCl}; empty to let the engine choose
 * @param faults by its number, what is wrong with each device that has failed its check here
 * @param reason why this engine, in words that can follow "because"
 */
public record DeviceChoice(
    EngineKind engine, List<Integer> numbers, Map<Integer, String> faults, String reason)
    implements Serializable {
  /** The number of the device that stands for the cores. */
  public static final int CORES = -1;

  static final String ASKED = "it was asked for";

  /** For runs at N = ∞, whose solvers compute on the cores in double precision. */
  public static final DeviceChoice WITHOUT_PARTICLES =
      new DeviceChoice(
          EngineKind.REFERENCE, List.of(), Map.of(), "the other engines are for particles");

  /** A device to use. */
  public record Chosen(int number, Device device) {
    @Override
    public String toString() {
      return (number == CORES
              ? device.toString()
              : "opencl on device " + number + ", " + describe(device))
          + ", because "
          + device.reason();
    }
  }

  /** The OpenCL devices that could be used, and why, in words that can follow "because". */
  public record Offer(List<Integer> numbers, String reason) {}

  /**
   * What a choice comes to on this machine.
   *
   * @param chosen the cores first, if they are used
   * @param faults by its number, what is wrong with each device that failed its check
   */
  public record Selection(List<Chosen> chosen, Map<Integer, String> faults) {
    /** A warning for each fault. */
    public List<String> leftOut() {
      return faults.entrySet().stream()
          .map(
              fault ->
                  (fault.getKey() == CORES
                          ? "the cores are"
                          : "OpenCL device " + fault.getKey() + " is")
                      + " left out: "
                      + fault.getValue())
          .toList();
    }
  }

  public DeviceChoice {
    numbers = numbers.stream().distinct().toList();
    faults = Map.copyOf(faults);
  }

  public DeviceChoice(EngineKind engine, List<Integer> numbers) {
    this(engine, numbers, Map.of(), ASKED);
  }

  public static DeviceChoice of(EngineKind engine) {
    return new DeviceChoice(engine, List.of());
  }

  /** A device's name, with its driver's version if it has one. */
  public static String describe(Device device) {
    return device.name() + (device.driver().isEmpty() ? "" : ", driver " + device.driver());
  }

  public boolean allowsOpenCl() {
    return engine == EngineKind.AUTO || engine == EngineKind.OPENCL;
  }

  /**
   * All that a sweep should use on this machine.
   *
   * @throws DeviceUnavailableException if that is nothing, or not all that was asked for by number
   */
  public Selection select() {
    return selectAmong(offer());
  }

  /**
   * The device for one run. Auto takes the first GPU on offer that passes its check, and so spares
   * the others theirs.
   *
   * @throws DeviceUnavailableException if the engine cannot run here
   */
  public Device single() {
    Offer offer = offer();
    if (engine == EngineKind.OPENCL || !numbers.isEmpty()) {
      return numbered(offer.numbers.get(0));
    }
    List<String> why = new ArrayList<>();
    for (int number : offer.numbers) {
      Optional<String> fault = faultOf(number);
      if (fault.isEmpty()) {
        why.add(0, offer.reason);
        return numbered(number).because(String.join(", and ", why));
      }
      why.add(fault.get());
    }
    return cores(why.isEmpty() ? offer.reason : String.join(", and ", why));
  }

  /** What this choice asks for where no scheduler assigns devices. Nothing is checked yet. */
  public Offer offer() {
    if (!allowsOpenCl() || !numbers.isEmpty()) {
      return new Offer(numbers, reason);
    }
    List<Integer> preferred = preferredNumbers();
    if (preferred.stream().anyMatch(number -> numbered(number).isGpu())) {
      return new Offer(preferred, "it is a GPU");
    }
    return engine == EngineKind.OPENCL
        ? new Offer(List.of(0), "OpenCL shows no GPU")
        : new Offer(List.of(), "OpenCL shows no GPU" + trouble());
  }

  /** What all the processes of a machine call a device, though each may number it otherwise. */
  public static String idOf(int number) {
    numbered(number);
    String identity = OpenClDevices.list().devices().get(number).identity();
    return identity.isEmpty() ? "device " + number : identity;
  }

  /** The numbers of the GPUs, or on a machine without one, of whatever OpenCL offers. */
  public static List<Integer> preferredNumbers() {
    List<Device> all = Device.openCl();
    boolean hasGpu = all.stream().anyMatch(Device::isGpu);
    return IntStream.range(0, all.size())
        .filter(number -> !hasGpu || all.get(number).isGpu())
        .boxed()
        .toList();
  }

  /** This choice, knowing the faults of the offered devices. It checks no device a second time. */
  public DeviceChoice checked(Offer offer) {
    Map<Integer, String> found = new TreeMap<>(faults);
    for (int number : offer.numbers) {
      faultOf(number).ifPresent(fault -> found.put(number, fault));
    }
    return new DeviceChoice(engine, numbers, found, reason);
  }

  /** As {@link #select}, but with only these OpenCL devices on offer. */
  public Selection selectAmong(Offer offer) {
    List<Integer> offered = offer.numbers;
    Map<Integer, String> leftOut = new TreeMap<>(checked(offer).faults);
    boolean nothingLeft = engine == EngineKind.OPENCL && leftOut.keySet().containsAll(offered);
    List<Chosen> chosen = new ArrayList<>();
    for (int number : offered) {
      String fault = leftOut.get(number);
      if (fault == null) {
        chosen.add(new Chosen(number, numbered(number).because(offer.reason)));
      } else if (nothingLeft || numbers.contains(number)) {
        throw new DeviceUnavailableException(fault);
      }
    }
    if (engine != EngineKind.OPENCL) {
      try {
        String why = offered.isEmpty() ? offer.reason : "auto also uses the cores";
        chosen.add(0, new Chosen(CORES, cores(why)));
      } catch (DeviceUnavailableException e) {
        if (chosen.isEmpty()) {
          throw e;
        }
        leftOut.put(CORES, String.valueOf(e.getMessage()));
      }
    }
    return new Selection(chosen, leftOut);
  }

  /** The device with a number in {@code topoflock devices}. */
  public static Device numbered(int number) {
    List<Device> all = Device.openCl();
    if (all.isEmpty()) {
      throw new DeviceUnavailableException(
          "The opencl engine found no OpenCL device"
              + trouble()
              + ". Install your GPU's OpenCL driver and the loader (Debian, Ubuntu:"
              + " ocl-icd-libopencl1), or pocl-opencl-icd to run on the CPU. The simd engine needs none of these.");
    }
    if (number >= all.size()) {
      throw new DeviceUnavailableException(
          "There is no OpenCL device "
              + number
              + ": 'topoflock devices' lists "
              + (all.size() == 1 ? "only device 0" : "0 to " + (all.size() - 1)));
    }
    return all.get(number);
  }

  private Optional<String> faultOf(int number) {
    Device device = numbered(number);
    try {
      if (!faults.containsKey(number)) {
        device.check();
      }
      return Optional.ofNullable(faults.get(number));
    } catch (DeviceUnavailableException e) {
      return Optional.of(String.valueOf(e.getMessage()));
    }
  }

  private Device cores(String reason) {
    if (engine == EngineKind.REFERENCE) {
      return new Device(engine, Backend.reference(), reason);
    }
    Optional<String> obstacle = Backend.whyNoSimd();
    if (obstacle.isPresent()) {
      throw new DeviceUnavailableException(obstacle.get());
    }
    return new Device(EngineKind.SIMD, Backend.simd(), reason);
  }

  private static String trouble() {
    String trouble = OpenClDevices.list().trouble();
    return trouble.isEmpty() ? "" : " (" + trouble + ")";
  }
}
