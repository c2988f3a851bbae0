package org.topoflock.internal.store.records;

import java.io.IOException;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.commons.csv.CSVRecord;
import org.topoflock.internal.design.Run;
import org.topoflock.internal.store.files.Folder;
import org.topoflock.internal.store.runs.Columns;

/**
 * The heartbeat files of the runs in progress, in {@code running/}. They inform {@code status} and
 * other sweeps, but are not locks: no result depends on one.
 */
public final class Heartbeats {
  /** How often a run in progress renews its heartbeat. */
  public static final Duration INTERVAL = Duration.ofSeconds(10);

  /**
   * How long a heartbeat stays valid. This allows for a slow checkpoint and a little clock skew.
   */
  static final Duration LIFETIME = Duration.ofMinutes(2);

  private static final String FOLDER = "running";

  /** The state of a heartbeat, as judged from a single read. */
  public enum Reading {
    ALIVE,
    DEAD,
    /**
     * The timestamp is far from this machine's clock, but the file is recent. Only watching for
     * changes shows whether it is alive.
     */
    MISDATED
  }

  /** A process reports that it is working on a run, and which simulated time it has reached. */
  public record Heartbeat(
      Run run, double time, String sweepId, String host, long pid, Instant when) {
    public static Heartbeat now(Run run, double time, String sweepId) {
      long pid = ProcessHandle.current().pid();
      return new Heartbeat(run, time, sweepId, thisHost(), pid, Instant.now());
    }
  }

  private static final class HostName {
    static final String NAME = read();

    /**
     * Reads the host name from the kernel if possible, because Java's lookup needs a name server.
     */
    private static String read() {
      try {
        return Files.readString(Path.of("/proc/sys/kernel/hostname")).strip();
      } catch (IOException notLinux) {
        try {
          return InetAddress.getLocalHost().getHostName();
        } catch (UnknownHostException e) {
          return "unknown";
        }
      }
    }
  }

  private final Folder folder;

  public Heartbeats(Folder folder) {
    this.folder = folder;
  }

  /** The name of this machine. */
  public static String thisHost() {
    return HostName.NAME;
  }

  public void record(Heartbeat beat) {
    Run run = beat.run();
    List<?> cells =
        List.of(run.seed(), beat.time(), beat.sweepId(), beat.host(), beat.pid(), beat.when());
    RecordFile.write(
        folder,
        pathOf(run),
        List.of(Columns.SEED, Columns.TIME, "sweep", "host", "pid", "when"),
        List.of(new RecordFile.Row(run.parameters(), cells)));
  }

  public void clear(Run run) {
    folder.delete(pathOf(run));
  }

  /** The heartbeat of a run, unless it is known to be dead. */
  public Optional<Heartbeat> of(Run run) {
    if (folder.entry(pathOf(run)).isEmpty()) {
      return Optional.empty();
    }
    return RecordFile.read(folder, pathOf(run), Heartbeats::beatOf).stream()
        .filter(beat -> judge(beat) != Reading.DEAD)
        .findFirst();
  }

  /** Every heartbeat, by run id. */
  public Map<Heartbeat, Reading> read() {
    Map<Heartbeat, Reading> beats = new LinkedHashMap<>();
    RecordFile.readAll(folder, FOLDER, Heartbeats::beatOf)
        .forEach(beat -> beats.put(beat, judge(beat)));
    return beats;
  }

  /** Removes what killed processes have left. */
  public void removeDead() {
    read()
        .forEach(
            (beat, reading) -> {
              if (reading == Reading.DEAD) {
                clear(beat.run());
              }
            });
  }

  Reading judge(Heartbeat beat) {
    Instant now = Instant.now();
    if (beat.host.equals(thisHost()) && ProcessHandle.of(beat.pid).isEmpty()) {
      return Reading.DEAD;
    }
    if (Duration.between(beat.when, now).abs().compareTo(LIFETIME) < 0) {
      return Reading.ALIVE;
    }
    // Fall back on the file's modification time, which comes from the file server's clock, not the
    // writer's.
    boolean fresh =
        folder
            .entry(pathOf(beat.run))
            .filter(file -> file.modified().plus(LIFETIME).isAfter(now))
            .isPresent();
    return fresh ? Reading.MISDATED : Reading.DEAD;
  }

  private static Heartbeat beatOf(CSVRecord row) {
    return new Heartbeat(
        new Run(RecordFile.pointOf(row), Long.parseLong(row.get(Columns.SEED))),
        Double.parseDouble(row.get(Columns.TIME)),
        row.get("sweep"),
        row.get("host"),
        Long.parseLong(row.get("pid")),
        Instant.parse(row.get("when")));
  }

  private static String pathOf(Run run) {
    return FOLDER + "/" + run.id() + ".csv";
  }
}
