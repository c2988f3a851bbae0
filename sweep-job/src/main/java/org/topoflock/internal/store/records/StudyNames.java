package org.topoflock.internal.store.records;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.StringReader;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Properties;
import java.util.TreeMap;
import java.util.UUID;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.topoflock.internal.design.Run;
import org.topoflock.internal.store.files.Folder;

/**
 * Assigns each configuration the study name under which a store keeps its plan and tables. This is
 * the file's name, unless another configuration already has it. {@code plans/NAME.source} records
 * the owner.
 */
public final class StudyNames {
  private static final String ENDING = ".source";
  private static final String STEM = "name";
  private static final String FILE = "file";
  private static final String FROM_STORE = "from-store";
  private static final String DIGEST = "digest";

  /**
   * A configuration.
   *
   * @param stem the file's name without its extension
   * @param file its real path; empty if it came through a pipe
   * @param text its resolved values
   */
  public record Source(String stem, Optional<Path> file, String text, List<Run> runs) {}

  private final Folder folder;

  public StudyNames(Folder folder) {
    this.folder = folder;
  }

  /** The name that a configuration has here, or would get. Writes nothing. */
  public String nameOf(Source source) {
    Map<String, Properties> owners = owners();
    Properties own = describe(source);
    return find(owners, owner -> isSameFile(owner, own))
        .or(() -> find(owners, owner -> agree(owner, own, STEM) && agree(owner, own, DIGEST)))
        .orElseGet(
            () ->
                candidates(source)
                    .filter(name -> !owners.containsKey(name) && mayTakePlan(name, source))
                    .findFirst()
                    .orElseThrow());
  }

  /** As {@link #nameOf}, and reserves the name. */
  public String claim(Source source) {
    Properties own = describe(source);
    while (true) {
      String name = nameOf(source);
      Properties owner = owners().get(name);
      if (owner == null) {
        if (folder.writeIfFree(pathOf(name), text(own))) {
          return name;
        }
      } else if (isSameFile(owner, own)) {
        folder.writeText(pathOf(name), text(own));
        return name;
      } else if (agree(owner, own, DIGEST)) {
        // An identical copy shares the name only until either file is edited, so do not change the
        // owner.
        return name;
      }
    }
  }

  /**
   * The names to try, in order: NAME, NAME-FOLDER (the file's folder), then NAME-FOLDER-2 and so
   * on.
   */
  private static Stream<String> candidates(Source source) {
    String stem = Plans.fileName(source.stem());
    String longer =
        source
            .file()
            .map(Path::getParent)
            .map(Path::getFileName)
            .map(parent -> Plans.fileName(stem + "-" + parent))
            .orElse(stem);
    return Stream.concat(
        Stream.of(stem, longer), Stream.iterate(2, i -> i + 1).map(i -> longer + "-" + i));
  }

  /**
   * Whether a configuration may take over a plan with no recorded owner, as release 0.1.0 wrote
   * them. It may if they share a run, or if it asks for every run id in the plan.
   */
  private boolean mayTakePlan(String name, Source source) {
    Plans plans = new Plans(folder);
    if (plans.isStray(name)) {
      return false;
    }
    List<Run> planned = plans.runs(name);
    return planned.isEmpty()
        || planned.stream().anyMatch(new HashSet<>(source.runs())::contains)
        || source.runs().stream()
            .map(Run::id)
            .collect(Collectors.toSet())
            .containsAll(planned.stream().map(Run::id).toList());
  }

  /**
   * Whether two records name the same file, by absolute path or by path from the store. The latter
   * survives moving or remounting both together.
   */
  private static boolean isSameFile(Properties one, Properties other) {
    return agree(one, other, STEM) && (agree(one, other, FILE) || agree(one, other, FROM_STORE));
  }

  private static boolean agree(Properties one, Properties other, String key) {
    return one.containsKey(key) && one.getProperty(key).equals(other.getProperty(key));
  }

  private static Optional<String> find(Map<String, Properties> owners, Predicate<Properties> test) {
    return owners.entrySet().stream()
        .filter(owner -> test.test(owner.getValue()))
        .map(Map.Entry::getKey)
        .findFirst();
  }

  private Properties describe(Source source) {
    Properties own = new Properties();
    own.setProperty(STEM, source.stem());
    own.setProperty(DIGEST, UUID.nameUUIDFromBytes(source.text().getBytes(UTF_8)).toString());
    source
        .file()
        .ifPresent(
            file -> {
              own.setProperty(FILE, file.toString());
              folder
                  .localFolder()
                  .ifPresent(
                      store ->
                          own.setProperty(
                              FROM_STORE, store.normalize().relativize(file).toString()));
            });
    return own;
  }

  private Map<String, Properties> owners() {
    Map<String, Properties> owners = new TreeMap<>();
    for (Folder.Entry entry : folder.list(Plans.PLANS)) {
      if (!entry.isFolder() && entry.name().endsWith(ENDING)) {
        String name = entry.name().substring(0, entry.name().length() - ENDING.length());
        Properties owner = new Properties();
        try {
          owner.load(new StringReader(folder.readText(pathOf(name)).orElse("")));
        } catch (IOException | IllegalArgumentException notOurs) {
          // It then names no configuration, and only keeps its name from being used.
          owner.clear();
        }
        owners.put(name, owner);
      }
    }
    return owners;
  }

  private static String text(Properties owner) {
    StringWriter text = new StringWriter();
    try {
      owner.store(text, "The configuration that owns the plan and the study of this name");
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return text.toString();
  }

  static String pathOf(String name) {
    return Plans.PLANS + "/" + name + ENDING;
  }
}
