package org.topoflock.internal.analysis;

import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.topoflock.internal.config.Configuration;
import org.topoflock.internal.design.Run;
import org.topoflock.internal.design.Selection;
import org.topoflock.internal.store.Store;
import org.topoflock.internal.store.files.Folder;
import org.topoflock.internal.store.records.PlannedRun;
import org.topoflock.internal.store.runs.Release;
import org.topoflock.internal.store.runs.RunFiles;
import org.topoflock.internal.store.runs.RunHeader;
import org.topoflock.internal.store.runs.Survey;

/**
 * The runs that an analysis covers: those of one study or of the whole store, filtered by {@code
 * --where}.
 */
public record Scope(Optional<Study> study, Selection where) {
  public static final Scope WHOLE_STORE = new Scope(Optional.empty(), Selection.ALL);

  private static final int LONGEST_FOLDER_NAME = 80;

  /**
   * The runs that one configuration asks for.
   *
   * @param name as the store knows it
   * @param configuration its resolved text
   */
  public record Study(
      String name, String configuration, List<PlannedRun> runs, List<String> observables) {}

  /**
   * The store's folder for this scope's tables. A selection gets its own, so that it does not
   * overwrite the full tables.
   */
  public Folder folderIn(Store store) {
    if (where.isAll()) {
      return store.folder().sub(study.map(each -> "studies/" + each.name).orElse("analysis"));
    }
    String text =
        Stream.concat(study.map(Study::name).stream(), where.texts().stream())
            .collect(Collectors.joining("+"));
    String name = text.replaceAll("[^\\p{L}\\p{N}.=+-]+", "_");
    boolean faithful = name.equals(text) && name.length() <= LONGEST_FOLDER_NAME;
    return store
        .folder()
        .sub(
            "selections/"
                + (faithful
                    ? name
                    : name.substring(0, Math.min(name.length(), LONGEST_FOLDER_NAME))
                        + HexFormat.of().toHexDigits(text.hashCode())));
  }

  /**
   * Whether this study's tables are also those of the whole store. Equal runs have equal durations.
   * After a sweep the store's index answers this, and no run is read.
   */
  public boolean isWholeOf(Store store) {
    if (study.isEmpty() || !where.isAll()) {
      return false;
    }
    Set<Run> asked = study.get().runs.stream().map(PlannedRun::run).collect(Collectors.toSet());
    Survey held = store.runs().survey(RunFiles.Depth.FOOTERS);
    return held.unsound().isEmpty()
        && held.sound().values().stream().map(RunHeader::run).allMatch(asked::contains)
        && Set.copyOf(study.get().runs).equals(Set.copyOf(store.plans().all()))
        && study.get().observables.containsAll(store.observations().names());
  }

  /** The release and the selection, as the lines with which settings.conf starts. */
  String text() {
    return "release = "
        + Configuration.quote(Release.VERSION)
        + "\nselection {\n"
        + ("  study = "
            + study.map(each -> Configuration.quote(each.name)).orElse("null  # the whole store")
            + "\n")
        + ("  where = " + where.texts().stream().map(Configuration::quote).toList() + "\n")
        + "}\n";
  }
}
