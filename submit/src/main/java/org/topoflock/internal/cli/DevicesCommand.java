package org.topoflock.internal.cli;

import java.io.PrintWriter;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.function.Function;
import org.topoflock.simulation.Device;
import org.topoflock.simulation.DeviceUnavailableException;
import org.topoflock.simulation.EngineKind;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

@Command(
    name = "devices",
    description = "Lists the engines and devices of this machine, and what auto would take.",
    footer = "  topoflock devices")
final class DevicesCommand implements Callable<Integer> {
  private static final String ROW = "%-10s %s%n";

  @Spec private CommandSpec command;

  @Override
  public Integer call() {
    PrintWriter out = command.commandLine().getOut();
    List<Device> openCl = Device.openCl();
    for (int index = 0; index < openCl.size(); index++) {
      Device device = openCl.get(index);
      String kind = device.isGpu() ? "a GPU" : "not a GPU";
      out.printf(ROW, "opencl", index + ": " + device.name() + ", " + kind);
    }
    if (openCl.isEmpty()) {
      describe(out, EngineKind.OPENCL, Device::name);
    }
    describe(out, EngineKind.SIMD, Device::name);
    describe(out, EngineKind.REFERENCE, Device::name);
    describe(out, EngineKind.AUTO, device -> device + ", because " + device.reason());
    return Main.DONE;
  }

  private static void describe(PrintWriter out, EngineKind kind, Function<Device, String> words) {
    try {
      out.printf(ROW, kind.key(), words.apply(Device.choose(kind)));
    } catch (DeviceUnavailableException e) {
      out.printf(ROW, kind.key(), "unavailable. " + e.getMessage());
    }
  }
}
