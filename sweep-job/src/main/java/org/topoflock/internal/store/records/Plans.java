package org.topoflock.internal.store.records;

import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.mapping;

import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.Arrays;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.function.Function;
import org.apache.commons.csv.CSVRecord;
import org.topoflock.internal.design.Run;
import org.topoflock.internal.store.files.Folder;
import org.topoflock.internal.store.runs.Columns;
import org.topoflock.model.Parameters;

/** What sweeps have asked of a store: their configurations, and the runs that they planned. */
public final class Plans {
  static final String PLANS = "plans";
  private static final String SWEEPS = "sweeps";
  private static final String SEEDS = "seeds";
  private static final String EARLY_STOP = "early_stop";
  private static final String OBSERVABLES = "observables";
  private static final String STUDY = "study";
  private static final String SWEEP_FILE = "\\d{8}T\\d{6}\\.\\d{3}Z-[0-9a-f]{8}\\.conf";
  private static final DateTimeFormatter STAMP =
      DateTimeFormatter.ofPattern("uuuuMMdd'T'HHmmss.SSS'Z'").withZone(ZoneOffset.UTC);

  private final Folder folder;

  public Plans(Folder folder) {
    this.folder = folder;
  }

  /** Keeps the configuration of a sweep that is starting, and returns a new id for that sweep. */
  public String begin(String configuration) {
    String id = STAMP.format(Instant.now()) + "-" + UUID.randomUUID().toString().substring(0, 8);
    folder.writeText(pathOf(id), configuration);
    return id;
  }

  /**
   * Whether this sweep's configuration is in the store. Executors use it to check that they see the
   * driver's store.
   */
  public boolean hasBegun(String sweepId) {
    // An NFS client remembers that a name was missing, but asks the server again to list a folder.
    return folder.entry(pathOf(sweepId)).isPresent()
        || folder.list(SWEEPS).stream().anyMatch(file -> file.name().equals(sweepId + ".conf"));
  }

  /** The configuration of the sweep that began last. */
  public Optional<String> lastConfiguration() {
    return folder.list(SWEEPS).stream()
        .filter(entry -> entry.name().matches(SWEEP_FILE))
        .reduce((earlier, later) -> later)
        .flatMap(entry -> folder.readText(SWEEPS + "/" + entry.name()));
  }

  /** Replaces the plan of this name, so that runs dropped from it no longer count as missing. */
  public void record(
      String name, Collection<Run> runs, boolean earlyStop, List<String> observables) {
    record(name, runs, earlyStop, point -> observables);
  }

  /** The same, where the observables depend on the point. */
  public void record(
      String name,
      Collection<Run> runs,
      boolean earlyStop,
      Function<Parameters, List<String>> observables) {
    Map<Parameters, String> seeds =
        runs.stream()
            .collect(
                groupingBy(
                    Run::parameters,
                    LinkedHashMap::new,
                    mapping(run -> Long.toString(run.seed()), joining(" "))));
    RecordFile.write(
        folder,
        pathOfPlan(name),
        List.of(SEEDS, EARLY_STOP, OBSERVABLES, STUDY),
        seeds.entrySet().stream()
            .map(
                point ->
                    new RecordFile.Row(
                        point.getKey(),
                        List.of(
                            point.getValue(),
                            earlyStop,
                            String.join(" ", observables.apply(point.getKey())),
                            fileName(name))))
            .toList());
  }

  /** The runs of all the plans. A run that two plans ask for differently comes twice. */
  public List<PlannedRun> all() {
    List<String> names =
        folder.list(PLANS).stream()
            .filter(entry -> !entry.isFolder() && entry.name().endsWith(".csv"))
            .map(entry -> entry.name().replaceFirst("\\.csv$", ""))
            .filter(name -> name.equals(fileName(name)) && !isStray(name))
            .toList();
    // Release 0.1.0 did not record the early stop. A single plan follows the last sweep's.
    boolean assumed =
        names.size() > 1
            || lastConfiguration().map(text -> text.contains("flock-for")).orElse(true);
    return names.stream()
        .flatMap(
            name ->
                RecordFile.read(folder, pathOfPlan(name), row -> askedFor(row, assumed)).stream())
        .flatMap(List::stream)
        .distinct()
        .toList();
  }

  /** The runs of one plan; none if there is no plan of this name. */
  public List<Run> runs(String name) {
    return RecordFile.read(folder, pathOfPlan(name), Plans::runsOf).stream()
        .flatMap(List::stream)
        .toList();
  }

  /** Replaces the characters of a name that are unsafe in a file name. */
  public static String fileName(String name) {
    return name.replaceAll("^[._]|[^\\p{L}\\p{N}._-]", "-");
  }

  /** Whether the file of this name is a user's: no plan, or a copy of another study's. */
  boolean isStray(String name) {
    Optional<String> text = folder.readText(pathOfPlan(name));
    if (text.isEmpty() || folder.entry(StudyNames.pathOf(name)).isPresent()) {
      return false;
    }
    return !text.get().startsWith(Columns.INITIAL + "," + Columns.INITIAL_FILE + ",")
        || RecordFile.read(
                folder,
                pathOfPlan(name),
                row -> row.isMapped(STUDY) && !row.get(STUDY).equals(name))
            .contains(true);
  }

  private static List<PlannedRun> askedFor(CSVRecord row, boolean assumedEarlyStop) {
    boolean earlyStop =
        row.isMapped(EARLY_STOP) ? Boolean.parseBoolean(row.get(EARLY_STOP)) : assumedEarlyStop;
    List<String> observables =
        row.isMapped(OBSERVABLES) && !row.get(OBSERVABLES).isEmpty()
            ? List.of(row.get(OBSERVABLES).split(" ", -1))
            : List.of();
    return runsOf(row).stream().map(run -> new PlannedRun(run, earlyStop, observables)).toList();
  }

  private static String pathOfPlan(String name) {
    return PLANS + "/" + fileName(name) + ".csv";
  }

  private static List<Run> runsOf(CSVRecord row) {
    Parameters point = RecordFile.pointOf(row);
    return Arrays.stream(row.get(SEEDS).split(" ", -1))
        .map(seed -> new Run(point, Long.parseLong(seed)))
        .toList();
  }

  private static String pathOf(String sweepId) {
    return SWEEPS + "/" + sweepId + ".conf";
  }
}
