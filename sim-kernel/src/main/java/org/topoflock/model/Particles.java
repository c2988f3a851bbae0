package org.topoflock.model;

import java.io.Serializable;
import java.nio.ByteBuffer;
import java.security.MessageDigest;
import java.util.HexFormat;

/** Positions and orientations at one moment. A particle's index is its identity. */
public final class Particles implements ParticleStream, Serializable {
  private static final long serialVersionUID = 1;

  /** The numbers that describe a particle: x, y, z, qw, qx, qy, qz. */
  public static final int FIELDS = 7;

  private final double[] rows;

  private Particles(double[] rows) {
    this.rows = rows;
  }

  /**
   * Copies particles from consecutive rows of {@link #FIELDS} numbers. A run that starts from them
   * wraps the positions into its box, refuses any beyond a wall, and scales the quaternions to unit
   * length.
   */
  public static Particles of(double[] rows) {
    if (rows.length % FIELDS != 0) {
      throw new IllegalArgumentException("Each particle needs x, y, z, qw, qx, qy and qz");
    }
    Particles particles = new Particles(rows.clone());
    for (int i = 0; i < particles.count(); i++) {
      double sum = rows[FIELDS * i] + rows[FIELDS * i + 1] + rows[FIELDS * i + 2];
      if (!Double.isFinite(sum) || !isNearUnit(particles.orientation(i))) {
        throw new IllegalArgumentException(
            "Particle " + i + " needs a finite position and a quaternion of unit length");
      }
    }
    return particles;
  }

  /** Whether the length is within 1% of one, which three printed decimals always achieve. */
  public static boolean isNearUnit(Quaternion orientation) {
    return Math.abs(orientation.norm() - 1) <= 0.01;
  }

  @Override
  public int count() {
    return rows.length / FIELDS;
  }

  @Override
  public void forEach(Reader reader) {
    // A reader gets copies, so that it cannot change these particles.
    double[] batch = new double[FIELDS * 256];
    for (int first = 0; first < rows.length; first += batch.length) {
      int length = Math.min(batch.length, rows.length - first);
      System.arraycopy(rows, first, batch, 0, length);
      reader.read(batch, length / FIELDS);
    }
  }

  @Override
  public Particles toParticles() {
    return this;
  }

  public double position(int particle, Axis axis) {
    return rows[FIELDS * particle + (axis == Axis.X ? 0 : axis == Axis.Y ? 1 : 2)];
  }

  public Quaternion orientation(int particle) {
    int at = FIELDS * particle;
    return new Quaternion(rows[at + 3], rows[at + 4], rows[at + 5], rows[at + 6]);
  }

  /** A hash of the values, however they were written down. */
  public String digest() {
    MessageDigest hash = Sha256.create();
    ByteBuffer bytes = ByteBuffer.allocate(Double.BYTES);
    for (double value : rows) {
      hash.update(bytes.putDouble(0, value + 0.0).array());
    }
    return HexFormat.of().formatHex(hash.digest(), 0, 16);
  }
}
