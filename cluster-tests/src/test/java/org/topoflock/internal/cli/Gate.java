package org.topoflock.internal.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import org.topoflock.model.Observable;
import org.topoflock.model.Parameters;
import org.topoflock.model.Particles;
import org.topoflock.model.Sample;

/**
 * An observable by which a test sets the pace of long runs. They last until it has done what it
 * wants to them, on a machine of any speed, and cost no CPU meanwhile.
 */
public final class Gate implements Observable {
  /** The resource that names the folder of the files below. Without it, no run is held up. */
  static final String FOLDER = "gate.txt";

  /** While this file is there, each sample takes three seconds. */
  static final String SLOW = "slow";

  /** While this file is there, no sample ends. */
  static final String SHUT = "shut";

  /** A run makes this file once it waits for {@link #SHUT} to go. */
  static final String WAITING = "waiting";

  @Override
  public String name() {
    return "gate";
  }

  @Override
  public List<String> columns() {
    return List.of("particle_count");
  }

  @Override
  public double[] measure(Parameters run, Sample sample, Particles particles) {
    try (InputStream named = Gate.class.getResourceAsStream("/" + FOLDER)) {
      if (named != null && run.duration() > 0.1) {
        pass(Path.of(new String(named.readAllBytes(), UTF_8)));
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return new double[] {particles.count()};
  }

  private static void pass(Path folder) throws IOException {
    if (Files.exists(folder.resolve(SLOW))) {
      LockSupport.parkNanos(3_000_000_000L);
    }
    while (Files.exists(folder.resolve(SHUT))) {
      Files.writeString(folder.resolve(WAITING), "");
      LockSupport.parkNanos(100_000_000);
    }
  }
}
