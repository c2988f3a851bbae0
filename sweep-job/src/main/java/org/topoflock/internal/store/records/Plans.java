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
import org.apache.commons.csv.CSVRecord;
import org.topoflock.internal.design.Run;
import org.topoflock.internal.store.files.Folder;
import org.topoflock.model.Parameters;

/** What sweeps have asked of a store: their configurations, and the runs that they planned. */
public final class Plans {
  static final String PLANS = "plans";
  private static final String SWEEPS = "sweeps";
  private static final String SEEDS = "seeds";
  private static final String EARLY_STOP = "early_stop";
  private static final String OBSERVABLES = "observables";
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
        .filter(entry -> entry.name().endsWith(".conf"))
        .reduce((earlier, later) -> later)
        .flatMap(entry -> folder.readText(SWEEPS + "/" + entry.name()));
  }

  /** Replaces the plan of this name, so that runs dropped from it no longer count as missing. */
  public void record(
      String name, Collection<Run> runs, boolean earlyStop, List<String> observables) {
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
        List.of(SEEDS, EARLY_STOP, OBSERVABLES),
        seeds.entrySet().stream()
            .map(
                point ->
                    new RecordFile.Row(
                        point.getKey(),
                        List.of(point.getValue(), earlyStop, String.join(" ", observables))))
            .toList());
  }

  /** The runs of all the plans. A run that two plans ask for differently comes twice. */
  public List<PlannedRun> all() {
    boolean assumed = earlyStopOfOlderPlans();
    return RecordFile.readAll(
            folder,
            PLANS,
            row -> {
              boolean earlyStop =
                  row.isMapped(EARLY_STOP) ? Boolean.parseBoolean(row.get(EARLY_STOP)) : assumed;
              List<String> observables =
                  row.isMapped(OBSERVABLES) && !row.get(OBSERVABLES).isEmpty()
                      ? List.of(row.get(OBSERVABLES).split(" ", -1))
                      : List.of();
              return runsOf(row).stream()
                  .map(run -> new PlannedRun(run, earlyStop, observables))
                  .toList();
            })
        .stream()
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

  /**
   * Guesses the early-stop flag for plans of release 0.1.0, which did not record it. With one plan
   * it follows the last sweep's configuration; otherwise it is assumed true.
   */
  private boolean earlyStopOfOlderPlans() {
    return folder.list(PLANS).stream().filter(entry -> entry.name().endsWith(".csv")).count() > 1
        || lastConfiguration().map(text -> text.contains("flock-for")).orElse(true);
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
