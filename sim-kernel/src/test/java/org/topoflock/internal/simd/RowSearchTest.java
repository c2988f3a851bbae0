package org.topoflock.internal.simd;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.topoflock.internal.arithmetic.ScalarEngine;
import org.topoflock.internal.engine.Batch;
import org.topoflock.internal.engine.CellGrid;
import org.topoflock.internal.engine.Engine;
import org.topoflock.internal.initial.InitialPopulation;
import org.topoflock.model.Parameters;
import org.topoflock.testing.Fixtures;

/** The corners of the search by rows, against a loop over all pairs. */
@Tag("slow")
class RowSearchTest {
  /**
   * So many particles jump in a step that rows are sketched. With one open group, a row is searched
   * again for each; with many, it has more candidates than are listed at once.
   */
  @ParameterizedTest
  @CsvSource({
    "box-x=0.003 box-y=1 box-z=0.003, 400, 1, 1, 30",
    "box-x=0.003 box-y=0.003 box-z=1, 1, 400, 8, 2",
    "box-x=0.02 box-y=0.02 box-z=0.02, 12, 12, 1, 1",
    "box-x=0.02 box-y=0.02 box-z=0.02, 12, 12, 16, 5",
    "box-x=0.01 box-y=0.01 box-z=0.01, 3, 3, 2, 30",
    "box-x=0.1 box-y=0.002 box-z=0.01, 1, 5, 1, 9"
  })
  void sketchesAndOpenGroupsChangeNoBit(
      String box, int cellsY, int cellsZ, int threads, int openGroups) {
    assertSameBits(
        box + " particles=6000 radius=0.001 initial=disorder speed=0.01 nu-dt=0.3 duration=0.06",
        new CellGrid(7, cellsY, cellsZ, 3),
        threads,
        openGroups);
  }

  /**
   * So few particles jump that no step queues its rows. A group's stretches are short and fill the
   * list, or are too long to be listed at once, or wrap round a row of a block or two.
   */
  @ParameterizedTest
  @CsvSource({"0.07, 30, 12", "0.02, 20, 3", "0.01, 9, 50"})
  void listingAGroupWithoutTheQueueChangesNoBit(double radius, int cellsX, int cellsAcross) {
    assertSameBits(
        "particles=30000 initial=disorder nu-dt=0.004 duration=0.0012 radius=" + radius,
        new CellGrid(cellsX, cellsAcross, cellsAcross, 5),
        1,
        3);
  }

  @Test
  void aRowMayBeLongerThanASketch() {
    assertSameBits(
        "radius=0.05 nu-dt=0.1 duration=0.005 particles=" + (Workspace.SKETCH_SLOTS + 1),
        new CellGrid(1, 1, 1, 2),
        1,
        4);
  }

  /**
   * A ball holds 52% of these flocks, and each particle adds nearly 2²³ to one entry. So a total
   * passes 2³¹ at 496 particles and 2³² at 980, and a lane of four to sixteen would at the others.
   */
  @ParameterizedTest
  @ValueSource(ints = {496, 980, 2000, 4000, 8000})
  void noSumOverflows(int particles) {
    assertSameBits(
        "radius=0.5 initial=flock kappa=1e4 nu-dt=0.05 duration=0.0025 particles=" + particles,
        new CellGrid(1, 1, 1, 2),
        1,
        2);
  }

  private static void assertSameBits(String settings, CellGrid grid, int threads, int openGroups) {
    Parameters run = Fixtures.parameters(settings).build();
    Engine engine = new SimdEngine(run, 7, InitialPopulation.drawn(run, 7), grid, 40, openGroups);
    engine.useThreads(threads);
    assertThat(finish(run, engine))
        .isEqualTo(finish(run, new ScalarEngine(run, 7, InitialPopulation.drawn(run, 7))));
  }

  private static double[] finish(Parameters run, Engine engine) {
    try (engine) {
      engine.advanceTo(run.steps());
      double[] values = new double[Batch.FIELDS * run.particles()];
      engine
          .current()
          .forEach(
              (index, batch, row) ->
                  System.arraycopy(
                      batch.values,
                      Batch.FIELDS * row,
                      values,
                      Batch.FIELDS * batch.id[row],
                      Batch.FIELDS));
      return values;
    }
  }
}
