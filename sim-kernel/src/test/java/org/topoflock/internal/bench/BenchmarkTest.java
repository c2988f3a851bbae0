package org.topoflock.internal.bench;

import static org.assertj.core.api.Assertions.assertThat;
import static org.topoflock.testing.Fixtures.parameters;

import java.nio.file.Path;
import java.time.Duration;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.topoflock.model.Parameters;
import org.topoflock.simulation.Device;
import org.topoflock.simulation.EngineKind;
import org.topoflock.testing.ChildJvm;

@Tag("slow")
@Tag("process")
class BenchmarkTest {
  /** A millisecond allows a few steps, far fewer than a new JVM takes before it compiles them. */
  @Test
  void theShortestBudgetStillTimesCompiledCode(@TempDir Path folder) throws Exception {
    String output = ChildJvm.outputCompiledAtWorst(folder, Brief.class);

    assertThat(output).contains("uncompiled=false").doesNotContain("has not compiled");
  }

  static final class Brief {
    private Brief() {}

    public static void main(String[] arguments) {
      Parameters run = parameters("particles=20000 duration=1").build();
      Device simd = Device.choose(EngineKind.SIMD);
      System.out.println(Benchmark.report(run, simd, 1, 1, Duration.ofMillis(1), 0).steps());
      VectorCompilation.warning().ifPresent(System.out::println);
    }
  }
}
