package org.topoflock.internal.tables;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.topoflock.internal.analysis.Fixtures;
import org.topoflock.internal.statistics.Estimate;
import org.topoflock.internal.store.parquet.ColumnType;
import org.topoflock.internal.tables.TableSchema.Column;
import org.topoflock.internal.tables.TableSchema.Prominence;
import org.topoflock.testing.Tools;

final class FormatTest {
  private static final TableSchema SCHEMA =
      new TableSchema(
          "names",
          "Names",
          "Typed by users",
          List.of(new TableSchema.Field("name", ColumnType.TEXT)),
          List.of(new TableSchema.Column("name", false, TableSchema.Prominence.COORDINATE)));

  @Test
  void aSpreadsheetRunsNoNameAsAFormula() throws IOException {
    assertThat(write(Format.CSV, "=1+1", "@SUM(A1)", "-2+3", "-2.5", "a,\"b\""))
        .isEqualTo("name\n'=1+1\n'@SUM(A1)\n'-2+3\n-2.5\n\"a,\"\"b\"\"\"\n");
  }

  @Test
  void anIdThatLooksLikeANumberIsQuoted() throws IOException {
    assertThat(write(Format.CSV, "9132e00925871341", "0123456789012345", "9132f00925871341", "20"))
        .isEqualTo("name\n\"9132e00925871341\"\n\"0123456789012345\"\n9132f00925871341\n20\n");
  }

  @Test
  void aLongPathIsShortened() {
    assertThat(Digits.path("a > b > c > d")).isEqualTo("a > b > c > d");
    assertThat(Digits.path("a > b > c > d > e")).isEqualTo("a > b > ... > e (5 entries)");
  }

  @Test
  @Tag("latex")
  void latexSetsAnyNameAsText(@TempDir Path work) throws Exception {
    String text =
        write(
            Format.TEX,
            "a",
            "[1cm]",
            "*",
            "\\undefined{x}",
            "50% & $5 #1 a_b ^^M ~ {",
            "κ\n\n→ -1",
            "2*π−z",
            "état_ü.csv");
    assertThat(text).contains("2*\\ensuremath{\\pi}\\ensuremath{-}z", "\\'{e}tat\\_\\\"{u}.csv");
    assertThat(text).contains("\\textbackslash{}undefined\\{x\\}", "50\\% \\& \\$5", "[U+03BA]");
    Files.writeString(work.resolve("names.tex"), text);
    String latex = Tools.program("pdflatex").toString();
    assertThat(
            Fixtures.execute(
                work, List.of(latex, "-halt-on-error", "-interaction=nonstopmode", "names")))
        .contains("Output written");
  }

  @Test
  void aPaperGetsSymbolsAndNeitherAdviceNorAnEmptyColumn() {
    TableSchema schema =
        new TableSchema(
            "fits",
            "Fits",
            "",
            List.of(),
            List.of(
                new Column("field_roll", false, Prominence.COORDINATE),
                new Column("jump_rate", true, Prominence.COORDINATE),
                new Column("against", false, Prominence.ALWAYS),
                new Column("wave speed", true, Prominence.ALWAYS),
                new Column("Weibull shape", false, Prominence.ON_PAPER_WITH_NOTES)));
    List<Row> rows =
        List.of(
            new Row(
                List.of(),
                List.of("1e-3 > z", "40", "box_x=2", "1.2e-07 [-1, -]", "-"),
                List.of("it ended early (raise duration)", "no fits"),
                1),
            new Row(List.of(), List.of(), List.of("no regression"), 1));
    assertThat(new String(Format.TEX.part(schema, rows), UTF_8))
        .contains(
            " & $\\nu$ & ",
            "wave\\\\speed",
            "{}1e-3 $>$ z & 40 & $L_x$~=~2 & $1.2{\\times}10^{-7}$ [\\ensuremath{-}1, --] & (1) \\\\",
            "(1) it ended early\\par")
        .doesNotContain("Weibull", "no fits", "no regression");
    assertThat(DisplayTable.of(schema, rows, DisplayTable.Medium.REPORT).notes())
        .containsExactly("(1) it ended early (raise duration)", "(2) no fits");
  }

  @Test
  void aMedianThatWasNotReachedSaysSo() {
    assertThat(Digits.quantile(Estimate.UNDEFINED)).isEqualTo("not reached");
    assertThat(Digits.quantile(new Estimate(Double.NaN, 7.25, Double.NaN)))
        .isEqualTo("not reached [7.25, -]");
  }

  @Test
  void digitsIgnoreTheLocale() {
    Locale usual = Locale.getDefault();
    Locale.setDefault(Locale.GERMANY);
    try {
      assertThat(
              List.of(
                  Digits.three(1234.5),
                  Digits.three(1.23e-7),
                  Digits.hundredths(0.5),
                  Digits.percent(0.0314)))
          .containsExactly("1230", "1.2e-07", "0.50", "3.1%");
    } finally {
      Locale.setDefault(usual);
    }
  }

  private static String write(Format format, String... names) throws IOException {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    List<Row> rows =
        List.of(names).stream().map(n -> new Row(List.of(n), List.of(n), List.of(n), 1)).toList();
    format.join(
        SCHEMA, "where = \"κ\"\n\\undefined", List.of(format.part(SCHEMA, rows)).iterator(), out);
    return out.toString(UTF_8);
  }
}
