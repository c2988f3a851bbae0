package org.topoflock.internal.checkpoint;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import org.topoflock.model.Sample;
import org.topoflock.simulation.Device;
import org.topoflock.simulation.EngineKind;
import org.topoflock.simulation.Simulation;
import org.topoflock.testing.Fixtures;

/** Prints a digest of every sample and the last particles of a few runs. */
final class Digests {
  static final List<String> RUNS =
      List.of(
          "particles=3000 radius=0.1 duration=0.12 sample-every=0.05",
          "particles=1000 radius=0.15 initial=disorder kappa=20 nu-dt=0.1 box-z=0.7 duration=0.3",
          "particles=2000 radius=0.03 initial=helix sigma=20 nu-dt=0.05 duration=0.1");

  private Digests() {}

  /** The argument is a part of an OpenCL device's name, or else "simd". */
  public static void main(String[] arguments) throws NoSuchAlgorithmException {
    print(
        arguments[0].equals("simd")
            ? Device.choose(EngineKind.SIMD)
            : Device.openCl().stream()
                .filter(each -> each.name().contains(arguments[0]))
                .findFirst()
                .orElseThrow());
  }

  private static void print(Device device) throws NoSuchAlgorithmException {
    List<String> digests = new ArrayList<>();
    for (String run : RUNS) {
      try (Simulation simulation = Simulation.start(Fixtures.parameters(run).build(), 1, device)) {
        digests.add(finish(simulation));
      }
    }
    System.out.println(String.join(" ", digests));
  }

  static String finish(Simulation simulation) throws NoSuchAlgorithmException {
    MessageDigest digest = MessageDigest.getInstance("SHA-256");
    for (Sample sample : simulation.run()) {
      ByteBuffer bytes = ByteBuffer.allocate(1 << 16);
      SampleCodec.put(bytes, sample);
      digest.update(bytes.flip());
    }
    return HexFormat.of()
        .formatHex(digest.digest(simulation.particles().digest().getBytes(UTF_8)), 0, 8);
  }
}
