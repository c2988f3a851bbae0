package org.topoflock.simulation;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.topoflock.internal.checkpoint.Checkpoint;
import org.topoflock.internal.checkpoint.Checkpoint.Format;
import org.topoflock.internal.engine.Batch;
import org.topoflock.internal.engine.Engine;
import org.topoflock.internal.engine.Population;
import org.topoflock.internal.indicators.Direction;
import org.topoflock.internal.indicators.Measurement;
import org.topoflock.internal.indicators.Schedule;
import org.topoflock.internal.initial.InitialPopulation;
import org.topoflock.model.InitialState;
import org.topoflock.model.Parameters;
import org.topoflock.model.Particles;
import org.topoflock.model.Sample;

/**
 * One run, from time zero to its duration. The result depends on the parameters, the seed and the
 * {@link Arithmetic} alone, however the run is sliced, threaded, inspected or resumed. Not
 * thread-safe.
 */
public final class Simulation implements AutoCloseable {
  private final Parameters run;
  private final long seed;
  private final Schedule schedule;
  private final List<Sample> samples = new ArrayList<>();

  private Arithmetic arithmetic;
  private Device device;
  private Engine engine;
  private Pace pace = new Pace();
  private int threads = 1;

  /** All the samples but a last one off the regular grid, which a longer run would not have. */
  private int regularSamples;

  private @Nullable Direction reference;
  private boolean closed;

  private Simulation(Parameters run, long seed, Device device, Population start) {
    this.run = run;
    this.seed = seed;
    this.device = device;
    arithmetic = device.arithmetic();
    schedule = new Schedule(run);
    engine = device.start(run, seed, start);
  }

  /** Draws the initial state and takes the sample at time zero. */
  public static Simulation start(Parameters run, long seed, Device device) {
    if (run.initial() == InitialState.FILE) {
      throw new IllegalArgumentException("A run with initial = file must be given its particles");
    }
    return new Simulation(run, seed, device, InitialPopulation.drawn(run, run.noiseKey(seed)))
        .openAt(0);
  }

  /** Starts from the particles that the parameters were built with. */
  public static Simulation start(Parameters run, long seed, Device device, Particles initial) {
    if (initial.count() != run.particles()
        || !initial.digest().equals(run.initialDigest().orElse(""))) {
      throw new IllegalArgumentException("These are not the particles that the parameters name");
    }
    return new Simulation(
            run, seed, device, InitialPopulation.given(run, run.noiseKey(seed), initial))
        .openAt(0);
  }

  /**
   * Goes on from a checkpoint of the same run, whose duration may since have been raised. On a fast
   * engine the run becomes {@link Arithmetic#MIXED}, unless it has been portable from its start.
   *
   * @throws IOException if the checkpoint is damaged, another run's, or past the duration
   */
  public static Simulation resume(Parameters run, long seed, Device device, InputStream checkpoint)
      throws IOException {
    Checkpoint saved = Checkpoint.read(checkpoint, run, seed);
    if (saved.step() > run.steps()) {
      throw new IOException(
          "The checkpoint, at t = " + run.timeOf(saved.step()) + ", is past the duration");
    }
    Simulation simulation;
    try {
      simulation = new Simulation(run, seed, device, saved.particles());
    } catch (UncheckedIOException e) {
      throw e.getCause();
    }
    if (simulation.isPortable() && saved.format() != Format.PORTABLE) {
      simulation.arithmetic = Arithmetic.MIXED;
    }
    simulation.samples.addAll(saved.samples());
    simulation.regularSamples = saved.samples().size();
    simulation.reference = saved.reference();
    return simulation.openAt(saved.step());
  }

  /** Writes all that {@link #resume} needs, and leaves the stream open. */
  public void checkpoint(OutputStream out) throws IOException {
    List<Sample> regular = samples.subList(0, regularSamples);
    Direction last = Objects.requireNonNull(reference);
    Format format =
        switch (arithmetic) {
          case PORTABLE -> Format.PORTABLE;
          case MIXED -> Format.MIXED;
          case DOUBLE, LEGACY -> Format.PLAIN;
        };
    new Checkpoint(format, engine.step(), regular, last, openEngine().current())
        .write(out, run, seed);
  }

  /** How the run has been rounded since time zero. */
  public Arithmetic arithmetic() {
    return arithmetic;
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
    if (!isPortable() || other.arithmetic() != Arithmetic.PORTABLE) {
      throw new IllegalArgumentException("A run can move only in the portable arithmetic");
    }
    Engine left = openEngine();
    engine = other.start(run, seed, left.current());
    device = other;
    pace = new Pace();
    left.close();
  }

  public boolean finished() {
    return engine.step() == run.steps();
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
    while (engine.step() < target) {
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
    return run.timeOf(engine.step());
  }

  /** The share of the steps that is done. */
  public double progress() {
    return finished() ? 1 : (double) engine.step() / run.steps();
  }

  /** All the particles now, in the order of their identities. */
  public Particles particles() {
    return particles(run.particles());
  }

  /** The first particles by identity, which are a random sample unless the caller gave them. */
  public Particles particles(int count) {
    int kept = Math.min(count, run.particles());
    double[] rows = new double[Batch.FIELDS * kept];
    openEngine()
        .current()
        .forEach(
            (index, batch, row) -> {
              if (batch.id[row] < kept) {
                System.arraycopy(
                    batch.values,
                    Batch.FIELDS * row,
                    rows,
                    Batch.FIELDS * batch.id[row],
                    Batch.FIELDS);
              }
            });
    return Particles.of(rows);
  }

  /**
   * Lets the simd engine, and the samples of either fast one, use this many threads from now on.
   */
  public void useThreads(int threads) {
    if (threads < 1) {
      throw new IllegalArgumentException("A run needs at least one thread, not " + threads);
    }
    openEngine().useThreads(threads);
    this.threads = threads;
  }

  @Override
  public void close() {
    if (!closed) {
      closed = true;
      engine.close();
    }
  }

  private boolean isPortable() {
    return device.arithmetic() == Arithmetic.PORTABLE;
  }

  private Engine openEngine() {
    if (closed) {
      throw new IllegalStateException("The simulation is closed");
    }
    return engine;
  }

  private Simulation openAt(int step) {
    try {
      engine.advanceTo(step);
      sampleIfDue();
      return this;
    } catch (RuntimeException e) {
      close();
      throw e;
    }
  }

  private void advanceTowards(long limit) {
    if (engine.step() < limit) {
      pace.advance(openEngine(), (int) Math.min(limit, schedule.stepOf(regularSamples)));
      int step = engine.step();
      if (step < limit) {
        // A device then computes the next stretch while the host measures this sample.
        int next = regularSamples + (step == schedule.stepOf(regularSamples) ? 1 : 0);
        engine.expect((int) Math.min(Math.min(limit, schedule.stepOf(next)), pace.nextStop(step)));
      }
      sampleIfDue();
    }
  }

  private void sampleIfDue() {
    boolean regular = engine.step() == schedule.stepOf(regularSamples);
    if (regular || (finished() && engine.step() != schedule.stepOf(regularSamples - 1))) {
      Measurement.Result result =
          isPortable()
              ? Measurement.inAnyOrder(run, engine.current(), reference, threads)
              : Measurement.of(run, engine.current(), reference);
      samples.add(result.sample());
      if (regular) {
        regularSamples++;
        reference = result.reference();
      }
    }
  }
}
