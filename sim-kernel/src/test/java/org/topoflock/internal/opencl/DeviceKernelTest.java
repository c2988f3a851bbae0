package org.topoflock.internal.opencl;

import static org.assertj.core.api.Assertions.assertThat;
import static org.topoflock.testing.Fixtures.parameters;

import com.aparapi.Kernel;
import com.aparapi.Range;
import com.aparapi.device.OpenCLDevice;
import java.util.SplittableRandom;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.topoflock.internal.engine.Engine;
import org.topoflock.internal.engine.Meters;
import org.topoflock.internal.initial.InitialPopulation;
import org.topoflock.internal.noise.Philox;
import org.topoflock.model.Parameters;
import org.topoflock.simulation.EngineKind;
import org.topoflock.testing.Tools;

class DeviceKernelTest {
  private final Parameters run = parameters("particles=3000 radius=0.1 duration=1").build();
  private OpenClDevices.Handle handle;

  @BeforeEach
  void findDevice() {
    Tools.device(EngineKind.OPENCL);
    handle = OpenClDevices.list().get(0);
  }

  @Test
  void theGeneratorGivesTheHostsBits() throws Exception {
    Generator kernel = new Generator();
    OpenCLDevice device = handle.device;
    kernel.compile(device);
    kernel.execute(Range.create(device, kernel.keys.length, 16));
    kernel.dispose();
    int[] expected = new int[kernel.words.length];
    for (int i = 0; i < kernel.keys.length; i++) {
      Philox.philox(kernel.keys[i], kernel.counters[i], ~kernel.counters[i], i, expected, 4 * i);
    }
    assertThat(kernel.words).isEqualTo(expected);
  }

  @Test
  void oneCallTakesManyStepsAndFetchesOnce() {
    try (Engine engine = new OpenClEngine(run, 5, InitialPopulation.drawn(run, 5), handle)) {
      Meters.DEVICE_CALLS.reset();
      Meters.DEVICE_BYTES.reset();
      engine.advanceTo(400);
      assertThat(engine.current().step()).isEqualTo(400);
      assertThat(Meters.DEVICE_CALLS.sum()).isEqualTo(1);
      assertThat(Meters.DEVICE_BYTES.sum()).isBetween(36L * 3000, 37L * 3000);
    }
  }

  static final class Generator extends Kernel {
    final long[] keys = new SplittableRandom(1).longs(4096).toArray();
    final int[] counters = new SplittableRandom(2).ints(keys.length).toArray();
    final int[] words = new int[4 * keys.length];

    @Override
    public void run() {
      int i = getGlobalId();
      words[4 * i] = 0;
      Philox.philox(keys[i], counters[i], ~counters[i], i, words, 4 * i);
    }
  }
}
