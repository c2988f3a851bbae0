package org.topoflock.simulation;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.topoflock.testing.ChildJvm;
import org.topoflock.testing.Tools;

/** Each run has about one jump for each particle, spans several sorts and ends between two. */
@Tag("slow")
@Tag("opencl")
@Tag("process")
class FastEnginesTest {
  private static final String ORDINARY = "particles=20000 radius=0.05 duration=0.02575";

  @TempDir private Path folder;

  static Stream<Arguments> runs() {
    return Stream.of(
            ORDINARY,
            "particles=3001 radius=0.075 kappa=20 jump-rate=5 speed=0.2 duration=0.226",
            "particles=3000 radius=0.1 initial=helix winding=2 box-x=2 box-y=0.3 duration=0.02675 speed=9",
            "particles=150 radius=0.5 initial=generalized polar-angle=0.7 duration=0.02575 speed=60",
            "particles=5000 radius=0.08 sigma=30 kappa=4 nu-dt=0.3 duration=0.0375",
            "particles=4000 radius=1e-4 initial=disorder duration=0.10025")
        .flatMap(
            run ->
                Stream.of(EngineKind.SIMD, EngineKind.OPENCL)
                    .map(engine -> Arguments.of(engine, run)));
  }

  @ParameterizedTest
  @MethodSource("runs")
  void followsTheReference(EngineKind engine, String settings) {
    Device device = Tools.device(engine);
    assertThat(device.engine()).isEqualTo(engine);
    Following.assertFollowsReference(device, settings);
  }

  @Test
  void followsItWithNarrowVectors() throws Exception {
    String output =
        ChildJvm.output(
            folder,
            List.of(),
            Map.of(),
            "-XX:MaxVectorSize=16",
            Following.class.getName(),
            "SIMD",
            ORDINARY);
    assertThat(output).contains("Followed the reference", "128-bit");
  }

  @Test
  void oclgrindFindsNoRaceAndNoStrayAccess() throws Exception {
    Tools.device(EngineKind.OPENCL);
    Path driver = Path.of("/usr/lib/oclgrind/liboclgrind-rt-icd.so");
    Tools.require(Files.exists(driver), "oclgrind");
    Map<String, String> oclgrind =
        Map.of(
            "OCL_ICD_VENDORS",
            driver.toString(),
            "OCLGRIND_DATA_RACES",
            "1",
            "OCLGRIND_CHECK_API",
            "1");
    String run = "walls=xz particles=700 radius=0.15 nu-dt=0.1 speed=4 duration=0.0275";
    String output =
        ChildJvm.output(folder, List.of(), oclgrind, Following.class.getName(), "OPENCL", run);
    assertThat(output)
        .contains("Followed the reference with opencl on Oclgrind")
        .doesNotContain(
            "data race", "Invalid read", "Invalid write", "divergence", "runtime error");
  }

  @Test
  void openClWithoutADeviceSaysWhatToInstall() throws Exception {
    Map<String, String> noDrivers = Map.of("OCL_ICD_VENDORS", folder.toString());
    assertThat(ChildJvm.output(folder, List.of(), noDrivers, Choose.class.getName()))
        .contains(
            "auto is simd because OpenCL shows no GPU",
            "DeviceUnavailableException",
            "pocl-opencl-icd");
  }

  /** LWJGL's library is made to ask for a glibc that does not exist. */
  @Test
  @EnabledOnOs(value = OS.LINUX, architectures = "amd64")
  void anOldGlibcIsNamedAndTheCoresStillWork() throws Exception {
    try (InputStream in = getClass().getResourceAsStream("/linux/x64/org/lwjgl/liblwjgl.so")) {
      String library = new String(in.readAllBytes(), ISO_8859_1);
      assertThat(Pattern.compile("GLIBC_2\\.(\\d+)").matcher(library).results())
          .as("the version that the message and the manual give")
          .map(version -> Integer.parseInt(version.group(1)))
          .contains(28)
          .allMatch(minor -> minor <= 28);
      Files.writeString(
          folder.resolve("liblwjgl.so"), library.replace("GLIBC_2.28", "GLIBC_9.28"), ISO_8859_1);
    }
    String patched = "-Dorg.lwjgl.libname=" + folder.resolve("liblwjgl.so");
    assertThat(ChildJvm.output(folder, List.of(), Map.of(), patched, Choose.class.getName()))
        .contains("auto is simd because", "needs glibc 2.28 or later", "GLIBC_9.28");
  }

  static final class Choose {
    private Choose() {}

    public static void main(String[] arguments) {
      Device auto = Device.choose(EngineKind.AUTO);
      System.out.println("auto is " + auto.engine().key() + " because " + auto.reason());
      System.out.println(Device.choose(EngineKind.OPENCL));
    }
  }
}
