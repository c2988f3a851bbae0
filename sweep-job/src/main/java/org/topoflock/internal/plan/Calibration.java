package org.topoflock.internal.plan;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.topoflock.internal.extension.Observer;
import org.topoflock.internal.sweep.task.Workload;
import org.topoflock.model.Parameter;
import org.topoflock.model.Parameters;
import org.topoflock.model.SolverKind;

/**
 * Estimates run times by timing the few points that dominate a sweep, and scaling from the nearest
 * of those.
 */
final class Calibration {
  private static final int MOST_PROBES = 3;

  /** A point within this {@link #distance} of a timed point needs no timing of its own. */
  private static final double ALIKE = 0.7;

  private static final Comparator<Map.Entry<Parameters, Long>> BY_WORK =
      Comparator.comparingDouble(entry -> entry.getValue() * Workload.of(entry.getKey()));

  /** A point that was measured, and the mean number of neighbours in that measurement. */
  record Anchor(Parameters point, Probe probe, double neighbours) {
    Anchor(Parameters point, Probe probe) {
      this(point, probe, Probe.measured(point).meanNeighbours());
    }
  }

  private final List<Anchor> anchors;

  /** For the solvers without particles, the wall time of a unit of {@link Workload}. */
  private final Map<SolverKind, Double> paces = new EnumMap<>(SolverKind.class);

  Calibration(List<Anchor> anchors) {
    this.anchors = List.copyOf(anchors);
  }

  /** Times the heaviest points. The map gives the number of runs at each point. */
  static Calibration measure(
      Map<Parameters, Long> points, Machine machine, List<Observer> observers) {
    long runs = points.values().stream().mapToLong(Long::longValue).sum();
    List<Anchor> anchors = new ArrayList<>();
    List<Map.Entry<Parameters, Long>> unpriced = new ArrayList<>(points.entrySet());
    unpriced.removeIf(entry -> !entry.getKey().hasParticles());
    while (!unpriced.isEmpty() && anchors.size() < MOST_PROBES) {
      Parameters heaviest = unpriced.stream().max(BY_WORK).orElseThrow().getKey();
      if (anchors.isEmpty()) {
        Probe.warmUp(heaviest, machine.device());
      }
      int slots = machine.slots(heaviest, runs);
      int threads = machine.coresEach(slots);
      anchors.add(
          new Anchor(
              heaviest, Probe.measure(heaviest, machine.device(), slots, threads, observers)));
      unpriced.removeIf(entry -> distance(heaviest, entry.getKey()) <= ALIKE);
    }
    Calibration calibration = new Calibration(anchors);
    points.entrySet().stream()
        .filter(entry -> !entry.getKey().hasParticles())
        .sorted(BY_WORK.reversed())
        .map(Map.Entry::getKey)
        .forEach(
            point ->
                calibration.paces.computeIfAbsent(
                    point.solver(),
                    solver ->
                        GridProbe.pace(
                            point,
                            machine.device(),
                            machine.coresEach(machine.slots(point, runs)),
                            observers)));
    return calibration;
  }

  /** The wall time of one run, while the others of the sweep share the machine with it. */
  double seconds(Parameters run) {
    if (!run.hasParticles()) {
      return Objects.requireNonNull(paces.get(run.solver())) * Workload.of(run);
    }
    Anchor anchor = nearest(run);
    Probe probe = anchor.probe;
    double harder = Workload.ofJump(run.meanNeighbours()) / Workload.ofJump(anchor.neighbours);
    return new Probe(probe.start(), probe.jump() * harder, probe.sample()).seconds(run);
  }

  private Anchor nearest(Parameters run) {
    return anchors.stream()
        .min(Comparator.comparingDouble(anchor -> distance(anchor.point, run)))
        .orElseThrow();
  }

  /**
   * How unlike two points are in cost, as a sum of log ratios. The last term compares the flight
   * between jumps, which sets how often particles must be sorted into cells.
   */
  private static double distance(Parameters a, Parameters b) {
    return apart(a.particles(), b.particles()) / 2
        + apart(10 + a.meanNeighbours(), 10 + b.meanNeighbours())
        + apart(a.jumpProbability(), b.jumpProbability())
        + apart(0.1 + flight(a), 0.1 + flight(b));
  }

  private static double flight(Parameters run) {
    return run.speed() / run.get(Parameter.JUMP_RATE) / run.radius();
  }

  private static double apart(double a, double b) {
    return Math.abs(Math.log(a / b));
  }
}
