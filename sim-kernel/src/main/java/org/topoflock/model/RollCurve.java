package org.topoflock.model;

import java.io.Serializable;
import java.util.Arrays;
import java.util.Objects;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;

/** The roll-polarization curve along one axis: its three indicators and a coarse outline. */
public final class RollCurve implements Serializable {
  private static final long serialVersionUID = 1;

  private final double centreDistance;
  private final double meanRadius;
  private final @Nullable Integer winding;
  private final float[] cos;
  private final float[] sin;

  /** The arrays hold the outline: the mean cosine and sine of the roll in each of a few slabs. */
  public RollCurve(
      double centreDistance, double meanRadius, OptionalInt winding, float[] cos, float[] sin) {
    if (cos.length != sin.length) {
      throw new IllegalArgumentException("An outline needs as many sines as cosines");
    }
    this.centreDistance = centreDistance;
    this.meanRadius = meanRadius;
    this.winding = winding.isPresent() ? winding.getAsInt() : null;
    this.cos = cos.clone();
    this.sin = sin.clone();
  }

  /** The paper's d: how far the curve's centre of mass is from the origin. */
  public double centreDistance() {
    return centreDistance;
  }

  /** The paper's r̄: the curve's mean distance from the origin. */
  public double meanRadius() {
    return meanRadius;
  }

  /** The paper's w; empty where the curve cannot be told from noise, or ends at walls. */
  public OptionalInt winding() {
    return winding == null ? OptionalInt.empty() : OptionalInt.of(winding);
  }

  /** The outline's first coordinates, in order along the axis. Empty slabs are left out. */
  public float[] cos() {
    return cos.clone();
  }

  /** The outline's second coordinates. */
  public float[] sin() {
    return sin.clone();
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof RollCurve that
        && Double.compare(centreDistance, that.centreDistance) == 0
        && Double.compare(meanRadius, that.meanRadius) == 0
        && Objects.equals(winding, that.winding)
        && Arrays.equals(cos, that.cos)
        && Arrays.equals(sin, that.sin);
  }

  @Override
  public int hashCode() {
    return Objects.hash(
        centreDistance, meanRadius, winding, Arrays.hashCode(cos), Arrays.hashCode(sin));
  }

  @Override
  public String toString() {
    return "RollCurve[d=" + centreDistance + ", r=" + meanRadius + ", w=" + winding + "]";
  }
}
