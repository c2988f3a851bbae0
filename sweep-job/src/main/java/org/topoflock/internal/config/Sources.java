package org.topoflock.internal.config;

import com.typesafe.config.ConfigObject;
import com.typesafe.config.ConfigOrigin;
import com.typesafe.config.ConfigValue;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.Optional;
import java.util.regex.Pattern;
import org.topoflock.internal.input.Messages;
import org.topoflock.internal.input.Origin;
import org.topoflock.internal.input.Problems;
import org.topoflock.internal.input.TextFile;

/** Where a configuration's values were written, and where the files that they name are. */
public final class Sources {
  private static final Pattern OPTION = Pattern.compile("--(set|where) ");
  static final String NO_URL = "takes a local file: a configuration never fetches a URL";

  private final String main;
  private final Problems problems;

  Sources(String main, Problems problems) {
    this.main = main;
    this.problems = problems;
  }

  public Origin whole() {
    return new Origin(main, 0);
  }

  public static boolean isOverride(Origin origin) {
    return OPTION.matcher(origin.source()).lookingAt();
  }

  static Origin origin(String source, int line) {
    return new Origin(source, OPTION.matcher(source).lookingAt() ? 0 : Math.max(line, 0));
  }

  static Origin origin(ConfigOrigin origin) {
    return origin(origin.withLineNumber(-1).description(), origin.lineNumber());
  }

  public static Origin origin(ConfigValue value) {
    // An object merged from several sources has no single line, so use that of one of its values.
    if (value instanceof ConfigObject object
        && !object.isEmpty()
        && value.origin().description().startsWith("merge of ")) {
      var origins = object.values().stream().map(Sources::origin).toList();
      return origins.stream().filter(Sources::isOverride).findFirst().orElse(origins.get(0));
    }
    return origin(value.origin());
  }

  /**
   * Resolves a file name relative to the file that contains it. Records an error and returns empty
   * if it cannot.
   */
  public Optional<Path> locate(String key, String name, Origin origin) {
    if (name.isBlank()) {
      problems.add(origin, key + " needs the name of a file");
    } else if (name.matches("(?s)\\p{Alpha}[\\p{Alnum}+]+:(/.*)?")) {
      problems.add(origin, key + " " + NO_URL);
    } else {
      try {
        return isOverride(origin)
            ? fromCommandLine(key, name, origin)
            : Optional.of(beside(origin.source(), name));
      } catch (InvalidPathException e) {
        problems.add(
            origin,
            key + " names no possible file in this system's locale: " + Messages.quote(name));
      }
    }
    return Optional.empty();
  }

  /**
   * Resolves a path given in an option. It may be relative to the configuration, or to the working
   * folder, as shell completion gives it.
   */
  private Optional<Path> fromCommandLine(String key, String name, Origin origin) {
    Path nearby = beside(main, name);
    Path here = Path.of(name);
    if (Files.exists(nearby)
        && Files.exists(here)
        && !nearby.toAbsolutePath().normalize().equals(here.toAbsolutePath().normalize())) {
      problems.add(origin, key + " may mean " + nearby + " or ./" + here + "; give the full path");
      return Optional.empty();
    }
    return Optional.of(Files.exists(here) ? here : nearby);
  }

  /**
   * Resolves a name against a file's folder, or against the working folder if the file is a pipe.
   */
  private static Path beside(String file, String name) {
    Path anchor = TextFile.isStream(Path.of(file)) ? Path.of("stream") : Path.of(file);
    Path literal = anchor.resolveSibling(name);
    return Files.exists(literal) ? literal : anchor.resolveSibling(name.replace('\\', '/'));
  }
}
