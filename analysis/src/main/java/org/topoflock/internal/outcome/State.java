package org.topoflock.internal.outcome;

import java.io.Serializable;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.topoflock.model.InitialState;
import org.topoflock.model.Parameters;

/** What the particles are doing. */
public record State(Kind kind, Wave wave) implements Serializable {
  public static final State FLOCK = new State(Kind.FLOCK, Wave.UNTWISTED);
  public static final State DISORDERED = new State(Kind.DISORDERED, Wave.UNTWISTED);
  public static final State UNCLASSIFIED = new State(Kind.UNCLASSIFIED, Wave.UNTWISTED);

  /** The families of states. */
  public enum Kind {
    FLOCK,
    /** The wave vector lies across the motion. */
    MILL,
    /** The wave vector lies along the motion. */
    HELIX,
    /** The wave vector is oblique. */
    GENERALIZED,
    DISORDERED,
    /** None of the others. */
    UNCLASSIFIED
  }

  /** The mill or helix with which a run's line was started, in either hand; else empty. */
  public static List<State> twistsAtOriginOf(Parameters run) {
    InitialState origin = run.origin();
    if ((origin != InitialState.MILL && origin != InitialState.HELIX) || run.winding() == 0) {
      return List.of();
    }
    Kind kind = origin == InitialState.MILL ? Kind.MILL : Kind.HELIX;
    return Stream.of(run.winding(), -run.winding())
        .map(turns -> new State(kind, Wave.along(origin.twistAxis(), turns)))
        .toList();
  }

  public boolean isTwisted() {
    return !wave.equals(Wave.UNTWISTED);
  }

  /** A name such as {@code mill(2)}, which mirror images and all axes share. */
  public String label() {
    String name = kind.name().toLowerCase(Locale.ROOT);
    return isTwisted() ? name + "(" + wave.winding() + ")" : name;
  }

  /** Hand-written for speed, as in {@link Wave}. */
  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof State that && kind == that.kind && wave.equals(that.wave);
  }

  @Override
  public int hashCode() {
    return 31 * kind.name().hashCode() + wave.hashCode();
  }

  /** The label with the wave that tells such states apart, as in {@code mill(2)[0 0 -2]}. */
  @Override
  public String toString() {
    return isTwisted() ? label() + wave : label();
  }
}
