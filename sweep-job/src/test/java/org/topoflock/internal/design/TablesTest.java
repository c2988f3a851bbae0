package org.topoflock.internal.design;

import static org.assertj.core.api.Assertions.assertThat;
import static org.topoflock.internal.design.UserFolder.REQUIRED;
import static org.topoflock.model.Parameter.JUMP_RATE;
import static org.topoflock.model.Parameter.KAPPA;
import static org.topoflock.model.Parameter.SIGMA;

import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.topoflock.model.Axis;
import org.topoflock.model.Particles;
import org.topoflock.model.Quaternion;

class TablesTest {
  private static final String POINTS = "points = p.csv\nduration = 1";
  private static final String FROM_FILE = "initial = file\ninitial-file = p.csv\nduration = 0\n";
  private static final String HEADER = "x,y,z,qw,qx,qy,qz\n";
  private static final String PAIR = HEADER + "0.1,0.2,0.3,1,0,0,0\n0.4,0.5,0.6,0.6,0,-0.8,0\n";

  private UserFolder folder;

  @BeforeEach
  void open(@TempDir Path path) {
    folder = new UserFolder(path);
  }

  static Stream<String> spellings() {
    return Stream.of(
        "particles,kappa,initial\n1500,0.5,mill\n2000000,20,helix\n",
        "N,kappa,initial,Remarks\n1500,0.5,mill,\"slow, \"\"odd\"\"\"\n#10,1,mill,\n2e6,20,helix,\n",
        "sep=;\r\nN;κ;Initial\r\n1.500;0,5;MO\r\n2,00E+06;20;HW\r\n;;\r\n",
        "Runs for kappa, May,,\n,,\n\"Kappa\",\"N\",initial\n0.5,\"1,500\",mill\n\n20,\"2,000,000\",helix",
        "initial\tn\tkappa\rMill\t1 500\t0,5\rHELIX\t2_000_000\t20\r",
        ",N,kappa,initial\n0,1500.0,0.5,mill\n1,2000000.0,20.0,helix\n",
        "# N    kappa  initial\n 1500  0.5    mill\n# the large one\n 2e6   20     helix\n",
        "N,\t\tkappa,\t\tinitial\n1500,\t\t0.5,\t\tmill\n2e6,\t\t20,\t\thelix\n",
        "N | kappa | initial\n1500 | 0,5 | mill\n2e6 | 20 | helix\n",
        "N, kappa, initial,\n1500, “0.5”, ‘mill’,\nN, kappa, initial,\n2e6, +20, helix,\n");
  }

  @ParameterizedTest
  @MethodSource("spellings")
  void aPointsTableEqualsItsCases(String table) {
    folder.write("p.csv", table);
    assertThat(folder.ids(POINTS))
        .isEqualTo(
            folder.ids(
                "duration = 1\ncases = [{N = 1500, kappa = 0.5}, {N = 2e6, kappa = 20, initial = helix}]"));
  }

  @Test
  void aLoneColumnMayHoldDecimalCommas() {
    folder.write("p.csv", "kappa\n0,5\n1,5\n");
    assertThat(folder.values(KAPPA, "points = p.csv" + REQUIRED)).containsExactly(0.5, 1.5);
    folder.write("p.csv", "jump rate\n20,5\n30,5\n");
    assertThat(folder.values(JUMP_RATE, "points = p.csv" + REQUIRED)).containsExactly(20.5, 30.5);
  }

  @Test
  void anEmptyCellTakesTheConfigurationsValueWithAWarning() {
    folder.write("p.csv", "kappa,sigma\n1,2\n3,\n");
    String text = "points = p.csv\nsigma = 7" + REQUIRED;
    assertThat(folder.values(SIGMA, text)).containsExactly(2.0, 7.0);
    assertThat(folder.warnings(text))
        .singleElement()
        .asString()
        .startsWith("p.csv:3: sigma is empty");
  }

  @Test
  void pointsMultiplyWithCasesButMayNotShareAKey() {
    folder.write("p.csv", "N\n10\n20\n");
    assertThat(folder.ids(POINTS + "\ncases = [{kappa = 1}, {kappa = 2}]")).hasSize(4);
    assertThat(folder.mistakes(POINTS + "\ncases = [{N = 5}]"))
        .containsExactly("a.conf:3: particles is set both by this case and by the points table");
  }

  @Test
  void eachMistakeOfATableHasItsLine() {
    folder.write(
        "p.csv", "Title\n\nN,kapa,radius\n1.9,1,0.1\n\n10,1,0,1\n10,1\n10,1,0.6\n10,1,\"0.1\n");
    assertThat(folder.mistakes(POINTS))
        .containsExactly(
            "p.csv:3: unknown column \"kapa\"; did you mean kappa?",
            "p.csv:4: particles must be a whole number, not \"1.9\"",
            "p.csv:6: \"1\" is in column 4, which has no name; is there a decimal comma in this row?",
            "p.csv:7: the row has 2 cells, and the header 3",
            "p.csv:8: radius must be at most half the box's shortest side (0.5), not 0.6",
            "p.csv:9: a quotation mark is not closed, or text follows the closing one");
  }

  @Test
  void aSpreadsheetsErrorIsNotTakenForAComment() {
    assertThat(mistakeOf("N,kappa\n10,1\n#DIV/0!,2\n#TODO\n"))
        .isEqualTo("p.csv:3: particles must be a number, not \"#DIV/0!\"");
  }

