package org.topoflock.internal.arithmetic;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.topoflock.internal.engine.Batch;
import org.topoflock.internal.engine.CellGrid;
import org.topoflock.internal.engine.Engine;
import org.topoflock.internal.engine.Population;
import org.topoflock.internal.indicators.Measurement;
import org.topoflock.internal.initial.InitialPopulation;
import org.topoflock.internal.opencl.OpenClDevice;
import org.topoflock.internal.opencl.OpenClDevices;
import org.topoflock.internal.opencl.OpenClEngine;
import org.topoflock.internal.opencl.Tuning;
import org.topoflock.internal.simd.SimdEngine;
import org.topoflock.model.Parameters;
import org.topoflock.simulation.EngineKind;
import org.topoflock.testing.Fixtures;
import org.topoflock.testing.Tools;

/**
 * Both fast engines against {@link ScalarEngine}, with their own tuning and with one forced on
 * them.
 */
class SameBitsTest {
  @ParameterizedTest
  @ValueSource(
      strings = {
        "particles=1500 radius=0.12 duration=0.11",
        "particles=2 radius=0.5 nu-dt=1 duration=1",
        "particles=200 radius=0.3 nu-dt=0.2 duration=0.4 schedule.kappa=if(t<0.1,10,20*t)",
        "particles=1200 box-y=0.05 box-x=0.1 winding=2 box-z=0.5 duration=0.03",
        "particles=700 radius=0.3 initial=disorder speed=30 nu-dt=0.1 duration=0.06",
        "particles=300 radius=0.1 speed=400 nu-dt=0.05 duration=0.05",
        "particles=1000 radius=2e-6 kappa=0 nu-dt=0.3 duration=0.1",
        "particles=9000 radius=0.5 initial=flock kappa=1e6 speed=0 duration=0.0005",
        "particles=600 radius=1e-4 box-x=1e-3 box-y=4e-2 box-z=3e-4 speed=0.01 nu-dt=10 jump-rate=1e4 duration=0.01",
        "walls=z particles=1000 radius=0.12 box-z=0.3 speed=3 duration=0.11",
        "walls=x particles=600 box-y=0.05 box-x=0.05 box-z=0.5 initial=flock duration=0.05",
        "walls=xyz particles=500 radius=0.3 initial=flock speed=30 nu-dt=0.1 duration=0.06",
        "walls=xy particles=300 radius=0.1 speed=400 nu-dt=0.05 duration=0.05",
        "walls=yz particles=500 radius=2e-6 kappa=0 speed=10 nu-dt=0.03 duration=0.2"
      })
  @Tag("opencl")
  void cellsTilesEpochsThreadsAndOrderChangeNoBit(String settings) {
    Parameters run = Fixtures.parameters(settings).build();
    List<Object> expected = finish(run, new ScalarEngine(run, 7, InitialPopulation.drawn(run, 7)));
    assertThat(finish(run, new SimdEngine(run, 7, InitialPopulation.drawn(run, 7))))
        .as("simd")
        .isEqualTo(expected);
    SplittableRandom random = new SplittableRandom(1);
    List<CellGrid> grids =
        Stream.generate(
                () ->
                    new CellGrid(
                        random.nextInt(1, 40),
                        random.nextInt(1, 14),
                        random.nextInt(1, 14),
                        random.nextInt(1, 70)))
            .limit(6)
            .toList();
    for (CellGrid grid : grids) {
      Engine engine =
          new SimdEngine(
              run, 7, shuffled(run, random), grid, random.nextInt(1, 200), random.nextInt(1, 12));
      engine.useThreads(random.nextInt(1, 5));
      assertThat(finish(run, engine)).as("simd with %s", grid).isEqualTo(expected);
    }
    Tools.device(EngineKind.OPENCL);
    OpenClDevice device = OpenClDevices.list().devices().get(0);
    assertThat(finish(run, new OpenClEngine(run, 7, InitialPopulation.drawn(run, 7), device)))
        .as("opencl")
        .isEqualTo(expected);
    for (CellGrid grid : grids) {
      Tuning tuning = new Tuning(grid, 1 << random.nextInt(7), random.nextInt(3) > 0);
      // Any device has local memory for this many rows.
      while (grid.mostStencilRows(run) > 16L * tuning.lanes()) {
        tuning = new Tuning(grid, 2 * tuning.lanes(), tuning.coalesced());
      }
      assertThat(finish(run, new OpenClEngine(run, 7, shuffled(run, random), device, tuning)))
          .as("opencl with %s", tuning)
          .isEqualTo(expected);
    }
  }

  /** The last sample, and each particle with its next jump. */
  private static List<Object> finish(Parameters run, Engine engine) {
    try (engine) {
      engine.advanceTo(run.steps() / 3);
      engine.current();
      engine.advanceTo(run.steps());
      Object[] state = new Object[run.particles() + 1];
      engine
          .current()
          .forEach(
              (index, batch, row) ->
                  state[batch.id[row]] =
                      Arrays.toString(
                              Arrays.copyOfRange(
                                  batch.values, Batch.FIELDS * row, Batch.FIELDS * (row + 1)))
                          + batch.nextJump[row]);
      state[run.particles()] = Measurement.inAnyOrder(run, engine.current(), null, 1).sample();
      return List.of(state);
    }
  }

  private static Population shuffled(Parameters run, SplittableRandom random) {
    List<double[]> rows = new ArrayList<>();
    InitialPopulation.drawn(run, 7)
        .forEach(
            (id, batch, row) ->
                rows.add(
                    DoubleStream.concat(
                            Arrays.stream(
                                batch.values, Batch.FIELDS * row, Batch.FIELDS * (row + 1)),
                            DoubleStream.of(id, batch.nextJump[row]))
                        .toArray()));
    Collections.shuffle(rows, new Random(random.nextLong()));
    return Population.of(
        0,
        rows.size(),
        (index, batch, row) -> {
          System.arraycopy(rows.get(index), 0, batch.values, Batch.FIELDS * row, Batch.FIELDS);
          batch.id[row] = (int) rows.get(index)[Batch.FIELDS];
          batch.nextJump[row] = (int) rows.get(index)[Batch.FIELDS + 1];
        });
  }
}
