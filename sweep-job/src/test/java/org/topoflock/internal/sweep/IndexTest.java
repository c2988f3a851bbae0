package org.topoflock.internal.sweep;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.topoflock.internal.design.Run;
import org.topoflock.internal.store.Status;
import org.topoflock.internal.store.Store;
import org.topoflock.internal.store.TinyRuns;
import org.topoflock.internal.store.runs.Inventory;
import org.topoflock.internal.store.runs.PlainFileSystem;
import org.topoflock.internal.store.runs.RunFiles;
import org.topoflock.internal.store.runs.RunFiles.Depth;
import org.topoflock.internal.store.runs.Survey;
import org.topoflock.internal.sweep.settings.SweepSettings;

/** The index spares reading finished runs, and hides no damage. */
@Tag("slow")
@Tag("spark")
class IndexTest {
  private static final List<Run> RUNS = TinyRuns.runs(0.2, 3);
  private static final SweepSettings OBSERVING =
      Driver.REFERENCE.withObservables(List.of("density"));

  @TempDir Path folder;

  @Test
  void statusAndASweepWithNothingToDoOpenNoRunAndNoObservable() {
    Driver driver = new Driver(Store.create("plain://" + folder));
    driver.sweep(RUNS, OBSERVING);

    PlainFileSystem.OPENED.clear();
    assertThat(Status.of(driver.store).done()).isEqualTo(3);
    assertThat(driver.sweep(RUNS, OBSERVING).simulated()).isZero();

    assertThat(PlainFileSystem.OPENED)
        .isNotEmpty()
        .noneMatch(path -> path.matches(".*/[0-9a-f]{16}\\.parquet"));
    assertThat(driver.store.runs().survey(Depth.FOOTERS))
        .isEqualTo(driver.store.runs().survey(Depth.CONTENTS));
  }

  @Test
  void runsFromFormulasComeBackFromTheIndexAsTheyAre() {
    Driver driver = new Driver(folder);
    List<Run> runs =
        Stream.of("roll = z", "roll = 2*z")
            .map(field -> new Run(TinyRuns.point(0.1).toBuilder().field(field).build(), 1))
            .toList();
    driver.sweep(runs);

    Inventory inventory = driver.store.runs().inventory();
    assertThat(inventory.unchecked()).isEmpty();
    assertThat(runs)
        .allSatisfy(
            run ->
                assertThat(inventory.find(run.id()).orElseThrow().header().run()).isEqualTo(run));
  }

  @Test
  void damageIsFoundThoughTheSizeAndTheDateAreAsTheyWere() throws IOException {
    Driver driver = new Driver(folder);
    driver.sweep(RUNS);
    Path file = fileOf(RUNS.get(1));
    flipAByteOf(file, TinyRuns.samplesOf(RUNS.get(1)).get(1).gop());

    assertThat(Status.of(driver.store, Depth.CONTENTS).unsound()).hasSize(1);
    assertThat(driver.sweep(RUNS).simulated()).isOne();
    assertThat(driver.warnings).singleElement().asString().contains(RUNS.get(1).id(), "damaged");
  }

  /** On this file system only the size and the date tell, so the change is like a disk's decay. */
  @Test
  void damageThatNoListingShowsIsFoundByVerifying() throws IOException {
    Driver driver = new Driver(Store.create("plain://" + folder));
    driver.sweep(RUNS);
    flipAByteOf(fileOf(RUNS.get(1)), TinyRuns.samplesOf(RUNS.get(1)).get(1).gop());

    assertThat(Status.of(driver.store, Depth.CONTENTS).unsound()).hasSize(1);
    driver.store.runs().forgetChecks();
    assertThat(driver.sweep(RUNS).simulated()).isOne();
  }

  @Test
  void aRunOrAnObservableThatIsDeletedOrCutIsToDoAgain() throws IOException {
    Driver driver = new Driver(folder);
    driver.sweep(RUNS, OBSERVING);
    Files.delete(fileOf(RUNS.get(0)));
    Files.writeString(
        folder.resolve("observables/density/" + RUNS.get(1).id() + ".parquet"), "PAR1");

    assertThat(Status.of(driver.store).toDo()).isEqualTo(2);
    assertThat(driver.sweep(RUNS, OBSERVING).simulated()).isEqualTo(2);
    assertThat(Status.of(driver.store).done()).isEqualTo(3);
  }

  @Test
  void anIndexThatIsDamagedAnywhereMisleadsNobody() throws IOException {
    Driver driver = new Driver(folder);
    driver.sweep(RUNS);
    Survey truth = driver.store.runs().survey(Depth.CONTENTS);
    Path index = folder.resolve("index.gz");
    byte[] sound = Files.readAllBytes(index);

    for (int at = 0; at < sound.length; at++) {
      byte[] damaged = sound.clone();
      damaged[at] ^= 4;
      Files.write(index, damaged);
      assertThat(driver.store.runs().survey(Depth.FOOTERS)).isEqualTo(truth);
    }
    assertThat(driver.store.runs().inventory().unchecked()).hasSize(3);
    assertThat(driver.sweep(RUNS).simulated()).isZero();
    assertThat(driver.store.runs().inventory().unchecked()).isEmpty();
  }

  private Path fileOf(Run run) {
    return folder.resolve(RunFiles.pathOf(RunFiles.nameOf(run.id())));
  }

  /** Changes a stored number in its page, and keeps the date of the file. */
  private static void flipAByteOf(Path file, double value) throws IOException {
    FileTime date = Files.getLastModifiedTime(file);
    byte[] bytes = Files.readAllBytes(file);
    ByteBuffer numbers = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
    int at = 0;
    while (numbers.getDouble(at) != value) {
      at++;
    }
    bytes[at] ^= 1;
    Files.write(file, bytes);
    Files.setLastModifiedTime(file, date);
  }
}
