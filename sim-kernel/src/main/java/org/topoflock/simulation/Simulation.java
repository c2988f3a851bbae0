package org.topoflock.simulation;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.topoflock.internal.checkpoint.Checkpoint;
import org.topoflock.internal.checkpoint.Frames;
import org.topoflock.internal.continuum.Continuum;
import org.topoflock.internal.indicators.Direction;
import org.topoflock.internal.indicators.Measurement;
import org.topoflock.internal.indicators.Schedule;
import org.topoflock.internal.particles.ParticleSolver;
import org.topoflock.internal.solver.Solver;
import org.topoflock.model.Distribution;
import org.topoflock.model.InitialState;
import org.topoflock.model.Parameters;
import org.topoflock.model.ParticleStream;
import org.topoflock.model.Particles;
import org.topoflock.model.Sample;
import org.topoflock.model.SwarmState;

/**
 * One run, from time zero to its duration. The result depends on the parameters, the seed and the
 * {@link Arithmetic} alone, however the run is sliced, threaded, inspected or resumed. Not
 * thread-safe.
 */
public final class Simulation implements AutoCloseable {
  private final Parameters run;
  private final long seed;
  private final Solver solver;
  private final Schedule schedule;
  private final List<Sample> samples = new ArrayList<>();

  private Device device;
  private Pace pace = new Pace();

  /** All the samples but a last one off the regular grid, which a longer run would not have. */
  private int regularSamples;

  private @Nullable Direction reference;
  private boolean closed;

  private Simulation(Parameters run, long seed, Device device, Solver solver) {
    this.run = run;
    this.seed = seed;
    this.device = device;
    this.solver = solver;
    schedule = new Schedule(run);
  }

  /** The one place that chooses a run's solver. */
  private static Solver.Factory solverOf(
      Parameters run, long seed, Device device, @Nullable Particles initial) {
    if (!run.hasParticles()) {
      return new Continuum(run, run.noiseKey(seed));
    }
    boolean portable = device.arithmetic() == Arithmetic.PORTABLE;
    return new ParticleSolver.OnEngine(run, run.noiseKey(seed), device::start, portable, initial);
  }

  /** Draws the initial state and takes the sample at time zero. */
  public static Simulation start(Parameters run, long seed, Device device) {
    if (run.initial() == InitialState.FILE || run.isChild()) {
      throw new IllegalArgumentException(
          "A run with initial = " + run.initial().key() + " must be given its particles");
    }
    return startWith(solverOf(run, seed, device, null), run, seed, device);
  }

  /**
   * Starts from the particles that the parameters were built with. A child takes its parent's
   * {@link #particles()} at the time of branching, which only the caller can vouch for.
   */
  public static Simulation start(Parameters run, long seed, Device device, Particles initial) {
    if (initial.count() != run.particles()
        || !(run.isChild() || initial.digest().equals(run.initialDigest().orElse("")))) {
      throw new IllegalArgumentException("These are not the particles that the parameters name");
    }
    return startWith(solverOf(run, seed, device, initial), run, seed, device);
  }

  static Simulation startWith(Solver.Factory solver, Parameters run, long seed, Device device) {
    return new Simulation(run, seed, device, solver.start()).openAt(0);
  }

  /**
   * Goes on from a checkpoint of the same run, whose duration may since have been raised. On a fast
   * engine the run becomes {@link Arithmetic#MIXED}, unless it has been portable from its start.
   *
   * @throws IOException if the checkpoint is damaged, another run's, or past the duration
   */
  public static Simulation resume(Parameters run, long seed, Device device, InputStream checkpoint)
      throws IOException {
    return resumeWith(solverOf(run, seed, device, null), run, seed, device, checkpoint);
  }

  static Simulation resumeWith(
      Solver.Factory solver, Parameters run, long seed, Device device, InputStream checkpoint)
      throws IOException {
    Frames.Reader frames = new Frames.Reader(checkpoint);
    Checkpoint saved = Checkpoint.read(frames, run.runId(seed));
    if (saved.step() > run.steps()) {
      throw new IOException(
          "The checkpoint, at t = " + run.timeOf(saved.step()) + ", is past the duration");
    }
    Simulation simulation = new Simulation(run, seed, device, solver.restore(saved, frames));
    simulation.samples.addAll(saved.samples());
    simulation.regularSamples = saved.samples().size();
    simulation.reference = saved.reference();
    return simulation.openAt(saved.step());
  }

  /** Writes all that {@link #resume} needs, and leaves the stream open. */
  public void checkpoint(OutputStream out) throws IOException {
    List<Sample> regular = samples.subList(0, regularSamples);
    Direction last = Objects.requireNonNull(reference);
    int step = openSolver().step();
    Frames.Writer frames = new Frames.Writer(out);
    new Checkpoint(solver.format(), step, step, regular, last).write(frames, run.runId(seed));
    solver.save(frames);
  }

