package org.topoflock.simulation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.topoflock.testing.Fixtures.parameters;

import com.sun.management.ThreadMXBean;
import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.topoflock.model.Parameters;
import org.topoflock.testing.ChildJvm;

/**
 * A vector operation that the compiler fails to translate allocates, so bytes show it, not time.
 */
@Tag("slow")
@Tag("process")
class VectorBoxingTest {
  @ParameterizedTest
  @ValueSource(strings = {"box-x=1", "box-x=0.25 box-y=0.05", "radius=0.1"})
  void theSimdEngineBoxesNoVectorWithFewNeighboursOrMany(String box, @TempDir Path folder)
      throws Exception {
    String output = ChildJvm.outputCompiledAtWorst(folder, Probe.class, box);
    double bytesPerJump = Double.parseDouble(output.lines().reduce("", (first, last) -> last));
    // A step allocates a few small objects. One boxed vector in each block of jumpers would add 8.
    assertThat(bytesPerJump).isLessThan(4);
  }

  static final class Probe {
    private Probe() {}

    public static void main(String[] arguments) {
      Parameters run =
          parameters("particles=20000 duration=2 sample-every=9 " + arguments[0]).build();
      ThreadMXBean thread = (ThreadMXBean) ManagementFactory.getThreadMXBean();
      try (Simulation simulation = Simulation.start(run, 1, Device.choose(EngineKind.SIMD))) {
        // A method that is compiled anew allocates for a moment; a failed one does in every window.
        long least = Long.MAX_VALUE;
        for (int window = 1; window <= 6; window++) {
          long before = thread.getCurrentThreadAllocatedBytes();
          simulation.advanceTo(0.25 * window);
          least = Math.min(least, thread.getCurrentThreadAllocatedBytes() - before);
        }
        System.out.println(least / (20000 * 40 * 0.25));
      }
    }
  }
}
