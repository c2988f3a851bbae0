package org.topoflock.internal.opencl;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class VisibleGpusTest {
  private static final String CUDA = "CUDA_VISIBLE_DEVICES";
  private static final OpenClDevice CPU =
      new OpenClDevice(9, 9, "cpu", "", OpenClDevice.Kind.CPU, VisibleGpus.AMD, "", "", 1, 0, 0);

  private static OpenClDevice gpu(
      String name, String platform, int vendor, String uuid, String pci) {
    return new OpenClDevice(
        platform.hashCode(),
        name.hashCode(),
        name + " (" + platform + ")",
        "",
        OpenClDevice.Kind.GPU,
        vendor,
        uuid,
        pci,
        1,
        0,
        0);
  }

  private static String kept(Map<String, String> environment, OpenClDevice... all) {
    return VisibleGpus.among(List.of(all), environment).stream()
        .map(device -> device.name().split(" ", 2)[0])
        .collect(Collectors.joining(" "));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          1                       | b cpu
          '2, 0'                  | a c cpu
          ''                      | cpu
          -1                      | cpu
          NoDevFiles              | cpu
          1,-1,2                  | b cpu
          7                       | cpu
          GPU-CCCC0000-11         | c cpu
          MIG-bbbb0000-1111,0     | a b cpu
          MIG-GPU-aaaa0000/1/0    | a cpu
          GPU-dddd                | cpu
          4,5,6                   | a b c cpu
          """)
  void nvidiasVariable(String value, String expected) {
    assertThat(
            kept(
                Map.of(CUDA, value),
                gpu("a", "CUDA", VisibleGpus.NVIDIA, "aaaa00001111", "0:1:0"),
                gpu("b", "CUDA", VisibleGpus.NVIDIA, "bbbb00001111", "0:2:0"),
                gpu("c", "CUDA", VisibleGpus.NVIDIA, "cccc00001111", "0:3:0"),
                CPU))
        .isEqualTo(expected);
  }

  @Test
  void amdsVariablesApplyInTurn() {
    OpenClDevice[] all = {
      gpu("a", "ROCm", VisibleGpus.AMD, "", "0:1:0"),
      gpu("b", "ROCm", VisibleGpus.AMD, "31323361", "0:2:0"),
      gpu("c", "ROCm", VisibleGpus.AMD, "", "0:3:0"),
      gpu("n", "CUDA", VisibleGpus.NVIDIA, "", "0:4:0")
    };
    assertThat(kept(Map.of("ROCR_VISIBLE_DEVICES", "GPU-123a"), all)).isEqualTo("b n");
    assertThat(kept(Map.of("ROCR_VISIBLE_DEVICES", "1,2", "HIP_VISIBLE_DEVICES", "1"), all))
        .isEqualTo("c n");
    assertThat(kept(Map.of(CUDA, ""), all)).isEmpty();
    assertThat(kept(Map.of(CUDA, "1"), all)).as("ROCm obeys CUDA's too").isEqualTo("b n");
    assertThat(kept(Map.of(CUDA, "0", "HIP_VISIBLE_DEVICES", "2"), all)).isEqualTo("c n");
    assertThat(kept(Map.of("GPU_DEVICE_ORDINAL", "0,2"), all)).isEqualTo("a c n");
    assertThat(
            kept(
                Map.of(CUDA, "1,2", "ROCR_VISIBLE_DEVICES", "1,2", "GPU_DEVICE_ORDINAL", "1,2"),
                all))
        .as("as Slurm sets them")
        .isEqualTo("b c n");
  }

  @Test
  void aGpuThatTwoPlatformsShowCountsOnce() {
    OpenClDevice own = gpu("own", "ROCm", VisibleGpus.AMD, "01", "0:3:0");
    assertThat(kept(Map.of(), gpu("twin", "rusticl", VisibleGpus.AMD, "02", "0:3:0"), own))
        .isEqualTo("own");
    assertThat(kept(Map.of(), gpu("unplaced", "Clover", VisibleGpus.AMD, "", ""), own))
        .isEqualTo("own");
    assertThat(kept(Map.of(), gpu("other", "rusticl", VisibleGpus.AMD, "", "0:4:0"), own))
        .isEqualTo("other own");
    assertThat(kept(Map.of(), gpu("intel", "rusticl", 0x8086, "", ""), own)).isEqualTo("intel own");
    assertThat(
            kept(
                Map.of("ROCR_VISIBLE_DEVICES", "0"),
                gpu("other", "rusticl", VisibleGpus.AMD, "", "0:4:0"),
                own))
        .isEqualTo("own");
  }

  @Test
  void slicesOfOneCardAreNotTwins() {
    assertThat(
            kept(
                Map.of(),
                gpu("a", "CUDA", VisibleGpus.NVIDIA, "0a", "0:1:0"),
                gpu("b", "CUDA", VisibleGpus.NVIDIA, "0b", "0:1:0")))
        .isEqualTo("a b");
  }
}