  /** How the run has been rounded since time zero. */
  public Arithmetic arithmetic() {
    return switch (solver.format()) {
      case PLAIN -> Arithmetic.DOUBLE;
      case PORTABLE -> Arithmetic.PORTABLE;
      case MIXED -> Arithmetic.MIXED;
    };
  }

  /** What computes the run now. */
  public Device device() {
    return device;
  }

  /**
   * Goes on with another fast engine or device, which changes no bit of the run. This also works
   * after the present device has failed. If it throws, the run stays where it was.
   *
   * @throws IllegalArgumentException unless both have the portable arithmetic
   */
  public void moveTo(Device other) {
    if (arithmetic() == Arithmetic.DOUBLE || other.arithmetic() != Arithmetic.PORTABLE) {
      throw new IllegalArgumentException("A run can move only in the portable arithmetic");
    }
    openSolver().moveTo(other::start);
    device = other;
    pace = new Pace();
  }

  public boolean finished() {
    return solver.step() == run.steps() || breakdown().isPresent();
  }

  /**
   * Why the solver could follow the run no further, as at a shock. Its samples so far are sound.
   */
  public Optional<String> breakdown() {
    return solver.breakdown();
  }

  /** Advances for a fraction of a second, and no further than the next sample. */
  public void advance() {
    advanceTowards(run.steps());
  }

  /** As {@link #advance}, but stops at the step nearest to a time if that comes first. */
  public void advanceNoFurtherThan(double time) {
    advanceTowards(Math.min(run.steps(), run.stepAt(time)));
  }

  /** Advances to the step nearest to a time, or to the end if that comes first. */
  public void advanceTo(double time) {
    long target = Math.min(run.steps(), run.stepAt(time));
    while (solver.step() < target && !finished()) {
      advanceTowards(target);
    }
  }

  /** Advances to the end and returns all the samples. */
  public List<Sample> run() {
    advanceTo(run.duration());
    return samples();
  }

  /** The samples so far, as a view that grows with the run. */
  public List<Sample> samples() {
    return Collections.unmodifiableList(samples);
  }

  public double time() {
    return run.timeOf(solver.step());
  }

  /** The share of the steps that is done. */
  public double progress() {
    return finished() ? 1 : (double) solver.step() / run.steps();
  }

  /** All the particles now, in the order of their identities. */
  public Particles particles() {
    return particles(run.particles());
  }

  /** The swarm of a solver without particles, until the next advance. */
  public Optional<Distribution> distribution() {
    return openSolver().distribution();
  }

  /** The {@link #distribution} if there is one, and else the {@link #particleStream}. */
  public SwarmState state() {
    return distribution().map(SwarmState.class::cast).orElseGet(this::particleStream);
  }

  /** All the particles until the next advance. They are copied at most once, and only if asked. */
  public ParticleStream particleStream() {
    return new ParticleStream() {
      private @Nullable Particles copy;

      @Override
      public int count() {
        return run.particles();
      }

      @Override
      public void forEach(Reader reader) {
        openSolver().read(reader);
      }

      @Override
      public Particles toParticles() {
        copy = copy == null ? particles() : copy;
        return copy;
      }
    };
  }

  /** The first particles by identity, which are a random sample unless the caller gave them. */
  public Particles particles(int count) {
    return openSolver()
        .particles(count)
        .orElseThrow(() -> new IllegalStateException("This run's solver has no particles"));
  }

  /**
   * Lets the simd engine, and the samples of either fast one, use this many threads from now on.
   */
  public void useThreads(int threads) {
    if (threads < 1) {
      throw new IllegalArgumentException("A run needs at least one thread, not " + threads);
    }
    openSolver().useThreads(threads);
  }

  @Override
  public void close() {
    if (!closed) {
      closed = true;
      solver.close();
    }
  }

  private Solver openSolver() {
    if (closed) {
      throw new IllegalStateException("The simulation is closed");
    }
    return solver;
  }

  private Simulation openAt(int step) {
    try {
      solver.advanceTo(step);
      sampleIfDue();
      return this;
    } catch (RuntimeException e) {
      close();
      throw e;
    }
  }

  private void advanceTowards(long limit) {
    if (solver.step() < limit && !finished()) {
      pace.advance(openSolver(), (int) Math.min(limit, schedule.stepOf(regularSamples)));
      int step = solver.step();
      if (step < limit) {
        // A device then computes the next stretch while the host measures this sample.
        int next = regularSamples + (step == schedule.stepOf(regularSamples) ? 1 : 0);
        solver.expect((int) Math.min(Math.min(limit, schedule.stepOf(next)), pace.nextStop(step)));
      }
      sampleIfDue();
    }
  }

  private void sampleIfDue() {
    boolean regular = solver.step() == schedule.stepOf(regularSamples);
    if (regular || (finished() && solver.step() != schedule.stepOf(regularSamples - 1))) {
      Measurement.Result result = solver.measure(reference);
      samples.add(result.sample());
      if (regular) {
        regularSamples++;
        reference = result.reference();
      }
    }
  }
}
