package org.topoflock.testing;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.spi.ToolProvider;

/** Builds a jar as a user does, with the JDK's own tools. */
public final class UsersJar {
  private UsersJar() {}

  /** The jar holds the files and the classes of those that are Java. */
  public static Path build(Path jar, Map<String, String> files, String... javacOptions)
      throws IOException {
    Path folder = Files.createTempDirectory(jar.getParent(), "sources");
    List<String> javac = new ArrayList<>(List.of(javacOptions));
    javac.addAll(List.of("-proc:none", "-cp", System.getProperty("java.class.path")));
    for (Map.Entry<String, String> file : files.entrySet()) {
      Path path = folder.resolve(file.getKey());
      Files.createDirectories(path.getParent());
      Files.writeString(path, file.getValue());
      if (file.getKey().endsWith(".java")) {
        javac.add(path.toString());
      }
    }
    run("javac", javac.toArray(String[]::new));
    run("jar", "cf", jar.toString(), "-C", folder.toString(), ".");
    return jar;
  }

  private static void run(String tool, String... arguments) {
    assertThat(ToolProvider.findFirst(tool).orElseThrow().run(System.out, System.err, arguments))
        .isZero();
  }
}
