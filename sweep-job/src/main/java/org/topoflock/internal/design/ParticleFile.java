package org.topoflock.internal.design;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.topoflock.internal.config.Limits;
import org.topoflock.internal.input.CsvFile;
import org.topoflock.internal.input.Messages;
import org.topoflock.internal.input.Origin;
import org.topoflock.internal.input.Problems;
import org.topoflock.internal.input.Spelling;
import org.topoflock.model.Axis;
import org.topoflock.model.Box;
import org.topoflock.model.Parameter;
import org.topoflock.model.Parameters;
import org.topoflock.model.Particles;
import org.topoflock.model.Quaternion;

/**
 * The table of particles from which {@code initial = file} starts.
 *
 * @param sides those of the box that the table has a column for
 */
public record ParticleFile(
    Path path, Particles particles, String digest, Map<Parameter, Double> sides) {
  /** In the order of a row of {@link Particles}. */
  public static final List<String> COLUMNS = List.of("x", "y", "z", "qw", "qx", "qy", "qz");

  private static final List<Parameter> SIDES =
      List.of(Parameter.BOX_X, Parameter.BOX_Y, Parameter.BOX_Z);

  private static final List<String> KNOWN =
      Stream.concat(COLUMNS.stream(), SIDES.stream().map(Parameter::key)).toList();

  private static final CsvFile.Schema SCHEMA =
      new CsvFile.Schema(
          KNOWN,
          cell -> Spelling.plain(cell).replaceFirst("^q-(?=[wxyz]$)", "q"),
          Limits.PARTICLE_BYTES);

  /** Reads a particle file outside any configuration, and throws if it has errors. */
  public static Particles read(Path path) {
    Problems problems = new Problems();
    return read(path, new Origin("particles", 0), problems)
        .orElseThrow(problems::fatal)
        .particles();
  }

  /**
   * Writes every digit, so that reading gives the same particles back. The box is in every row,
   * since not every reader of CSV skips comments.
   */
  public static void write(Particles particles, Box box, Appendable out) throws IOException {
    out.append(String.join(",", KNOWN).replace('-', '_')).append('\n');
    String ending = "," + box.x() + "," + box.y() + "," + box.z() + "\n";
    for (int i = 0; i < particles.count(); i++) {
      out.append(
          Arrays.stream(row(particles, i))
              .mapToObj(Double::toString)
              .collect(Collectors.joining(",", "", ending)));
    }
  }

  /** One particle's values, in the order of {@link #COLUMNS}. */
  public static double[] row(Particles particles, int particle) {
    Quaternion q = particles.orientation(particle);
    return new double[] {
      particles.position(particle, Axis.X),
      particles.position(particle, Axis.Y),
      particles.position(particle, Axis.Z),
      q.w(),
      q.x(),
      q.y(),
      q.z()
    };
  }

  /** Reads a particle file. Records the errors and returns empty if it is invalid. */
  static Optional<ParticleFile> read(Path path, Origin namedAt, Problems problems) {
    long before = problems.count();
    Rows rows = new Rows(problems);
    try {
      CsvFile.read(path, SCHEMA, problems, rows);
    } catch (IOException e) {
      problems.add(namedAt, Parameter.INITIAL_FILE.key() + ": " + path + " " + e.getMessage());
    }
    if (problems.count() == before) {
      Parameter.PARTICLES
          .objection(rows.count)
          .ifPresent(why -> problems.add(new Origin(path.toString(), 0), "the particles " + why));
    }
    if (problems.count() > before) {
      return Optional.empty();
    }
    Particles particles = Particles.of(rows.take());
    return Optional.of(new ParticleFile(path, particles, particles.digest(), rows.sides));
  }

  /** How many particles lie beyond a periodic face, and so would be wrapped into it. */
  int wrapped(Parameters run) {
    int outside = 0;
    for (int i = 0; i < particles.count(); i++) {
      for (Axis axis : Axis.values()) {
        double position = particles.position(i, axis);
        if ((position < 0 || position > run.box().side(axis)) && !run.isWalled(axis)) {
          outside++;
          break;
        }
      }
    }
    return outside;
  }

  private static final class Rows implements CsvFile.Visitor {
    /**
     * The most particles that the heap allows. Growing the array briefly takes three times their
     * size.
     */
    private static final long MOST =
        Math.min(
            100_000_000, Runtime.getRuntime().maxMemory() / (4 * Particles.FIELDS * Double.BYTES));

    private final Problems problems;
    private final Map<Parameter, Double> sides = new EnumMap<>(Parameter.class);
    private final Map<Parameter, String> lastCells = new EnumMap<>(Parameter.class);
    private double[] values = new double[1024 * Particles.FIELDS];
    private int count;

    Rows(Problems problems) {
      this.problems = problems;
    }

    double[] take() {
      values = Arrays.copyOf(values, count * Particles.FIELDS);
      return values;
    }

    @Override
    public boolean header(CsvFile table) {
      List<String> lacking = COLUMNS.stream().filter(c -> !table.columns().contains(c)).toList();
      if (!lacking.isEmpty()) {
        problems.add(
            table.origin(),
            "the header lacks "
                + String.join(", ", lacking)
                + "; a particle needs "
                + String.join(", ", COLUMNS));
        return false;
      }
      table.columns().stream()
          .filter(column -> !KNOWN.contains(column))
          .forEach(
              c -> problems.warn(table.origin(), "column " + Messages.quote(c) + " is not used"));
      return true;
    }

    @Override
    public boolean row(CsvFile table, CsvFile.Row row) {
      if (count == MOST) {
        problems.add(row.origin(), "the particles pass the limit of " + MOST + " for this heap");
        return false;
      }
      int at = count++ * Particles.FIELDS;
      if (at == values.length) {
        values = Arrays.copyOf(values, 2 * at);
      }
      boolean sound = true;
      for (int field = 0; field < Particles.FIELDS; field++) {
        String column = COLUMNS.get(field);
        try {
          values[at + field] = table.notation().number(table.cell(row, column));
          if (Math.abs(values[at + field]) > 1e12) {
            throw new NumberFormatException("is too large: " + values[at + field]);
          }
        } catch (NumberFormatException e) {
          problems.add(row.origin(), column + " " + e.getMessage());
          sound = false;
        }
      }
      Quaternion q = new Quaternion(values[at + 3], values[at + 4], values[at + 5], values[at + 6]);
      if (sound && !Particles.isNearUnit(q)) {
        problems.add(
            row.origin(),
            String.format(
                Locale.ROOT, "the quaternion qw, qx, qy, qz has length %.4g, not 1", q.norm()));
      }
      for (Parameter side : SIDES) {
        String cell = table.columns().contains(side.key()) ? table.cell(row, side.key()) : null;
        if (cell != null && !cell.equals(lastCells.put(side, cell))) {
          objection(side, cell, table)
              .ifPresent(why -> problems.add(row.origin(), side.column() + " " + why));
        }
      }
      return true;
    }

    /** Notes a side of the box, unless something is wrong with it. */
    private Optional<String> objection(Parameter side, String cell, CsvFile table) {
      try {
        double length = table.notation().number(cell);
        return sides.computeIfAbsent(side, unused -> length) == length
            ? side.objection(length)
            : Optional.of("differs from the rows above, but all the particles share one box");
      } catch (NumberFormatException e) {
        return Optional.of(String.valueOf(e.getMessage()));
      }
    }
  }
}
