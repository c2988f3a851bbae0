package org.topoflock.internal.cli;

import java.util.Arrays;
import java.util.Iterator;
import org.topoflock.simulation.Device;
import org.topoflock.simulation.EngineKind;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** The {@code --engine} option. */
final class EngineOptions {
  @Spec(Spec.Target.MIXEE)
  private CommandSpec command;

  @Option(
      names = "--engine",
      paramLabel = "ENGINE",
      completionCandidates = Names.class,
      description =
          "${COMPLETION-CANDIDATES}. The default, auto, is a GPU if there is one, else simd.")
  private EngineKind kind = EngineKind.AUTO;

  EngineKind kind() {
    return kind;
  }

  /** Chooses a device of this machine, and says which and why. */
  Device device() {
    Device device = Device.choose(kind);
    command.commandLine().getErr().println("Engine: " + device + ", because " + device.reason());
    return device;
  }

  static final class Names implements Iterable<String> {
    @Override
    public Iterator<String> iterator() {
      return Arrays.stream(EngineKind.values()).map(EngineKind::key).iterator();
    }
  }
}
