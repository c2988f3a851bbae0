package org.topoflock.internal.design;

import static org.assertj.core.api.Assertions.assertThat;
import static org.topoflock.internal.design.UserFolder.REQUIRED;
import static org.topoflock.model.Parameter.SIGMA;

import java.io.IOException;
import java.math.BigDecimal;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Combinators;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.lifecycle.AfterProperty;
import net.jqwik.api.lifecycle.BeforeProperty;
import org.apache.commons.io.FileUtils;
import org.topoflock.internal.input.BadInputException;
import org.topoflock.model.Box;
import org.topoflock.model.Particles;
import org.topoflock.model.Quaternion;

class DesignPropertiesTest {
  private static final String SEED = "20210126";
  private static final int TRIES = 100;

  private UserFolder folder;

  /** How an editor saves a file. */
  record Editor(Charset charset, boolean mark, String lineEnd) {
    byte[] save(String text) {
      String start = mark && charset.name().startsWith("UTF") ? "\uFEFF" : "";
      return (start + text.replace("\n", lineEnd)).getBytes(charset);
    }
  }

  @BeforeProperty
  void open() throws IOException {
    folder = new UserFolder(Files.createTempDirectory("design"));
  }

  @AfterProperty
  void close() throws IOException {
    FileUtils.deleteDirectory(folder.path().toFile());
  }

  @Provide
  Arbitrary<Editor> editors() {
    return Combinators.combine(
            Arbitraries.of("UTF-8", "UTF-16LE", "UTF-16BE", "windows-1252").map(Charset::forName),
            Arbitraries.of(true, false),
            Arbitraries.of("\n", "\r\n", "\r"))
        .as(Editor::new);
  }

  @Property(seed = SEED, tries = TRIES)
  void aRangeHasTheIdsOfItsTypedList(
      @ForAll @IntRange(max = 9999) int from,
      @ForAll @IntRange(min = 1, max = 999) int step,
      @ForAll @IntRange(min = 2, max = 30) int count,
      @ForAll @IntRange(max = 9) int decimals) {
    List<String> typed =
        IntStream.range(0, count).mapToObj(i -> (from + i * step) + "e-" + decimals).toList();
    String ends = "sigma = {from = " + typed.get(0) + ", to = " + typed.get(count - 1);
    assertThat(folder.ids("sigma = " + typed + REQUIRED))
        .hasSize(count)
        .isEqualTo(folder.ids(ends + ", step = " + step + "e-" + decimals + "}" + REQUIRED))
        .isEqualTo(folder.ids(ends + ", count = " + count + "}" + REQUIRED));
  }

  @Property(seed = SEED, tries = TRIES)
  void aGeometricSeriesOfShortDecimalsIsExact(
      @ForAll @IntRange(min = 1, max = 999) int start,
      @ForAll @IntRange(min = 2, max = 10) int ratio,
      @ForAll @IntRange(min = 2, max = 8) int count) {
    List<BigDecimal> series =
        IntStream.range(0, count)
            .mapToObj(i -> BigDecimal.valueOf(start, 3).multiply(BigDecimal.valueOf(ratio).pow(i)))
            .toList();
    String range =
        "sigma = {scale = log, from = " + series.get(0) + ", to = " + series.get(count - 1);
    assertThat(folder.values(SIGMA, range + ", count = " + count + "}" + REQUIRED))
        .isEqualTo(series.stream().map(BigDecimal::doubleValue).toList());
  }

  @Property(seed = SEED, tries = TRIES)
  void anIdDependsOnValuesAndNotOnHowTheyAreWritten(
      @ForAll @IntRange(min = 2, max = 5000) int thousands,
      @ForAll long dice,
      @ForAll("editors") Editor editor) {
    Random random = new Random(dice);
    List<String> lines = new ArrayList<>();
    lines.add(
        pick(random, "N", "Particles", "“n”")
            + " = "
            + thousands
            + pick(random, "_000", "e3", "E+3", "000.0"));
    lines.add(
        pick(random, "nu", "jump_rate", "jumpRate", "jump rate", "jump–rate")
            + pick(random, "=", " :\t", "\u00a0= ")
            + "+20");
    lines.add(
        "winding = " + pick(random, "-2", "–2", "-2.0", "\"-2\"") + pick(random, "", " # é, [0,5"));
    lines.add("initial = " + pick(random, "HW", "Helix", "“helix”", "'helix'"));
    lines.add("duration = " + (1 + random.nextInt(9)));
    lines.add(pick(random, "", "c0 = 1", "kappa = 1e1", "R = .025"));
    Collections.shuffle(lines, random);
    Path file = folder.write("typed.conf", editor.save(String.join("\n", lines)));
    assertThat(folder.design(file).runs())
        .extracting(Run::id)
        .isEqualTo(
            folder.ids(
                "particles = "
                    + 1000 * thousands
                    + "\nduration = 1\njump-rate = 20\nwinding = -2\ninitial = helix"));
  }

