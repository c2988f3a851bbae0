package org.topoflock.internal.sweep.executor;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class GpuAddressesTest {
  @ParameterizedTest(name = "{0}")
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          our discovery script            | opencl:2 | 4 | ''          | 2
          ours, under a scheduler         | opencl:1 | 2 | 1,2         | 1
          ours, for a device now gone     | opencl:1 | 1 | ''          | -1
          a vendor's index                | 3        | 4 | ''          | 3
          a container with only its GPU   | 3        | 1 | ''          | 0
          the host's index, confined      | 1        | 2 | 1,2         | 0
          a UUID, confined                | GPU-b    | 2 | GPU-a,GPU-b | 1
          a UUID that nothing explains    | GPU-b    | 2 | ''          | -1
          an index beyond the devices     | 2        | 2 | ''          | -1
          no OpenCL at all                | 0        | 0 | ''          | -1
          """)
  void anAddressMeansOneDeviceOrNone(
      String situation, String address, int devices, String visible, int index) {
    assertThat(GpuAddresses.indexOf(address, devices, visible).orElse(-1))
        .as(situation)
        .isEqualTo(index);
  }
}
