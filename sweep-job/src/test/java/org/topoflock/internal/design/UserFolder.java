package org.topoflock.internal.design;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.topoflock.internal.config.Configuration;
import org.topoflock.internal.input.BadInputException;
import org.topoflock.model.Parameter;

/** A user's folder of files, and what reading a configuration in it gives. */
record UserFolder(Path path) {
  /** Put after a test's own lines, so that it does not shift their numbers. */
  static final String REQUIRED = "\nparticles = 1000\nduration = 1\n";

  Path write(String name, byte[] bytes) {
    try {
      Files.createDirectories(path.resolve(name).getParent());
      // Writing over a file makes some file systems wait for the disk.
      Files.deleteIfExists(path.resolve(name));
      return Files.write(path.resolve(name), bytes);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  Path write(String name, String text) {
    return write(name, text.getBytes(UTF_8));
  }

  Design design(Path file, String... overrides) {
    Configuration configuration = Configuration.load(file, List.of(overrides));
    Design design = Design.read(configuration);
    configuration.check();
    return design;
  }

  Design design(String text, String... overrides) {
    return design(write("a.conf", text), overrides);
  }

  List<Double> values(Parameter parameter, String text, String... overrides) {
    return design(text, overrides).runs().stream()
        .map(run -> run.parameters().get(parameter))
        .toList();
  }

  List<String> ids(String text) {
    return design(text).runs().stream().map(Run::id).toList();
  }

  List<String> mistakes(String text, String... overrides) {
    return shorten(assertThrows(BadInputException.class, () -> design(text, overrides)).problems());
  }

  List<String> warnings(String text, String... overrides) {
    Configuration configuration = Configuration.load(write("a.conf", text), List.of(overrides));
    Design.read(configuration);
    return shorten(configuration.check());
  }

  private List<String> shorten(List<String> messages) {
    return messages.stream().map(message -> message.replace(path + "/", "")).toList();
  }
}
