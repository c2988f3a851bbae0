package org.topoflock.internal.cli.options;

import java.util.Arrays;
import java.util.Iterator;
import org.topoflock.internal.design.Run;
import org.topoflock.internal.input.BadInputException;
import org.topoflock.simulation.Device;
import org.topoflock.simulation.EngineKind;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** The {@code --engine} option. */
public final class EngineOptions {
  @Spec(Spec.Target.MIXEE)
  private CommandSpec command;

  @Option(
      names = "--engine",
      paramLabel = "ENGINE",
      completionCandidates = Names.class,
      description =
          "${COMPLETION-CANDIDATES}. The default, auto, is a GPU if there is one, else simd.")
  private EngineKind kind = EngineKind.AUTO;

  public EngineKind kind() {
    return kind;
  }

  /** Chooses a device of this machine, and says which and why. */
  public Device device() {
    Device device = Device.choose(kind);
    command.commandLine().getErr().println("Engine: " + device + ", because " + device.reason());
    return device;
  }

  /** As {@link #device}, and checks that the run fits in this JVM's heap. */
  public Device deviceFor(Run run) {
    Device device = device();
    requireRoom(device, run);
    return device;
  }

  public static void requireRoom(Device device, Run run) {
    long needed = device.memoryBytes(run.parameters());
    long heap = Runtime.getRuntime().maxMemory();
    if (needed > heap) {
      throw new BadInputException(
          "particles = "
              + run.parameters().particles()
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
