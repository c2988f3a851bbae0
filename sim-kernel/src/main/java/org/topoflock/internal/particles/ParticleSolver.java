package org.topoflock.internal.particles;

import static org.topoflock.internal.engine.Batch.FIELDS;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.topoflock.internal.checkpoint.Checkpoint;
import org.topoflock.internal.checkpoint.Checkpoint.Format;
import org.topoflock.internal.checkpoint.Frames;
import org.topoflock.internal.engine.Engine;
import org.topoflock.internal.engine.Population;
import org.topoflock.internal.indicators.Direction;
import org.topoflock.internal.indicators.Measurement;
import org.topoflock.internal.initial.InitialPopulation;
import org.topoflock.internal.initial.KappaSchedule;
import org.topoflock.internal.solver.Solver;
import org.topoflock.model.Parameters;
import org.topoflock.model.ParticleStream;
import org.topoflock.model.Particles;

/** A run's particles, as an engine advances them. */
public final class ParticleSolver implements Solver {
  /**
   * Puts a run's particles on an engine.
   *
   * @param portable whether that engine has the portable arithmetic
   * @param given the particles at time zero, unless they are to be drawn
   */
  public record OnEngine(
      Parameters run, long key, Engine.Starter starter, boolean portable, @Nullable Particles given)
      implements Solver.Factory {
    public OnEngine {
      KappaSchedule.of(run).check();
    }

    @Override
    public Solver start() {
      Population start =
          given == null
              ? InitialPopulation.drawn(run, key)
              : InitialPopulation.given(run, key, given);
      return new ParticleSolver(this, start, portable ? Format.PORTABLE : Format.PLAIN);
    }

    @Override
    public Solver restore(Checkpoint saved, Frames.Reader state) throws IOException {
      Format fast = saved.format() == Format.PORTABLE ? Format.PORTABLE : Format.MIXED;
      try {
        Population start = new ParticleCodec(run, saved.format()).read(saved.stateStep(), state);
        return new ParticleSolver(this, start, portable ? fast : Format.PLAIN);
      } catch (UncheckedIOException e) {
        throw e.getCause();
      }
    }
  }

  private final Parameters run;
  private final long key;
  private final Format format;
  private Engine engine;
  private int threads = 1;

  private ParticleSolver(OnEngine origin, Population start, Format format) {
    run = origin.run;
    key = origin.key;
    this.format = format;
    engine = origin.starter.start(run, key, start);
  }

  @Override
  public int step() {
    return engine.step();
  }

  @Override
  public void advanceTo(int step) {
    engine.advanceTo(step);
  }

  @Override
  public Measurement.Result measure(@Nullable Direction reference) {
    return format == Format.PLAIN
        ? Measurement.of(run, engine.current(), reference)
        : Measurement.inAnyOrder(run, engine.current(), reference, threads);
  }

  @Override
  public void save(Frames.Writer state) throws IOException {
    new ParticleCodec(run, format).write(engine.current(), state);
  }

  @Override
  public Format format() {
    return format;
  }

  @Override
  public Optional<Particles> particles(int count) {
    int kept = Math.min(count, run.particles());
    double[] rows = new double[FIELDS * kept];
    engine
        .current()
        .forEach(
            (index, batch, row) -> {
              if (batch.id[row] < kept) {
                System.arraycopy(batch.values, FIELDS * row, rows, FIELDS * batch.id[row], FIELDS);
              }
            });
    return Optional.of(Particles.of(rows));
  }

  @Override
  public void read(ParticleStream.Reader reader) {
    engine.current().source().read(batch -> reader.read(batch.values, batch.size));
  }

  @Override
  public void moveTo(Engine.Starter other) {
    Engine left = engine;
    engine = other.start(run, key, left.current());
    left.close();
  }

  @Override
  public void expect(int step) {
    engine.expect(step);
  }

  @Override
  public void useThreads(int threads) {
    engine.useThreads(threads);
    this.threads = threads;
  }

  @Override
  public void close() {
    engine.close();
  }
}
