package org.topoflock.internal.store;

import java.util.List;
import java.util.stream.LongStream;
import org.topoflock.internal.design.Run;
import org.topoflock.internal.store.runs.Provenance;
import org.topoflock.internal.store.runs.RunFiles;
import org.topoflock.internal.store.runs.StoredRun;
import org.topoflock.model.Parameter;
import org.topoflock.model.Parameters;
import org.topoflock.model.Sample;
import org.topoflock.simulation.Device;
import org.topoflock.simulation.EngineKind;
import org.topoflock.simulation.Simulation;

/** Real runs that take milliseconds, and their samples as the kernel alone computes them. */
public final class TinyRuns {
  public static final Device DEVICE = Device.choose(EngineKind.REFERENCE);

  private TinyRuns() {}

  public static Parameters point(double duration) {
    return Parameters.builder()
        .set(Parameter.PARTICLES, 200)
        .set(Parameter.RADIUS, 0.2)
        .set(Parameter.NU_DT, 0.1)
        .set(Parameter.SLICES, 10)
        .set(Parameter.DURATION, duration)
        .build();
  }

  public static Run run(double duration, long seed) {
    return new Run(point(duration), seed);
  }

  public static List<Run> runs(double duration, int seeds) {
    return LongStream.rangeClosed(1, seeds).mapToObj(seed -> run(duration, seed)).toList();
  }

  public static List<Sample> samplesOf(Run run) {
    try (Simulation simulation = Simulation.start(run.parameters(), run.seed(), DEVICE)) {
      return simulation.run();
    }
  }

  public static Provenance provenance() {
    return Provenance.of(DEVICE, 1.5);
  }

  public static StoredRun finished(Run run) {
    return new StoredRun(run, provenance(), samplesOf(run));
  }

  public static StoredRun read(Store store, Run run) {
    return store.runs().read(RunFiles.nameOf(run.id()), RunFiles.Outlines.READ);
  }

  /** Saves the state that a run has at a time. */
  public static void checkpoint(Store store, Run run, double time, Provenance provenance) {
    try (Simulation simulation = Simulation.start(run.parameters(), run.seed(), DEVICE)) {
      simulation.advanceTo(time);
      store.checkpoints().save(run, simulation, provenance);
    }
  }
}
