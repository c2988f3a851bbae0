package org.topoflock.internal.config;

import com.typesafe.config.ConfigObject;
import com.typesafe.config.ConfigRenderOptions;
import com.typesafe.config.ConfigUtil;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.topoflock.internal.input.BadInputException;
import org.topoflock.internal.input.Messages;
import org.topoflock.internal.input.Origin;
import org.topoflock.internal.input.Problems;

/**
 * A parsed configuration with its overrides. Read everything from {@link #root}, then call {@link
 * #check} before using any of it: until then a mistaken value reads as its default.
 */
public final class Configuration {
  private static final String STORED = "the stored configuration";

  private final Problems problems = new Problems();
  private final Substitutions substitutions = new Substitutions(problems);
  private final Sources sources;
  private final ConfigObject values;
  private final Section root;

  @FunctionalInterface
  private interface Base {
    ConfigObject parse(HoconParser parser) throws IOException;
  }

  private Configuration(String name, Base base, String option, List<String> overrides) {
    sources = new Sources(name, problems);
    HoconParser parser = new HoconParser(sources, substitutions, problems);
    ConfigObject merged;
    try {
      merged = base.parse(parser);
    } catch (IOException e) {
      throw new BadInputException(name + " " + e.getMessage());
    }
    for (String override : overrides) {
      if (override.matches("(?s)[^=]+=.*")) {
        merged = parser.typed(override, option + " " + override).withFallback(merged);
      } else {
        problems.add(new Origin(option, 0), "expected key=value, not " + Messages.quote(override));
      }
    }
    values = parser.resolve(merged);
    root = new Section("", values, sources.whole(), problems);
  }

  /**
   * Parses a configuration, and reports a stack overflow as bad input. The library recurses once
   * for each value that builds on another, and our limits cannot catch every such chain.
   */
  private static Configuration guarded(
      String name, Base base, String option, List<String> overrides) {
    try {
      return new Configuration(name, base, option, overrides);
    } catch (StackOverflowError e) {
      throw new BadInputException(
          name + " builds a value in too many steps; write it as one list or block");
    }
  }

  /** Reads a file, and lays each {@code key=value} over it in turn. */
  public static Configuration load(Path file, List<String> overrides) {
    return guarded(file.toString(), parser -> parser.file(file), "--set", overrides);
  }

  /**
   * Parses the output of an earlier {@link #text}, which may be empty. Unknown keys in it are
   * ignored.
   */
  public static Configuration stored(String text, List<String> overrides) {
    return new Configuration(STORED, parser -> parser.rendered(text, STORED), "--set", overrides);
  }

  /** Reads the one {@code key=value} of a {@code --where} option. */
  public static Configuration condition(String text) {
    return new Configuration(
        STORED, parser -> parser.rendered("", STORED), "--where", List.of(text));
  }

  /** Quotes and escapes text as a HOCON string. */
  public static String quote(String text) {
    return ConfigUtil.quoteString(text);
  }

  public Section root() {
    return root;
  }

  /** All the values, with includes, substitutions and overrides applied. */
  public String text() {
    return values.render(ConfigRenderOptions.concise().setFormatted(true).setJson(false));
  }

  /**
   * Ends the reading, and returns the warnings.
   *
   * @throws BadInputException with every mistake found, and every key that nobody read
   */
  public List<String> check() {
    root.flagUnreadKeys(
        (path, origin) -> origin.source().equals(STORED) || substitutions.refersTo(path));
    problems.throwIfAny();
    return problems.warnings();
  }

  public Problems problems() {
    return problems;
  }

  public Sources sources() {
    return sources;
  }
}
