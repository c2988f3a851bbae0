package org.topoflock.internal.opencl;

import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.UUID;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Leaves out the GPUs that a scheduler has kept from this process, and those that are shown twice.
 */
final class VisibleGpus {
  static final int NVIDIA = 0x10DE;
  static final int AMD = 0x1002;

  /**
   * A vendor's lists in the order in which they apply, each by its names, of which the first that
   * is set counts. HIP numbers the GPUs that ROCR has left.
   */
  private static final Map<Integer, List<List<String>>> VARIABLES =
      Map.of(
          NVIDIA,
          List.of(List.of("CUDA_VISIBLE_DEVICES")),
          AMD,
          List.of(
              List.of("ROCR_VISIBLE_DEVICES"),
              List.of("GPU_DEVICE_ORDINAL", "HIP_VISIBLE_DEVICES", "CUDA_VISIBLE_DEVICES")));

  private static final Pattern INDEX = Pattern.compile("\\d{1,6}");

  /** A UUID or its start, as in GPU-8932f937, MIG-4ad2…, and the older MIG-GPU-8932…/1/0. */
  private static final Pattern UUID =
      Pattern.compile("(?:MIG-GPU|MIG|GPU)-(\\p{XDigit}[\\p{XDigit}-]*)(?:/\\d+/\\d+)?");

  private VisibleGpus() {}

  static List<OpenClDevice> among(List<OpenClDevice> all, Map<String, String> environment) {
    // The variables number one vendor's GPUs on one platform.
    Map<List<Long>, List<OpenClDevice>> groups = new LinkedHashMap<>();
    all.stream()
        .filter(device -> device.kind() == OpenClDevice.Kind.GPU)
        // Of two drivers for one GPU, the vendor's own is taken before Mesa's.
        .sorted(Comparator.comparing(gpu -> gpu.name().matches(".*\\((rusticl|Clover)\\)")))
        .forEach(
            gpu ->
                groups
                    .computeIfAbsent(
                        List.of(gpu.platformId(), (long) gpu.vendorId()), key -> new ArrayList<>())
                    .add(gpu));
    List<OpenClDevice> kept = new ArrayList<>();
    for (List<OpenClDevice> group : groups.values()) {
      int vendor = group.get(0).vendorId();
      List<String> lists =
          VARIABLES.getOrDefault(vendor, List.of()).stream()
              .flatMap(
                  names -> names.stream().map(environment::get).filter(Objects::nonNull).limit(1))
              .toList();
      // A second platform may number the cards differently, and so offer another job's.
      if (!lists.isEmpty() && kept.stream().anyMatch(other -> other.vendorId() == vendor)) {
        continue;
      }
      List<OpenClDevice> allowed = group;
      for (String list : lists) {
        allowed = named(allowed, list);
      }
      kept.addAll(
          allowed.stream()
              .filter(gpu -> kept.stream().noneMatch(other -> areOne(gpu, other)))
              .toList());
    }
    return all.stream()
        .filter(device -> device.kind() != OpenClDevice.Kind.GPU || kept.contains(device))
        .toList();
  }

  /** As in CUDA, the list ends at its first invalid entry, so "" and "-1" name no GPU. */
  private static List<OpenClDevice> named(List<OpenClDevice> gpus, String value) {
    List<String> entries =
        Arrays.stream(value.split(",", -1))
            .map(String::strip)
            .takeWhile(entry -> INDEX.matcher(entry).matches() || UUID.matcher(entry).matches())
            .toList();
    // The driver or a control group has applied the list already, and numbered what is left anew.
    if (gpus.size() <= entries.size()) {
      return gpus;
    }
    return gpus.stream()
        .filter(gpu -> entries.stream().anyMatch(entry -> names(entry, gpu, gpus.indexOf(gpu))))
        .toList();
  }

  private static boolean names(String entry, OpenClDevice gpu, int index) {
    Matcher uuid = UUID.matcher(entry);
    if (!uuid.matches()) {
      return Integer.parseInt(entry) == index;
    }
    String digits = uuid.group(1).replace("-", "").toLowerCase(Locale.ROOT);
    // AMD's UUID is the 16 digits of the GPU's name, as text.
    return gpu.uuid().startsWith(digits)
        || gpu.uuid().equals(HexFormat.of().formatHex(digits.getBytes(StandardCharsets.US_ASCII)));
  }

  /**
   * Whether two platforms show the same GPU. Drivers can make up different UUIDs for one card, so
   * only the PCI address tells two of a vendor's apart.
   */
  private static boolean areOne(OpenClDevice a, OpenClDevice b) {
    boolean located = !a.pciAddress().isEmpty() && !b.pciAddress().isEmpty();
    return a.vendorId() == b.vendorId() && (!located || a.pciAddress().equals(b.pciAddress()));
  }
}
