package org.topoflock.internal.cli.options;

import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.jar.JarFile;
import org.topoflock.internal.input.BadInputException;
import picocli.CommandLine.Option;

/** The {@code --jar} option. */
final class JarOptions {
  @Option(
      names = "--jar",
      paramLabel = "FILE",
      description = "A jar with observables or initial fields of your own. May be repeated.")
  private List<Path> jars = new ArrayList<>();

  /** Lets this thread, and those that it starts, find the classes in the jars. */
  void load() {
    List<URL> urls = new ArrayList<>();
    for (Path jar : jars) {
      try {
        new JarFile(jar.toFile()).close();
        urls.add(jar.toUri().toURL());
      } catch (IOException e) {
        throw new BadInputException(
            "--jar "
                + jar
                + (Files.exists(jar) ? " is no jar that can be read" : " does not exist"));
      }
    }
    Thread thread = Thread.currentThread();
    thread.setContextClassLoader(
        new URLClassLoader(urls.toArray(URL[]::new), thread.getContextClassLoader()));
  }

  /** The jars' URIs, for Spark to send to its executors. */
  List<String> uris() {
    return jars.stream().map(jar -> jar.toAbsolutePath().toUri().toString()).toList();
  }
}
