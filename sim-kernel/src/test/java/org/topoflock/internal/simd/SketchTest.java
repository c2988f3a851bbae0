package org.topoflock.internal.simd;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.topoflock.internal.arithmetic.Flight;
import org.topoflock.internal.arithmetic.ScalarEngine;
import org.topoflock.internal.engine.Batch;
import org.topoflock.internal.engine.CellGrid;
import org.topoflock.internal.engine.Engine;
import org.topoflock.internal.initial.InitialPopulation;
import org.topoflock.model.Parameters;
import org.topoflock.testing.Fixtures;

/** Runs with so many jumps in a step that they use a sketch, against a loop over all pairs. */
@Tag("slow")
class SketchTest {
  /**
   * A long side makes the sketch nearly as coarse as it may be, so that many pairs lie within its
   * error of a ball's surface. Many threads make the rings so small that they turn over within a
   * step, or cannot hold a group's rows at all.
   */
  @ParameterizedTest
  @CsvSource({
    "box-x=0.003 box-y=1 box-z=0.003, 400, 1, 1",
    "box-x=0.003 box-y=0.003 box-z=1, 1, 400, 8",
    "box-x=0.02 box-y=0.02 box-z=0.02, 12, 12, 5",
    "box-x=0.02 box-y=0.02 box-z=0.02, 12, 12, 16",
    "box-x=0.01 box-y=0.01 box-z=0.01, 3, 3, 9"
  })
  void aSketchChangesNoBit(String box, int cellsY, int cellsZ, int threads) {
    String common =
        " particles=6000 radius=0.001 initial=disorder speed=0.01 nu-dt=0.3 duration=0.06";
    Parameters run = Fixtures.parameters(box + common).build();
    // A jumper tests 32 slots here, or more. A row is padded by less than a block.
    long tested = (long) (32 * run.particles() * run.jumpProbability() / Lanes.WIDTH);
    int mostSlots = run.particles() + Lanes.WIDTH * cellsY * cellsZ;
    assertThat(Sketch.pays(Flight.of(run), tested, mostSlots)).isTrue();

    CellGrid grid = new CellGrid(2, cellsY, cellsZ, 3);
    Engine engine = new SimdEngine(run, 7, InitialPopulation.drawn(run, 7), grid, 40);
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
