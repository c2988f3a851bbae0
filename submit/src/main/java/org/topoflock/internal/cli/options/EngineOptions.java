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

  private boolean idle;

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
    return idle ? DeviceChoice.WITHOUT_PARTICLES : choice;
  }

  /** Keeps every device out of it if none of the runs has particles. Call this before choosing. */
  public void suit(List<Parameters> points) {
    idle = points.stream().noneMatch(Parameters::hasParticles);
    if (idle && kind() != EngineKind.AUTO && kind() != EngineKind.REFERENCE) {
      Warnings.of(command).accept("--engine and --device have no effect without particles");
    }
  }

  /** The engine for one run, which is opencl if a device is named. */
  public EngineKind kind() {
    choice();
    return numbers.isEmpty() ? kind : EngineKind.OPENCL;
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
    suit(List.of(run.parameters()));
    Device device = device();
    requireRoom(device, run.parameters(), 1);
    return device;
  }

  public static void requireRoom(Device device, Parameters run, int runs) {
    long needed = runs * device.memoryBytes(run);
    long heap = Runtime.getRuntime().maxMemory();
    if (needed > heap) {
      throw new BadInputException(
          (run.hasParticles() ? "particles = " + run.particles() : "the grid of " + run)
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
