package org.topoflock.internal.cli.options;

import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;
import org.topoflock.internal.input.BadInputException;
import org.topoflock.internal.input.Spelling;
import org.topoflock.internal.snapshot.SnapshotSettings;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.TypeConversionException;

/** The part of a stored run that {@code replay} records or {@code export} writes. */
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