  @Property(seed = SEED, tries = TRIES)
  void particlesSurviveEverySpreadsheetAndLocale(
      @ForAll long dice, @ForAll("editors") Editor editor) throws IOException {
    Random random = new Random(dice);
    Particles particles = randomParticles(random);
    StringBuilder clean = new StringBuilder();
    ParticleFile.write(particles, new Box(1, 1, 1), clean);
    String delimiter = pick(random, ",", ";", "\t");
    String mark = delimiter.equals(",") ? "." : pick(random, ".", ",");
    List<Integer> order = new ArrayList<>(IntStream.range(0, Particles.FIELDS).boxed().toList());
    Collections.shuffle(order, random);
    StringBuilder saved = new StringBuilder(pick(random, "", "État à t = 0\n\n"));
    for (String line : clean.toString().toUpperCase(Locale.ROOT).lines().toList()) {
      String[] cells = line.split(",", -1);
      saved.append(
          order.stream()
              .map(i -> cells[i].replace(".", mark))
              .collect(Collectors.joining(delimiter)));
      saved.append(pick(random, "\n", "\n\n", "\n" + delimiter.repeat(6) + "\n"));
    }
    Locale before = Locale.getDefault();
    Locale.setDefault(Locale.forLanguageTag(pick(random, "tr-TR", "de-DE", "ar-EG")));
    try {
      Path file = folder.write("p.csv", editor.save(saved.toString()));
      assertThat(ParticleFile.read(file).digest()).isEqualTo(particles.digest());
    } finally {
      Locale.setDefault(before);
    }
  }

  @Property(seed = SEED, tries = 5 * TRIES)
  void aDamagedFileGivesRunsOrAMessageThatSaysWhere(@ForAll long dice) {
    Random random = new Random(dice);
    String table = "N,initial\n10,mill\n\"20\",HW\n";
    String text =
        """
        a = [1,2]
        kappa = ${a} # k
        sigma {from: 0, to: 1, count: 2}
        points = "p.csv"
        include "b.conf"
        cases = [{R = 0.1, seed = [1, 2]}
        {}]
        """;
    boolean inTable = random.nextInt(4) == 0;
    folder.write("b.conf", "duration = 1");
    folder.write("p.csv", inTable ? damage(table, random) : table);
    try {
      assertThat(folder.design(inTable ? text : damage(text, random)).runs()).isNotEmpty();
    } catch (BadInputException refusal) {
      assertThat(refusal.problems())
          .isNotEmpty()
          .allMatch(problem -> problem.startsWith(folder.path().toString()));
    }
  }

  private static String damage(String text, Random random) {
    String marks = "{}[]\",;:=+$#/\\.\n\t “'-e0é";
    StringBuilder damaged = new StringBuilder(text);
    for (int edit = random.nextInt(3); edit >= 0; edit--) {
      int at = random.nextInt(damaged.length());
      String mark = String.valueOf(marks.charAt(random.nextInt(marks.length())));
      damaged.replace(at, at + random.nextInt(2), random.nextInt(4) == 0 ? "" : mark);
    }
    return damaged.toString();
  }

  private static Particles randomParticles(Random random) {
    double[] rows = random.doubles(Particles.FIELDS * (2L + random.nextInt(5)), -1, 1).toArray();
    for (int at = 3; at < rows.length; at += Particles.FIELDS) {
      double norm = new Quaternion(rows[at], rows[at + 1], rows[at + 2], rows[at + 3]).norm();
      for (int part = at; part < at + 4; part++) {
        rows[part] /= norm;
      }
    }
    return Particles.of(rows);
  }

  private static String pick(Random random, String... choices) {
    return choices[random.nextInt(choices.length)];
  }
}
