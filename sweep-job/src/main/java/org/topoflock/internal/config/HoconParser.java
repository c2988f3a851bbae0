package org.topoflock.internal.config;

import com.typesafe.config.ConfigException;
import com.typesafe.config.ConfigFactory;
import com.typesafe.config.ConfigIncludeContext;
import com.typesafe.config.ConfigIncluder;
import com.typesafe.config.ConfigIncluderClasspath;
import com.typesafe.config.ConfigIncluderFile;
import com.typesafe.config.ConfigIncluderURL;
import com.typesafe.config.ConfigObject;
import com.typesafe.config.ConfigParseOptions;
import com.typesafe.config.ConfigResolveOptions;
import java.io.File;
import java.io.IOException;
import java.net.URL;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Optional;
import org.topoflock.internal.input.BadInputException;
import org.topoflock.internal.input.Origin;
import org.topoflock.internal.input.Problems;
import org.topoflock.internal.input.TextFile;

/** Parses HOCON that reaches local files and nothing else: no URL, class path or environment. */
final class HoconParser {
  private final Sources sources;
  private final Substitutions substitutions;
  private final Problems problems;
  private final Deque<Path> open = new ArrayDeque<>();
  private int files;

  HoconParser(Sources sources, Substitutions substitutions, Problems problems) {
    this.sources = sources;
    this.substitutions = substitutions;
    this.problems = problems;
  }

  /** Parses a file. The message of an IOException is worded to follow the file's name. */
  ConfigObject file(Path file) throws IOException {
    String text = TextFile.read(file, Limits.CONFIGURATION_BYTES);
    Path identity = TextFile.isStream(file) ? file : file.toRealPath();
    if (open.contains(identity)) {
      throw new IOException("includes itself");
    }
    if (files++ > Limits.INCLUDES) {
      throw new IOException("passes the limit of " + Limits.INCLUDES + " includes");
    }
    open.push(identity);
    ConfigObject parsed = typed(text, file.toString());
    open.pop();
    return parsed;
  }

  ConfigObject typed(String text, String source) {
    HoconText tidy = new HoconText(text, source, substitutions, problems);
    return parse(tidy.rewrite(), source, tidy.includes, tidy.appends);
  }

  /** Parses generated text, which needs none of the corrections of {@link HoconText}. */
  ConfigObject rendered(String text, String source) {
    return parse(text, source, new ArrayDeque<>(), new Appends());
  }

  ConfigObject resolve(ConfigObject merged) {
    try {
      return merged.toConfig().resolve(ConfigResolveOptions.noSystem()).root();
    } catch (ConfigException.UnresolvedSubstitution e) {
      throw failure(e, "; a configuration never reads the environment, so use --set for that");
    } catch (ConfigException e) {
      throw failure(e, "");
    }
  }

  private ConfigObject parse(String text, String source, Deque<Origin> includes, Appends appends) {
    ConfigParseOptions options =
        ConfigParseOptions.defaults()
            .setOriginDescription(source)
            .setIncluder(new LocalIncluder(new Origin(source, 0), includes, appends));
    try {
      return ConfigFactory.parseString(text, options).root();
    } catch (ConfigException e) {
      throw failure(e, "");
    }
  }

  private BadInputException failure(ConfigException e, String advice) {
    String message = String.valueOf(e.getMessage());
    if (e.origin() == null) {
      return problems.fatal(sources.whole(), message + advice);
    }
    String reason =
        message
            .replace(e.origin().description() + ": ", "")
            .replaceFirst("(?s) \\((if you intended|backslash followed).*", "");
    return problems.fatal(Sources.origin(e.origin()), reason + advice);
  }

  private final class LocalIncluder
      implements ConfigIncluder, ConfigIncluderFile, ConfigIncluderURL, ConfigIncluderClasspath {
    private final Origin source;
    private final Deque<Origin> lines;
    private final Appends appends;

    LocalIncluder(Origin source, Deque<Origin> lines, Appends appends) {
      this.appends = appends;
      this.source = source;
      this.lines = lines;
    }

    @Override
    public ConfigIncluder withFallback(ConfigIncluder fallback) {
      return this;
    }

    @Override
    public ConfigObject include(ConfigIncludeContext context, String name) {
      Optional<String> gathered = appends.textOf(name);
      if (gathered.isPresent()) {
        return rendered(gathered.get(), source.source());
      }
      Origin origin = nextOrigin();
      Optional<Path> found = sources.locate("include", name, origin);
      if (found.isEmpty()) {
        throw problems.fatal();
      }
      Path file = found.get();
      Path withEnding = Path.of(file + ".conf");
      try {
        return file(!Files.isRegularFile(file) && Files.exists(withEnding) ? withEnding : file);
      } catch (IOException e) {
        throw problems.fatal(origin, "include: " + file + " " + e.getMessage());
      }
    }

    @Override
    public ConfigObject includeFile(ConfigIncludeContext context, File file) {
      return include(context, file.getPath());
    }

    @Override
    public ConfigObject includeURL(ConfigIncludeContext context, URL url) {
      throw problems.fatal(nextOrigin(), "include " + Sources.NO_URL);
    }

    @Override
    public ConfigObject includeResources(ConfigIncludeContext context, String name) {
      throw problems.fatal(nextOrigin(), "include takes a file, and never reads the class path");
    }

    private Origin nextOrigin() {
      return lines.isEmpty() ? source : lines.remove();
    }
  }
}
