package org.topoflock.internal.report;

import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.topoflock.internal.ensemble.Results;
import org.topoflock.internal.tables.PointTables;
import org.topoflock.internal.tables.TerminalText;

/** What an analysis prints: the leading findings, then the tables that have something to show. */
public final class TerminalSummary {
  private TerminalSummary() {}

  public static String of(Results results) {
    Results shown =
        new Results(
            results.varying(),
            results.points().stream().filter(point -> !point.isUneventful()).toList(),
            List.of(),
            results.convergence().stream().filter(row -> row.sizes().size() > 1).toList(),
            List.of());
    return Findings.leading(results).stream()
            .map(finding -> TerminalText.paragraph(Labels.spelledOut(finding)))
            .collect(Collectors.joining())
        + Stream.concat(
                PointTables.headline(shown).stream(), Stream.of(PointTables.committor(results)))
            .filter(table -> !table.rows().isEmpty())
            .map(table -> "\n" + TerminalText.of(table.schema(), table.rows()))
            .collect(Collectors.joining());
  }
}
