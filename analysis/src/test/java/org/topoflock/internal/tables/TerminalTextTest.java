package org.topoflock.internal.tables;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.topoflock.internal.tables.TableSchema.Column;
import org.topoflock.internal.tables.TableSchema.Prominence;

final class TerminalTextTest {
  private static final TableSchema SCHEMA =
      new TableSchema(
          "paths",
          "Paths",
          "Where runs went",
          List.of(),
          List.of(
              new Column("initial", false, Prominence.COORDINATE),
              new Column("kappa", true, Prominence.COORDINATE),
              new Column("path", false, Prominence.ALWAYS),
              new Column("runs", true, Prominence.ALWAYS)));

  @Test
  void aNarrowTableHasAColumnForEachCoordinate() {
    assertThat(text(row("mill", "5", "a > b", "12")))
        .isEqualTo(
            """
            paths: Where runs went
              initial  kappa  path   runs
              -------  -----  -----  ----
              mill         5  a > b    12
            """);
  }

  @Test
  void aWideTableNamesEachPointOnceAboveItsRows() {
    String wide = "w".repeat(85);

    assertThat(
            text(
                    row("mill", "5", wide, "1"),
                    row("mill", "5", "a", "2"),
                    row("helix", "5", "b", "3"))
                .lines())
        .map(line -> line.replaceAll("(?<=\\S) +", " "))
        .endsWith(
            "  initial=mill kappa=5",
            "    " + wide + " 1",
            "    a 2",
            "  initial=helix kappa=5",
            "    b 3");
  }

  @Test
  void anyTableFitsAHundredColumnsAndLosesNoCharacter() {
    Random random = new Random(1);
    for (int trial = 0; trial < 200; trial++) {
      List<String> cells =
          Stream.of("A", "B", "C", "D").map(letter -> words(random, letter)).toList();
      String note = words(random, "E");

      String text = text(new Row(List.of(), cells, List.of(note), 1));

      assertThat(text.lines()).allMatch(line -> line.length() <= 100);
      for (String given : Stream.concat(cells.stream(), Stream.of(note)).toList()) {
        assertThat(text.replaceAll("[^" + given.charAt(0) + "]", ""))
            .isEqualTo(given.replace(" ", ""));
      }
    }
  }

  private static String words(Random random, String letter) {
    return random
        .ints(random.nextInt(1, 12), 1, random.nextBoolean() ? 10 : 130)
        .mapToObj(letter::repeat)
        .collect(Collectors.joining(" "));
  }

  private static Row row(String... cells) {
    return new Row(List.of(), List.of(cells), List.of(), 0);
  }

  private static String text(Row... rows) {
    return TerminalText.of(SCHEMA, List.of(rows));
  }
}
