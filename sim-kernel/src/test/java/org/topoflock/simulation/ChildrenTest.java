package org.topoflock.simulation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.descriptive.SummaryStatistics;
import org.junit.jupiter.api.Test;
import org.topoflock.internal.initial.KappaSchedule;
import org.topoflock.model.InitialState;
import org.topoflock.model.Parameter;
import org.topoflock.model.Parameters;
import org.topoflock.model.Particles;
import org.topoflock.model.Sample;
import org.topoflock.testing.Tools;

class ChildrenTest {
  private static final Device REFERENCE = Device.choose(EngineKind.REFERENCE);

  private static Parameters.Builder small() {
    return Parameters.builder()
        .set(Parameter.PARTICLES, 300)
        .set(Parameter.RADIUS, 0.2)
        .set(Parameter.JUMP_RATE, 10)
        .set(Parameter.NU_DT, 0.05)
        .set(Parameter.SLICES, 10)
        .set(Parameter.DURATION, 0.5);
  }

  private static Particles stateOf(Parameters run, long seed, double time, Device device) {
    try (Simulation simulation = Simulation.start(run, seed, device)) {
      simulation.advanceTo(time);
      return simulation.particles();
    }
  }

  /** The sides are no powers of two, so that an integer position is no exact double. */
  @EachEngine
  void aChildStartsWithEveryBitOfItsParent(EngineKind engine) {
    Device device = Tools.device(engine);
    for (String walls : List.of("none", "xz")) {
      Parameters parent =
          small()
              .set(Parameter.BOX_X, 0.7)
              .set(Parameter.BOX_Z, 1.3)
              .set(Parameter.WALLS, walls)
              .build();
      Particles state = stateOf(parent, 1, 0.335, device);
      try (Simulation child =
          Simulation.start(parent.childAt(1, 0.335).build(), 1, device, state)) {
        assertThat(child.particles().digest()).as(walls).isEqualTo(state.digest());
      }
    }
  }

  @Test
  void eachSeedDrawsItsOwnWaits() {
    Parameters parent = small().set(Parameter.PARTICLES, 4000).build();
    Parameters child = parent.childAt(1, 0).build();
    Particles start = stateOf(parent, 1, 0, REFERENCE);
    // Half the particles have jumped after ln 2 / ν.
    double time = 0.07;
    Particles own = stateOf(parent, 1, time, REFERENCE);
    List<Particles> later =
        List.of(own, advanced(child, 1, start, time), advanced(child, 2, start, time));
    for (int i = 0; i < 3; i++) {
      Particles one = later.get(i);
      Particles other = later.get((i + 1) % 3);
      long neither =
          IntStream.range(0, start.count())
              .filter(id -> one.orientation(id).equals(start.orientation(id)))
              .filter(id -> other.orientation(id).equals(start.orientation(id)))
              .count();
      // Four binomial standard errors. Shared waits would give exp(-0.7) = 0.50.
      assertThat(neither / 4000.0).isCloseTo(Math.exp(-1.4), within(0.028));
    }
  }

  private static Particles advanced(Parameters child, long seed, Particles start, double time) {
    try (Simulation simulation = Simulation.start(child, seed, REFERENCE, start)) {
      simulation.advanceTo(time);
      return simulation.particles();
    }
  }

  /**
   * Each child has a parent of its own, so the two ensembles have one law. Both are measured while
   * the order still falls, where a wrong clock would show, and after it has settled. The bounds are
   * four standard errors, so the four comparisons raise a false alarm once in 4000 times.
   */
  @Test
  void childrenOfTimeZeroBehaveAsFreshRuns() {
    int runs = 150;
    Parameters point = small().set(Parameter.KAPPA, 5).build();
    List<List<Sample>> fresh =
        IntStream.range(0, runs)
            .mapToObj(i -> samples(Simulation.start(point, runs + i, REFERENCE)))
            .toList();
    List<List<Sample>> children =
        IntStream.range(0, runs)
            .mapToObj(
                i ->
                    samples(
                        Simulation.start(
                            point.childAt(i, 0).build(),
                            i,
                            REFERENCE,
                            stateOf(point, i, 0, REFERENCE))))
            .toList();
    for (int sample : List.of(1, 5)) {
      SummaryStatistics expected = gops(fresh, sample);
      SummaryStatistics found = gops(children, sample);
      double error = Math.sqrt((expected.getVariance() + found.getVariance()) / runs);
      assertThat(found.getMean()).isCloseTo(expected.getMean(), within(4 * error));
      assertThat(Math.log(found.getVariance() / expected.getVariance()))
          .isCloseTo(0, within(4 * Math.sqrt(4.0 / (runs - 1))));
    }
  }

  private static List<Sample> samples(Simulation simulation) {
    try (simulation) {
      return simulation.run();
    }
  }

  private static SummaryStatistics gops(List<List<Sample>> runs, int sample) {
    SummaryStatistics gops = new SummaryStatistics();
    runs.forEach(run -> gops.addValue(run.get(sample).gop()));
    return gops;
  }

  @Test
  void aGrandchildSeesTheTightTwistOfItsRoot() {
    Parameters.Builder dense = small().set(Parameter.PARTICLES, 2000);
    Parameters helix = dense.initial(InitialState.HELIX).set(Parameter.WINDING, 9).build();
    for (Parameters root :
        List.of(helix, dense.set(Parameter.WINDING, 1).field("roll = 18*pi*x").build())) {
      Parameters grandchild = root.childAt(1, 0).build().childAt(2, 0).build();
      Particles state = stateOf(root, 1, 0, REFERENCE);
      try (Simulation simulation = Simulation.start(grandchild, 3, REFERENCE, state)) {
        assertThat(grandchild.origin()).isEqualTo(root.initial());
        assertThat(simulation.samples().get(0).modes().get(0).kx()).isEqualTo(9);
      }
    }
  }

  @Test
  void aScheduleGoesOnFromTheParentsTime() {
    Parameters root = small().set(Parameter.SCHEDULE_KAPPA, "kappa - 2*t + sqrt(t)").build();
    Parameters grandchild = root.childAt(1, 0.3).build().childAt(1, 0.45).build();
    assertThat(KappaSchedule.of(grandchild).at(0.25)).isCloseTo(10 - 2 + 1, within(1e-12));
  }
}
