package org.topoflock.internal.cli;

import java.io.PrintWriter;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.function.Function;
import java.util.stream.Stream;
import org.topoflock.simulation.Device;
import org.topoflock.simulation.DeviceChoice;
import org.topoflock.simulation.DeviceUnavailableException;
import org.topoflock.simulation.EngineKind;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(
    name = "devices",
    description = "Lists the engines and devices of this machine, and what auto would take.",
    footer = {"  topoflock devices", "  topoflock devices --check"})
final class DevicesCommand implements Callable<Integer> {
  private static final String ROW = "%-10s %s%n";

  @Spec private CommandSpec command;

  @Option(
      names = "--check",
      description =
          "Run short cases on each OpenCL device and on simd, and exit 1 unless all bits agree.")
  private boolean check;

  @Override
  public Integer call() {
    PrintWriter out = command.commandLine().getOut();
    List<Device> openCl = Device.openCl();
    for (int number = 0; number < openCl.size(); number++) {
      Device device = openCl.get(number);
      String kind = device.isGpu() ? "a GPU" : "not a GPU";
      out.printf(
          ROW,
          "opencl",
          number + ": " + device.name() + ", " + kind + ", driver " + device.driver());
    }
    if (openCl.isEmpty()) {
      describe(EngineKind.OPENCL, kind -> List.of(Device.choose(kind).name()));
    }
    describe(EngineKind.SIMD, kind -> List.of(Device.choose(kind).name()));
    describe(EngineKind.REFERENCE, kind -> List.of(Device.choose(kind).name()));
    describe(EngineKind.AUTO, DevicesCommand::inASweep);
    return !check || agree(openCl) ? Main.DONE : Main.FAILED;
  }

  private static List<String> inASweep(EngineKind kind) {
    DeviceChoice.Selection selection = DeviceChoice.of(kind).select();
    return Stream.concat(
            selection.chosen().stream().map(Object::toString), selection.leftOut().stream())
        .toList();
  }

  private boolean agree(List<Device> devices) {
    PrintWriter out = command.commandLine().getOut();
    if (devices.isEmpty()) {
      out.printf(ROW, "check", "there is no OpenCL device to check");
      return true;
    }
    out.flush();
    boolean allAgree = true;
    for (int number = 0; number < devices.size(); number++) {
      String verdict = "the same bits as simd";
      try {
        devices.get(number).checkAtLength();
      } catch (DeviceUnavailableException e) {
        verdict = "FAILED: " + e.getMessage();
        allAgree = false;
      }
      out.printf(ROW, "check", number + ": " + verdict).flush();
    }
    return allAgree;
  }

  private void describe(EngineKind kind, Function<EngineKind, List<String>> lines) {
    PrintWriter out = command.commandLine().getOut();
    try {
      lines.apply(kind).forEach(line -> out.printf(ROW, kind.key(), line));
    } catch (DeviceUnavailableException e) {
      out.printf(ROW, kind.key(), "unavailable. " + e.getMessage());
    }
  }
}
