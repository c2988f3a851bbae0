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

/** Programs written against a release must compile and link against every later one. */
class PublicApiTest {
  /**
   * Each line of api-0.1.0.txt is from javap on that release's jar. A later release adds a file,
   * and never edits one.
   */
  @Test
  void everyReleasedSignatureIsStillThere() throws IOException {
    List<String> released;
    try (InputStream in = PublicApiTest.class.getResourceAsStream("api-0.1.0.txt")) {
      released = new String(in.readAllBytes(), UTF_8).lines().toList();
    }
    Set<String> types =
        released.stream().map(line -> line.split(" ", 2)[0]).collect(Collectors.toSet());
    assertThat(types).hasSizeGreaterThan(15).contains("org.topoflock.internal.cli.Main");
    assertThat(types.stream().flatMap(PublicApiTest::signatures).toList()).containsAll(released);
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