  @Test
  void whatCouldBeReadTwoWaysIsRefused() {
    for (String table :
        List.of(
            "N;kappa\n100.000;5",
            "N;kappa\n100,000;0,5",
            "N,kappa\n100,\"1,500\"",
            "N;kappa\n10;1.500")) {
      folder.write("p.csv", table);
      assertThat(folder.mistakes(POINTS))
          .singleElement()
          .asString()
          .contains("p.csv:2:", "is ambiguous");
    }
  }

  @Test
  void aFileThatIsNoTableSaysWhatItIs() {
    assertThat(mistakeOf("")).isEqualTo("p.csv: the file is empty");
    assertThat(mistakeOf("N,kappa\n")).isEqualTo("p.csv:1: the table has a header but no rows");
    assertThat(mistakeOf("100,5\n")).startsWith("p.csv:1: the table needs a header");
    assertThat(mistakeOf("100,5\nN,kappa\n10,1"))
        .startsWith("p.csv:1: this row is above the header");
    assertThat(mistakeOf("N,particles\n10,10"))
        .isEqualTo("p.csv:1: two columns are named \"particles\"");
    assertThat(mistakeOf("PK\3\4")).contains("is a spreadsheet");
  }

  @Test
  void aParticleFileGivesItsValuesAndTheirNumber() {
    folder.write("p.csv", PAIR);
    Design design = folder.design(FROM_FILE);
    Particles particles =
        design.initialParticles().get(design.points().get(0).initialDigest().orElseThrow());
    assertThat(design.points().get(0).particles()).isEqualTo(2);
    assertThat(particles.position(1, Axis.Y)).isEqualTo(0.5);
    assertThat(particles.orientation(1)).isEqualTo(new Quaternion(0.6, 0, -0.8, 0));
  }

  @Test
  void aParticleFileCountsByItsContents() {
    folder.write("p.csv", PAIR);
    List<String> clean = folder.ids(FROM_FILE);
    folder.write(
        "p.csv", "Q_x;q_y;q_z;q_w;X;Y;Z\n0;0;-0;1;0,1;0,20;3e-1\n0;−0,8;0;0,6;0,4;0,5;0,6");
    assertThat(folder.ids(FROM_FILE)).isEqualTo(clean);
    folder.write("p.csv", PAIR.replace("0.3", "0.31"));
    assertThat(folder.ids(FROM_FILE)).isNotEqualTo(clean);
  }

  @Test
  void aParticleFilesMistakesHaveTheirLines() {
    folder.write("p.csv", HEADER + "0,0,0,1,1,0,0\n0,nan,0,1,0,0,0\n0,0,,1,0,0,0\n");
    assertThat(folder.mistakes(FROM_FILE))
        .containsExactly(
            "p.csv:2: the quaternion qw, qx, qy, qz has length 1.414, not 1",
            "p.csv:3: y must be a number, not \"nan\"",
            "p.csv:4: z has no value");
    folder.write("p.csv", "x,y,z,qx,qy,qz\n0,0,0,0,0,0");
    assertThat(folder.mistakes(FROM_FILE)).singleElement().asString().contains("lacks qw");
  }

  @Test
  void aParticleFileMustAgreeWithItsConfiguration() {
    folder.write("p.csv", PAIR);
    assertThat(folder.warnings(FROM_FILE + "N = 2")).isEmpty();
    assertThat(folder.mistakes(FROM_FILE + "N = 3"))
        .containsExactly("a.conf:4: particles differs from the 2 in p.csv; leave it out");
    assertThat(folder.mistakes("initial-file = p.csv\nduration = 0"))
        .containsExactly("a.conf:1: initial-file needs initial = file beside it");
    assertThat(folder.warnings(FROM_FILE + "box-z = 0.5"))
        .singleElement()
        .asString()
        .startsWith("p.csv: wrapping 1 particle from outside the box");
    assertThat(folder.mistakes(FROM_FILE + "box-z = 0.5\nwalls = [none, z]"))
        .singleElement()
        .asString()
        .startsWith("p.csv: particle ")
        .contains("beyond the walls at 0 and 0.5");
    assertThat(folder.ids("cases = [{}, {initial = file, initial-file = p.csv}]" + REQUIRED))
        .hasSize(2);
  }

  @Test
  void aParticleFilesBoxIsTheDefaultAndTheOnlyOneAllowed() {
    folder.write("p.csv", PAIR);
    List<String> ids = folder.ids(FROM_FILE + "box-y = 0.75");
    String boxed = "x,y,z,qw,qx,qy,qz,Box Y\n0.1,0.2,0.3,1,0,0,0,0.75\n0.4,0.5,0.6,0.6,0,-0.8,0,";
    folder.write("p.csv", boxed + "0.750");
    assertThat(folder.ids(FROM_FILE)).isEqualTo(ids);
    assertThat(folder.warnings(FROM_FILE + "box-y = 0.75, box-z = 2")).isEmpty();
    assertThat(folder.mistakes(FROM_FILE + "box-y = [0.75, 1]"))
        .containsExactly("a.conf:4: box-y differs from the 0.75 in p.csv; leave it out");
    folder.write("p.csv", boxed);
    assertThat(folder.mistakes(FROM_FILE)).containsExactly("p.csv:3: box_y has no value");
    folder.write("p.csv", boxed + "0.8");
    assertThat(folder.mistakes(FROM_FILE))
        .singleElement()
        .asString()
        .startsWith("p.csv:3: box_y differs from the rows above");
  }

  private String mistakeOf(String table) {
    folder.write("p.csv", table);
    return String.join("\n", folder.mistakes(POINTS));
  }
}
