package org.topoflock.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.topoflock.testing.Tools;

/**
 * The Dockerfile's settings, applied to a folder in which PoCL lies where GKE mounts NVIDIA's
 * driver.
 */
@Tag("opencl")
@Tag("process")
class ImageIT {
  @Test
  void theDiscoveryScriptFindsADriverThatGkeHasMounted(@TempDir Path root) throws Exception {
    Path pocl = Path.of("/usr/lib/x86_64-linux-gnu/libpocl.so.2");
    Tools.require(Files.exists(pocl), "pocl-opencl-icd");
    Path mounted = Files.createDirectories(root.resolve("usr/local/nvidia/lib64"));
    Files.createSymbolicLink(mounted.resolve("libnvidia-opencl.so.1"), pocl);
    Files.createSymbolicLink(mounted.resolve("pocl"), pocl.resolveSibling("pocl"));
    Path vendors =
        Files.writeString(root.resolve("nvidia.icd"), setting("echo (\\S+) > /etc/OpenCL"));
    String path = setting("ENV LD_LIBRARY_PATH=([^$\\n]+)").replace("/usr/", root + "/usr/");

    assertThat(discover(root, Map.of("OCL_ICD_VENDORS", "" + vendors))).contains("[]");
    assertThat(discover(root, Map.of("OCL_ICD_VENDORS", "" + vendors, "LD_LIBRARY_PATH", path)))
        .contains("[\"opencl:0\"]");
  }

  private static String setting(String pattern) {
    String dockerfile = Child.read(Child.SUBMIT.resolve("cluster/Dockerfile"));
    return Pattern.compile(pattern)
        .matcher(dockerfile)
        .results()
        .findFirst()
        .orElseThrow()
        .group(1);
  }

  private static String discover(Path folder, Map<String, String> environment) throws Exception {
    return Child.run(folder, environment, Child.SUBMIT.resolve("cluster/discover-gpus.sh"))
        .output();
  }
}
