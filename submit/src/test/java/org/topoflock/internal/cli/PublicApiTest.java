package org.topoflock.internal.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.InputStream;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Programs that follow a release's manual must compile and link against every later one. */
class PublicApiTest {
  /** Each line is from javap, for a name that the manual shows or that a job script uses. */
  @Test
  void everyDocumentedSignatureIsStillThere() throws IOException {
    List<String> documented;
    try (InputStream in = PublicApiTest.class.getResourceAsStream("documented-api.txt")) {
      documented = new String(in.readAllBytes(), UTF_8).lines().toList();
    }
    Set<String> types =
        documented.stream().map(line -> line.split(" ", 2)[0]).collect(Collectors.toSet());
    assertThat(types).contains("org.topoflock.internal.cli.Main");
    assertThat(types.stream().flatMap(PublicApiTest::signatures).toList()).containsAll(documented);
  }

  private static Stream<String> signatures(String type) {
    StringWriter out = new StringWriter();
    java.util.spi.ToolProvider.findFirst("javap")
        .orElseThrow()
        .run(
            new PrintWriter(out),
            new PrintWriter(out),
            "-protected",
            "-constants",
            "-cp",
            System.getProperty("java.class.path"),
            type);
    return out.toString().lines().map(line -> type + " " + line.strip());
  }
}
