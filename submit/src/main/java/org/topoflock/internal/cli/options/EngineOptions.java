package org.topoflock.internal.cli.options;

import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import org.topoflock.internal.cli.terminal.Warnings;
import org.topoflock.internal.design.Run;
import org.topoflock.internal.input.BadInputException;
import org.topoflock.model.Parameters;
import org.topoflock.simulation.Device;
import org.topoflock.simulation.DeviceChoice;
import org.topoflock.simulation.EngineKind;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** The {@code --engine} and {@code --device} options. */
public final class EngineOptions {
  @Spec(Spec.Target.MIXEE)
  private CommandSpec command;

  @Option(
      names = "--engine",
      paramLabel = "ENGINE",
      completionCandidates = Names.class,
      description =
          "${COMPLETION-CANDIDATES}. The default, auto, gives a sweep every GPU and the cores, and one run a GPU if there is one.")
  private EngineKind kind = EngineKind.AUTO;

  @Option(
      names = "--device",
      paramLabel = "N",
      split = ",",
      description = "The OpenCL devices to use, as 'topoflock devices' numbers them.")
  private List<Integer> numbers = List.of();

  public DeviceChoice choice() {
    DeviceChoice choice = new DeviceChoice(kind, numbers);
    if (numbers.stream().anyMatch(number -> number < 0)) {
      throw new BadInputException(
          "--device takes the numbers that 'topoflock devices' lists, which start at 0");
    }
    if (!numbers.isEmpty() && !choice.allowsOpenCl()) {
      throw new BadInputException(
          "--device chooses OpenCL devices, which --engine " + kind.key() + " does not use");
    }
    return choice;
  }

  /** The engine for one run, which is opencl if a device is named. */
  public EngineKind kind() {
    return choice().numbers().isEmpty() ? kind : EngineKind.OPENCL;
  }

  /** The device for one run. */
  public Device single() {
    if (choice().numbers().size() > 1) {
      throw new BadInputException(
          command.name() + " uses one device, so --device takes one number");
    }
    return choice().single();
  }

  /** As {@link #single}, and says which it is and why. */
  public Device device() {
    Device device = single();
    command.commandLine().getErr().println("Engine: " + device + ", because " + device.reason());
    return device;
  }

  /** All that a sweep would use on this machine. It says which they are and why. */
  public List<Device> devices() {
    DeviceChoice.Selection selection = choice().select();
    selection.leftOut().forEach(Warnings.of(command));
    selection.chosen().forEach(each -> command.commandLine().getErr().println("Engine: " + each));
    return selection.chosen().stream().map(DeviceChoice.Chosen::device).toList();
  }

  /** As {@link #device}, and checks that the run fits in this JVM's heap. */
  public Device deviceFor(Run run) {
    Device device = device();
    requireRoom(device, run.parameters(), 1);
    return device;
  }

  public static void requireRoom(Device device, Parameters run, int runs) {
    long needed = runs * device.memoryBytes(run);
    long heap = Runtime.getRuntime().maxMemory();
    if (needed > heap) {
      throw new BadInputException(
          "particles = "
              + run.particles()
              + (runs > 1 ? " in " + runs + " runs" : "")
              + " needs "
              + (needed >> 20)
              + " MiB, and the heap has "
              + (heap >> 20)
              + " MiB. Raise -Xmx in TOPOFLOCK_JAVA_OPTS, or use a larger machine.");
    }
  }

  static final class Names implements Iterable<String> {
    @Override
    public Iterator<String> iterator() {
      return Arrays.stream(EngineKind.values()).map(EngineKind::key).iterator();
    }
  }
}
