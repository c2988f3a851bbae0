package org.topoflock.model;

import java.util.Arrays;
import java.util.Locale;
import java.util.Optional;

/** The mean field of orientations from which a run starts. */
public enum InitialState {
  /** The roll turns along z, across the direction of motion. */
  MILL,
  /** The roll turns along x, the direction of motion. */
  HELIX,
  /** A mill whose twist is reversed in the upper half of the box. */
  OPPOSITE_MILLS,
  /** A helix whose twist is reversed in the far half of the box. */
  OPPOSITE_HELICES,
  /** The roll turns along z, and the motion makes the polar angle with z. */
  GENERALIZED,
  /** One mean orientation everywhere. */
  FLOCK,
  /** Orientations uniform on SO(3). */
  DISORDER,
  /** Particles that the caller provides. */
  FILE,
  /** A mean field and a density from formulas, or from an {@link InitialField}. */
  FIELD,
  /** The particles of another run at some time. See {@link Parameters#childAt}. */
  RUN;

  private final String key = name().toLowerCase(Locale.ROOT).replace('_', '-');

  /** The name in configurations and stores, such as {@code opposite-mills}. */
  public String key() {
    return key;
  }

  public static Optional<InitialState> ofKey(String key) {
    return Arrays.stream(values()).filter(state -> state.key.equals(key)).findFirst();
  }

  /** The axis along which the twist and the Brownian perturbation vary. */
  public Axis twistAxis() {
    return this == HELIX || this == OPPOSITE_HELICES ? Axis.X : Axis.Z;
  }
}
