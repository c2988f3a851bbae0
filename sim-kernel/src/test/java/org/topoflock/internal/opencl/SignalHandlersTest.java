package org.topoflock.internal.opencl;

import static org.assertj.core.api.Assertions.assertThat;

import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import javax.management.ObjectName;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.topoflock.testing.MockGpu;

@Tag("slow")
@Tag("opencl")
@Tag("process")
class SignalHandlersTest {
  @Test
  void aDriverCannotKeepTheSignalsThatTheJvmNeeds(@TempDir Path folder) throws Exception {
    MockGpu.assertPasses(SignalHandlersTest.class, folder, MockGpu.environment(folder));
  }

  static void play(Path folder) throws Exception {
    MockGpu.inject("signals");
    OpenClDevice device = OpenClDevices.list().devices().get(0);
    assertTheJvmHasItsSignals();

    try (Launcher launcher = new Launcher(device, null)) {
      launcher.build();
    }
    assertTheJvmHasItsSignals();
  }

  /** By the JVM's own report, which names the library of each handler. */
  private static void assertTheJvmHasItsSignals() throws Exception {
    Object report =
        ManagementFactory.getPlatformMBeanServer()
            .invoke(
                new ObjectName("com.sun.management:type=DiagnosticCommand"), "vmInfo", null, null);
    assertThat(report.toString().lines())
        .filteredOn(line -> line.matches(" *SIG(SEGV|BUS|FPE|ILL|TERM|USR2):.*"))
        .hasSize(6)
        .allMatch(line -> line.contains("libjvm"));
  }
}
