package org.topoflock.internal.cli;

import static org.topoflock.internal.tables.Digits.two;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.topoflock.internal.input.CsvLine;
import org.topoflock.internal.input.Decimals;
import org.topoflock.internal.outcome.Thresholds;
import org.topoflock.internal.stability.Disturbance;
import org.topoflock.internal.stability.Stability;
import org.topoflock.internal.store.runs.Columns;
import org.topoflock.internal.tables.Digits;
import org.topoflock.model.Parameters;

/** What {@code stability} prints for one point. */
record StabilityText(Parameters point, Stability stability, Thresholds thresholds) {
  private static final int SHOWN = 5;

  /** As in the warning of {@code plan}. */
  private static final double FEWEST_NEIGHBOURS = 30;

  static String header() {
    return CsvLine.of(
        Stream.concat(
            Columns.pointHeader().stream(),
            Stream.of("kx", "ky", "kz", "growth_rate", "damped_growth_rate", "lifetime", "note")));
  }

  String rows() {
    String lifetime = cell(lifetime());
    return stability.disturbances().stream().sorted(Disturbance.ORDER).toList().parallelStream()
        .map(
            k ->
                CsvLine.of(
                    Stream.concat(
                        Columns.pointCells(point).stream(),
                        Stream.of(
                            k.x(),
                            k.y(),
                            k.z(),
                            cell(stability.idealRate(k)),
                            cell(stability.dampedRate(k)),
                            lifetime,
                            String.join("; ", stability.cautions(k))))))
        .collect(Collectors.joining());
  }

  /** The fastest disturbances, and what they mean. */
  String summary() {
    List<String> lines = new ArrayList<>();
    lines.add(line("kx", "ky", "kz", "growth rate", "damped", ""));
    List<Disturbance> shown = stability.disturbances().subList(0, SHOWN);
    List<String> notes =
        shown.stream().flatMap(k -> stability.cautions(k).stream()).distinct().toList();
    UnaryOperator<String> mark = note -> "(" + (notes.indexOf(note) + 1) + ")";
    for (Disturbance k : shown) {
      lines.add(
          line(
              k.x(),
              k.y(),
              k.z(),
              Digits.three(stability.idealRate(k)),
              Digits.three(stability.dampedRate(k)),
              stability.cautions(k).stream().map(mark).collect(Collectors.joining())));
    }
    notes.forEach(note -> lines.add(mark.apply(note) + " " + note));
    if (stability.objection().isPresent()) {
      lines.add("No prediction, since " + stability.objection().get() + ".");
      return String.join("\n", lines);
    }
    if (!stability.hasAFastestWave()) {
      lines.add(
          "Nothing damps the waves of the macroscopic equations, so shorter ones grow faster.");
      return String.join("\n", lines);
    }
    lines.add(outlook());
    double width = stability.criticalWidth();
    if (!Double.isNaN(width)) {
      lines.add("The shortest wave that can grow across its twist is " + two(width) + " long.");
    }
    if (point.meanNeighbours() < FEWEST_NEIGHBOURS) {
      lines.add(
          "This is only a rough guide: the theory needs many neighbours, and a particle has "
              + two(point.meanNeighbours())
              + ".");
    }
    thinning().ifPresent(lines::add);
    return String.join("\n", lines);
  }

  Optional<String> thinning() {
    return stability.isThinned()
        ? Optional.of("Too many waves may grow to list them all, so the fastest may be missing.")
        : Optional.empty();
  }

  private String outlook() {
    String name = stability.twist().name();
    double lifetime = lifetime();
    String drift = "until its heading drifts out of the plane, after roughly " + two(lifetime);
    Optional<Disturbance> fastest = stability.fastest();
    if (fastest.isEmpty()) {
      return "No wave that fits the box grows on this %s: expect it to last%s."
          .formatted(name, Double.isFinite(lifetime) ? " " + drift : "");
    }
    double rate = stability.dampedRate(fastest.get());
    if (!point.hasParticles()) {
      return "This %s is unstable: %s grows at %s, but at N = ∞ only if the start holds it."
          .formatted(name, fastest.get(), two(rate));
    }
    double doubling = Math.log(2) / (2 * rate);
    return "This %s is unstable%s: %s grows at %s, so expect it to last %s."
        .formatted(
            name,
            stability.twist().turns() ? "" : " through the viscous terms alone",
            fastest.get(),
            two(rate),
            lifetime < stability.forecast().breakup(point.particles(), thresholds.band())
                ? drift
                : "about %s, and %s more for each doubling of N"
                    .formatted(two(lifetime), two(doubling)));
  }

  private double lifetime() {
    return stability.objection().isPresent() || !point.hasParticles()
        ? Double.NaN
        : stability
            .forecast()
            .lifetime(point.particles(), thresholds.band(), thresholds.heldAngle());
  }

  private static String line(Object... cells) {
    return String.format(Locale.ROOT, "%4s%4s%4s%13s%10s  %s", cells).stripTrailing();
  }

  private static String cell(double value) {
    return Double.isFinite(value) ? Decimals.rounded(value, 5) : "";
  }
}
