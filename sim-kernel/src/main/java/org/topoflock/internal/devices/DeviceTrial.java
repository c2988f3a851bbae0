package org.topoflock.internal.devices;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.topoflock.internal.engine.Threads;
import org.topoflock.model.InitialState;
import org.topoflock.model.Parameter;
import org.topoflock.model.Parameters;
import org.topoflock.model.Sample;
import org.topoflock.simulation.Device;
import org.topoflock.simulation.DeviceUnavailableException;
import org.topoflock.simulation.EngineKind;
import org.topoflock.simulation.Simulation;

/** The longer check behind {@code devices --check}: whole runs on a device and on the cores. */
public final class DeviceTrial {
  /** Between them they have 1 to 32 lanes a jumper, a slab, and flights across the box. */
  private static final Map<String, Parameters> CASES = cases();

  /** All that a run leaves behind. */
  private record Trace(List<Sample> samples, String particles) {}

  private final Device cores = Device.choose(EngineKind.SIMD);
  private final List<Trace> expected = traces(cores);

  public int caseCount() {
    return CASES.size();
  }

  /** What is wrong with a device, if anything. */
  public Optional<String> faultOf(Device device) {
    try {
      List<Trace> found = traces(device);
      List<String> names = List.copyOf(CASES.keySet());
      List<String> different =
          IntStream.range(0, names.size())
              .filter(index -> !found.get(index).equals(expected.get(index)))
              .mapToObj(names::get)
              .toList();
      return different.isEmpty()
          ? Optional.empty()
          : Optional.of("its bits differ from simd's in " + String.join(", ", different));
    } catch (DeviceUnavailableException | IllegalStateException e) {
      return Optional.of(String.valueOf(e.getMessage()));
    }
  }

  /** All at once, so that they share launches as in a sweep. */
  private static List<Trace> traces(Device device) {
    device.check();
    return Threads.map(
        List.copyOf(CASES.values()),
        run -> {
          try (Simulation simulation = Simulation.start(run, 1, device)) {
            return new Trace(simulation.run(), simulation.particles().digest());
          }
        });
  }

  private static Map<String, Parameters> cases() {
    Map<String, Parameters> cases = new LinkedHashMap<>();
    cases.put("a sparse mill", run(30_000, 0.025).build());
    cases.put(
        "a slab", run(10_000, 0.025).set(Parameter.BOX_X, 0.15).set(Parameter.BOX_Y, 0.05).build());
    cases.put(
        "a fast helix",
        run(6000, 0.1).initial(InitialState.HELIX).set(Parameter.SPEED, 30).build());
    cases.put(
        "dense disorder",
        run(2000, 0.3).initial(InitialState.DISORDER).set(Parameter.NU_DT, 0.1).build());
    return cases;
  }

  private static Parameters.Builder run(int particles, double radius) {
    return Parameters.builder()
        .set(Parameter.PARTICLES, particles)
        .set(Parameter.RADIUS, radius)
        .set(Parameter.SAMPLE_EVERY, 0.025)
        .set(Parameter.DURATION, 0.06);
  }
}
