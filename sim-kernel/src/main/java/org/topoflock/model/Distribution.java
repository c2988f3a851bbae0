package org.topoflock.model;

/** The swarm at N = ∞ at one time, valid until its solver advances. The mean density is 1. */
public non-sealed interface Distribution extends SwarmState {
  /** The fields of {@link #moments}: ww, wx, wy, wz, xx, xy, xz, yy, yz, zz. */
  int MOMENTS = 10;

  /** Takes the part of the swarm that has one heading. It may not keep the arrays. */
  interface HeadingReader {
    /**
     * The mass and the first harmonic of the paper's roll ζ. No higher harmonic is known.
     *
     * @param frame the attitude with this heading and ζ = 0
     * @param mass in each cell, this heading's part of the density
     * @param cos the mass times the mean of cos ζ
     * @param sin the mass times the mean of sin ζ
     */
    void read(Quaternion frame, double[] mass, double[] cos, double[] sin);
  }

  /** The solver's own mesh, which has one cell along a side where nothing varies. */
  Mesh mesh();

  /**
   * The means, over the cells of any mesh in the box, of a field that is given on the solver's.
   * Beside a void they can leave a density slightly below zero.
   */
  double[] average(double[] field, Mesh onto);

  /**
   * The density times the mean of q qᵀ, whose trace is the density: at the centres of the solver's
   * own mesh, or as their {@link #average} on another.
   */
  double[][] moments(Mesh onto);

  /** Goes through a quadrature of the headings, on the solver's own mesh. */
  void forEachHeading(HeadingReader reader);
}
