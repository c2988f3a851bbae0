package org.topoflock.internal.config;

import com.typesafe.config.ConfigObject;
import com.typesafe.config.ConfigRenderOptions;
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

  private Configuration(String name, Base base, List<String> overrides) {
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
        merged = parser.typed(override, Sources.OVERRIDE + override).withFallback(merged);
      } else {
        problems.add(new Origin("--set", 0), "expected key=value, not " + Messages.quote(override));
      }
    }
    values = parser.resolve(merged);
    root = new Section("", values, sources.whole(), problems);
  }

  /** Reads a file, and lays each {@code key=value} over it in turn. */
  public static Configuration load(Path file, List<String> overrides) {
    return new Configuration(file.toString(), parser -> parser.file(file), overrides);
  }

  /**
   * Reads an earlier {@link #text}, which may be empty. Keys in it that nobody reads are let be.
   */
  public static Configuration stored(String text, List<String> overrides) {
    return new Configuration(STORED, parser -> parser.rendered(text, STORED), overrides);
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
