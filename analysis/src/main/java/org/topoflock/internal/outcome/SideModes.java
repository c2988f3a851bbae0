package org.topoflock.internal.outcome;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.apache.commons.math3.geometry.euclidean.threed.Vector3D;
import org.jspecify.annotations.Nullable;
import org.topoflock.internal.stability.Disturbance;
import org.topoflock.internal.stability.Twist;
import org.topoflock.model.Parameters;
import org.topoflock.model.Sample;
import org.topoflock.model.TwistMode;

/**
 * How disturbances grew on a run's first twist. One of wave vector k shows in the twist spectrum as
 * the side modes k₀ ± k.
 *
 * @param leader the disturbance with the most power, summed over the samples; null if nothing was
 *     measured
 * @param refusal why nothing was measured, or empty
 */
public record SideModes(
    @Nullable Disturbance leader, Map<Disturbance, Stretch> stretches, String refusal) {

  /**
   * In flights over the twist's wavelength. Until then noise in the heading is still being turned
   * into roll, and every side mode rises much faster than its rate.
   */
  private static final double TRANSIENT = 2;

  /** Growth is taken to be linear until the twist's own mode has fallen to this share. */
  private static final double LINEAR_UNTIL = 0.8;

  private static final int FEWEST_SAMPLES = 3;

  /** A weaker mode is rounding, which is all that disturbs an exact twist at N = ∞. */
  private static final double FAINTEST = 1e-11;

  /** The logarithm of an amplitude rose by {@code gain} between two times. */
  public record Stretch(double from, double to, double gain) implements Serializable {}

  /** The samples that hold a disturbance: the first and the last, their number and their power. */
  private record Track(
      double from, double first, double to, double last, int samples, double power) {
    static Track at(double time, double amplitude) {
      return new Track(time, amplitude, time, amplitude, 1, amplitude * amplitude);
    }

    Track then(Track next) {
      return new Track(from, first, next.to, next.last, samples + next.samples, power + next.power);
    }
  }

  /** Measures a run whose first state is twisted. */
  public static SideModes of(
      Parameters run, List<Sample> samples, Episode first, Thresholds thresholds) {
    if (run.hasWalls()) {
      return refused("between walls the disturbances are no plane waves");
    }
    if (run.isChild() && thresholds.relaxation(run) == 0) {
      return refused("a child's disturbances began to grow in its parent");
    }
    Wave twist = first.state().wave();
    double start = TRANSIENT * 2 * Math.PI / twist.vector(run.box()).getNorm() / run.speed();
    double relaxation = thresholds.relaxation(run);
    List<Sample> window = new ArrayList<>();
    double floor = Double.NaN;
    boolean faded = false;
    for (Sample sample : samples) {
      if (Timeline.spans(0, sample.time(), relaxation)) {
        double own = amplitude(sample, twist);
        floor = Double.isNaN(floor) ? LINEAR_UNTIL * own : floor;
        faded = own <= floor || sample.time() > first.end();
        if (faded) {
          break;
        } else if (Timeline.spans(0, sample.time(), start)) {
          window.add(sample);
        }
      }
    }
    if (window.size() < FEWEST_SAMPLES) {
      return refused(
          faded
              ? "the twist's mode dipped before growth could be followed (raise particles, or lower sample-every)"
              : "it ended before growth could be followed (raise duration)");
    }
    return follow(window, twist);
  }

  /** The exact solution that is nearest to a sample of a twisted state. */
  public static Twist nearestTwist(Parameters run, Sample sample, State state) {
    Vector3D waveVector = state.wave().vector(run.box());
    Vector3D heading = new Vector3D(sample.yaw(), Math.PI / 2 - sample.pitch());
    Vector3D along =
        waveVector.scalarMultiply(heading.dotProduct(waveVector) / waveVector.getNormSq());
    Vector3D nearest =
        switch (state.kind()) {
          case MILL -> heading.subtract(along);
          case HELIX -> along;
          default -> heading;
        };
    return new Twist(waveVector, nearest.getNorm() == 0 ? heading : nearest.normalize());
  }

  private static SideModes follow(List<Sample> window, Wave twist) {
    Map<Disturbance, Track> tracks = new TreeMap<>(Disturbance.ORDER);
    for (Sample sample : window) {
      amplitudes(sample, twist)
          .forEach((k, value) -> tracks.merge(k, Track.at(sample.time(), value), Track::then));
    }
    tracks.values().removeIf(track -> track.samples < FEWEST_SAMPLES);
    if (tracks.isEmpty()) {
      return refused("no side mode stayed among the stored modes");
    }
    Disturbance leader =
        Collections.max(tracks.entrySet(), Comparator.comparingDouble(k -> k.getValue().power))
            .getKey();
    // Modes of mere noise come and go among the stored ones, and are not kept.
    Map<Disturbance, Stretch> stretches = new HashMap<>();
    tracks.forEach(
        (k, track) -> {
          if (k.equals(leader) || 2 * track.samples >= window.size()) {
            stretches.put(
                k, new Stretch(track.from, track.to, StrictMath.log(track.last / track.first)));
          }
        });
    return new SideModes(leader, stretches, "");
  }

  /**
   * The stronger side mode of each disturbance. A roll of amplitude a gives side modes J₁(a) and
   * leaves J₀(a) of the twist, and J₁/√J₀ is a/2 up to a term in a⁵.
   */
  private static Map<Disturbance, Double> amplitudes(Sample sample, Wave twist) {
    double own = amplitude(sample, twist);
    Map<Disturbance, Double> found = new HashMap<>();
    for (TwistMode mode : sample.modes()) {
      if (mode.amplitude() > FAINTEST && !Wave.of(mode).equals(twist)) {
        found.putIfAbsent(
            new Disturbance(mode.kx() - twist.x(), mode.ky() - twist.y(), mode.kz() - twist.z()),
            mode.amplitude() / Math.sqrt(own));
      }
    }
    return found;
  }

  /** Zero if the wave is not among the stored modes. */
  private static double amplitude(Sample sample, Wave wave) {
    for (TwistMode mode : sample.modes()) {
      if (Wave.of(mode).equals(wave)) {
        return mode.amplitude();
      }
    }
    return 0;
  }

  private static SideModes refused(String why) {
    return new SideModes(null, Map.of(), why);
  }
}
