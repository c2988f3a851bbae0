package org.topoflock.internal.sweep.executor;

import java.io.Serializable;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.locks.LockSupport;
import java.util.function.IntSupplier;
import org.jspecify.annotations.Nullable;
import org.topoflock.internal.spark.gpus.Account;
import org.topoflock.internal.spark.gpus.Account.Work;
import org.topoflock.internal.spark.gpus.GpuPlugin;
import org.topoflock.internal.sweep.pool.DevicePool;
import org.topoflock.model.Parameters;
import org.topoflock.simulation.Device;
import org.topoflock.simulation.DeviceChoice;
import org.topoflock.simulation.DeviceChoice.Chosen;
import org.topoflock.simulation.DeviceChoice.Offer;
import org.topoflock.simulation.DeviceChoice.Selection;
import org.topoflock.simulation.DeviceUnavailableException;

/** The cores and OpenCL devices on which this JVM computes one sweep, and what each has done. */
public final class ExecutorDevices {
  private static final Map<String, ExecutorDevices> BY_SWEEP = new ConcurrentHashMap<>();

  /** How often an executor on a cluster gives its account, and so learns of a new deal. */
  private static final Duration REPORT_EVERY = Duration.ofSeconds(3);

  /** What the driver tells the user. */
  public record Description(List<String> used, List<String> leftOut, boolean hasOpenCl)
      implements Serializable {}

  private final DevicePool<Device> pool;

  /** For the runs without particles, where the particles were to be kept off the cores. */
  private final DevicePool<Device> spareCores;

  private final String sweepId;
  private final IntSupplier cores;
  private final GrantedDevices granted;

  /** By number, all that this executor has ever been dealt and found sound. */
  private final Map<Integer, Device> devices = new ConcurrentHashMap<>();

  private final Map<Integer, Double> jumps = new ConcurrentHashMap<>();
  private DeviceChoice choice;
  private Selection selection = new Selection(List.of(), Map.of());

  /** The ids of its OpenCL devices, once it has been dealt sound ones. */
  private @Nullable List<String> share;

  private ExecutorDevices(String sweepId, DeviceChoice choice, IntSupplier cores) {
    this.sweepId = sweepId;
    this.choice = choice;
    this.cores = cores;
    pool = new DevicePool<>(System::nanoTime, cores);
    spareCores = new DevicePool<>(System::nanoTime, cores);
    spareCores.addCores(DeviceChoice.WITHOUT_PARTICLES.single());
    granted = GrantedDevices.of(GpuPlugin.grant(), choice);
    takeShare();
    if (share == null) {
      throw new IllegalStateException("The driver has dealt this executor no devices");
    }
  }

  /**
   * The devices of a sweep on this executor, chosen at its first task.
   *
   * @param embedded whether this is the only executor, and ends with the driver
   * @throws DeviceUnavailableException if what was asked for cannot run here
   */
  public static ExecutorDevices of(
      String sweepId, DeviceChoice choice, IntSupplier cores, boolean embedded) {
    return BY_SWEEP.computeIfAbsent(
        sweepId,
        id -> {
          ExecutorDevices devices = new ExecutorDevices(id, choice, cores);
          if (!embedded) {
            devices.keepReporting();
          }
          return devices;
        });
  }

  public synchronized Description describe() {
    List<String> leftOut = new ArrayList<>(selection.leftOut());
    granted.warning().ifPresent(leftOut::add);
    return new Description(
        selection.chosen().stream().map(Object::toString).toList(),
        leftOut,
        selection.chosen().stream().anyMatch(each -> each.number() != DeviceChoice.CORES));
  }

  public DevicePool<Device> poolFor(Parameters run) {
    return run.hasParticles() || devices.containsKey(DeviceChoice.CORES) ? pool : spareCores;
  }

  public int runsAtOnce(Parameters run) {
    return poolFor(run).runsAtOnce(run);
  }

  public void credit(Device device, double made) {
    devices.entrySet().stream()
        .filter(each -> each.getValue().equals(device))
        .forEach(each -> jumps.merge(each.getKey(), made, Double::sum));
  }

  /** Gives the driver this executor's account, and takes up the share that it answers with. */
  public synchronized void report() {
    try {
      takeShare();
    } catch (DeviceUnavailableException e) {
      // The new share is unsound, so the runs are better off on the old one.
    }
  }

  private void keepReporting() {
    Thread reporter =
        new Thread(
            () -> {
              while (true) {
                LockSupport.parkNanos(REPORT_EVERY.toNanos());
                report();
              }
            },
            "topoflock-accounts");
    reporter.setDaemon(true);
    reporter.start();
  }

  /** Asks until the answer stays the same, since a device that fails its check is dealt anew. */
  private void takeShare() {
    for (List<String> dealt = ask(); dealt != null && !dealt.equals(share); dealt = ask()) {
      // With nothing sound in reach, the whole offer gives the error or leaves the cores.
      Offer offer = dealt.isEmpty() ? granted.offer() : granted.among(dealt);
      choice = choice.checked(offer);
      boolean sound = offer.numbers().stream().noneMatch(choice.faults()::containsKey);
      // Nothing may take the place of a device that was asked for by number.
      if (sound || dealt.isEmpty() || !choice.numbers().isEmpty()) {
        share = dealt;
        use(choice.selectAmong(offer));
      }
    }
  }

  private @Nullable List<String> ask() {
    return GpuPlugin.report(account()).orElse(null);
  }

  private void use(Selection next) {
    selection = next;
    for (Chosen each : selection.chosen()) {
      if (devices.putIfAbsent(each.number(), each.device()) != null) {
        continue;
      }
      if (each.number() == DeviceChoice.CORES) {
        pool.addCores(each.device());
      } else {
        pool.addDevice(each.device(), each.device()::runsAtOnce);
      }
    }
    pool.keepTo(selection.chosen().stream().map(each -> deviceOf(each.number())).toList());
  }

  /** The pool knows a device by the object that was first selected. */
  private Device deviceOf(int number) {
    return Objects.requireNonNull(devices.get(number));
  }

  private Account account() {
    Map<Integer, String> whyIdle = new TreeMap<>();
    jumps.keySet().forEach(number -> whyIdle.put(number, ""));
    selection
        .chosen()
        .forEach(each -> whyIdle.put(each.number(), pool.whyIdle(deviceOf(each.number()))));
    Map<Integer, String> faults = new TreeMap<>(selection.faults());
    faults.putAll(choice.faults());
    faults.forEach((number, fault) -> whyIdle.put(number, "the check failed: " + fault));
    List<Work> work = new ArrayList<>(granted.unused());
    whyIdle.forEach((number, why) -> work.add(workOf(number, why)));
    return new Account(sweepId, granted.grant(), granted.idsWithout(faults.keySet()), work);
  }

  private Work workOf(int number, String whyIdle) {
    double made = jumps.getOrDefault(number, 0.0);
    if (number != DeviceChoice.CORES) {
      return GrantedDevices.workOf(number, made, whyIdle);
    }
    String name = made > 0 ? deviceOf(number).name() : "";
    return new Work("cores", number, name, false, cores.getAsInt(), made, whyIdle);
  }
}
