package org.topoflock.internal.sweep.task;

import java.io.Serializable;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.IntSupplier;
import org.apache.spark.TaskContext;
import org.apache.spark.resource.ResourceInformation;
import org.topoflock.internal.devices.DeviceChoice;
import org.topoflock.internal.sweep.pool.DevicePool;
import org.topoflock.model.Parameters;
import org.topoflock.simulation.Device;

/** The cores and OpenCL devices on which this JVM computes one sweep. */
public final class ExecutorDevices {
  private static final Map<String, ExecutorDevices> BY_SWEEP = new ConcurrentHashMap<>();

  /** What the driver tells the user. */
  public record Description(List<String> used, List<String> leftOut, boolean hasOpenCl)
      implements Serializable {}

  final DevicePool<Device> pool = new DevicePool<>(System::nanoTime);

  private final Map<Integer, DeviceChoice.Chosen> chosen = new TreeMap<>();
  private final Set<String> leftOut = new LinkedHashSet<>();

  /** The lists of GPUs that tasks have come with. An empty one means that Spark schedules none. */
  private final Set<List<String>> offers = new HashSet<>();

  private ExecutorDevices() {}

  /**
   * The devices of a sweep, which from now on include the GPUs that Spark gave this task.
   *
   * @throws DeviceUnavailableException if what was asked for cannot run here
   */
  static ExecutorDevices of(
      String sweepId, DeviceChoice choice, TaskContext task, IntSupplier cores) {
    ExecutorDevices devices = BY_SWEEP.computeIfAbsent(sweepId, id -> new ExecutorDevices());
    ResourceInformation gpus = task.resourcesJMap().get(GpuAddresses.RESOURCE);
    devices.add(
        choice,
        gpus == null || !choice.allowsOpenCl() ? List.of() : List.of(gpus.addresses()),
        cores);
    return devices;
  }

  public synchronized Description describe() {
    return new Description(
        chosen.values().stream().map(Object::toString).toList(),
        List.copyOf(leftOut),
        chosen.keySet().stream().anyMatch(number -> number != DeviceChoice.CORES));
  }

  public int runsAtOnce(Parameters run) {
    return pool.runsAtOnce(run);
  }

  private synchronized void add(DeviceChoice choice, List<String> addresses, IntSupplier cores) {
    if (offers.contains(addresses)) {
      return;
    }
    if (!addresses.isEmpty() && !choice.numbers().isEmpty()) {
      throw new SweepException("Spark assigns the GPUs here, so --device cannot choose them too.");
    }
    DeviceChoice.Selection selection =
        addresses.isEmpty()
            ? choice.select()
            : choice.selectAmong(
                addresses.stream()
                    .map(address -> GpuAddresses.numberOf(address, choice.engine()))
                    .toList(),
                "Spark assigned it");
    leftOut.addAll(selection.leftOut());
    for (DeviceChoice.Chosen each : selection.chosen()) {
      if (chosen.putIfAbsent(each.number(), each) != null) {
        continue;
      }
      if (each.number() == DeviceChoice.CORES) {
        pool.addCores(each.device(), cores);
      } else {
        pool.addDevice(each.device(), each.device()::runsAtOnce);
      }
    }
    offers.add(addresses);
  }
}
