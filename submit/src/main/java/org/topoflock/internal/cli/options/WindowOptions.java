package org.topoflock.internal.cli.options;

import java.io.IOException;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;
import org.topoflock.internal.input.BadInputException;
import org.topoflock.internal.input.RunIds;
import org.topoflock.internal.input.Spelling;
import org.topoflock.internal.snapshot.SnapshotSettings;
import org.topoflock.internal.store.Store;
import org.topoflock.internal.store.runs.RunFiles;
import org.topoflock.internal.store.runs.StoredRun;
import org.topoflock.internal.store.runs.UnsoundFileException;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.TypeConversionException;

/** The part of a stored run that {@code replay}, {@code export} or {@code view} takes. */
public final class WindowOptions {
  @Parameters(index = "0", paramLabel = "DIR", description = "The store.")
  private String store = "";

  @Parameters(index = "1", paramLabel = "RUN_ID", description = "The run, or the start of its id.")
  private String runId = "";

  @Option(names = "--from", paramLabel = "TIME", description = "The earliest time. Default: 0.")
  private double from;

  @Option(names = "--to", paramLabel = "TIME", description = "The latest time. Default: the end.")
  private double to = Double.POSITIVE_INFINITY;

  @Option(
      names = "--particles",
      paramLabel = "N|all",
      converter = Count.class,
      description = "How many particles, the same ones in every snapshot.")
  private @Nullable Integer particles;

  public String store() {
    return store;
  }

  public String runId() {
    return runId;
  }

  public double from() {
    if (from < 0 || from > to) {
      throw new BadInputException("--from and --to must be in order, and not below zero");
    }
    return from;
  }

  public double to() {
    return to;
  }

  /** The latest time, or the run's end if that comes first. */
  public double to(StoredRun stored) {
    double end = stored.header().endTime();
    if (from() > end) {
      throw new BadInputException("--from is past the end of the run, at t = " + end);
    }
    return Math.min(to, end);
  }

  /** Throws if {@code --time} is given beside a span. */
  public void requireNoSpanBeside(@Nullable Double time) {
    if (time != null && (from() > 0 || Double.isFinite(to))) {
      throw new BadInputException("--time excludes --from and --to");
    }
  }

  /** Reads the run, without its roll curves. */
  public StoredRun run(Store opened) throws IOException {
    String name = RunFiles.nameOf(RunIds.match(runId, opened.runs().ids(), opened.location()));
    try {
      return opened.runs().read(name, RunFiles.Outlines.SKIP);
    } catch (UnsoundFileException e) {
      throw new IOException(e.getMessage() + "; a sweep simulates it again", e);
    }
  }

  /** Checks the value of {@code --every} against this part of a run. */
  public SnapshotSettings settings(StoredRun stored, double every, int defaultParticles) {
    double span = to(stored) - from();
    if (every <= 0) {
      throw new BadInputException("--every must be above zero");
    }
    SnapshotSettings settings = new SnapshotSettings(every, particles().orElse(defaultParticles));
    settings
        .objection(stored.run().parameters(), span)
        .ifPresent(
            reason -> {
              throw new BadInputException("--every " + reason);
            });
    return settings;
  }

  public void requireParticlesIfCounted(org.topoflock.model.Parameters run) {
    if (particles != null && !run.hasParticles()) {
      throw new BadInputException(
          "--particles is not for this run, whose solver is " + run.solver().key());
    }
  }

  public OptionalInt particles() {
    return particles == null ? OptionalInt.empty() : OptionalInt.of(particles);
  }

  static final class Count implements ITypeConverter<Integer> {
    @Override
    public Integer convert(String text) {
      int count =
          Spelling.plain(text).equals("all") ? SnapshotSettings.ALL : Converters.wholeNumber(text);
      if (count < 1) {
        throw new TypeConversionException("it must be at least 1, or all");
      }
      return count;
    }
  }
}
