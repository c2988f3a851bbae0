package org.topoflock.internal.simd;

import static jdk.incubator.vector.VectorOperators.ASHR;
import static org.topoflock.internal.simd.Lanes.FLOATS;
import static org.topoflock.internal.simd.Lanes.QW;
import static org.topoflock.internal.simd.Lanes.QX;
import static org.topoflock.internal.simd.Lanes.QY;
import static org.topoflock.internal.simd.Lanes.QZ;
import static org.topoflock.internal.simd.Lanes.WIDTH;
import static org.topoflock.internal.simd.Lanes.X;
import static org.topoflock.internal.simd.Lanes.Y;
import static org.topoflock.internal.simd.Lanes.Z;
import static org.topoflock.internal.simd.LeadingVectors.WW;
import static org.topoflock.internal.simd.LeadingVectors.WX;
import static org.topoflock.internal.simd.LeadingVectors.WY;
import static org.topoflock.internal.simd.LeadingVectors.WZ;
import static org.topoflock.internal.simd.LeadingVectors.XX;
import static org.topoflock.internal.simd.LeadingVectors.XY;
import static org.topoflock.internal.simd.LeadingVectors.XZ;
import static org.topoflock.internal.simd.LeadingVectors.YY;
import static org.topoflock.internal.simd.LeadingVectors.YZ;
import static org.topoflock.internal.simd.LeadingVectors.ZZ;

import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.IntVector;

/**
 * The innermost loop: Σ q qᵀ over the particles of some blocks that are inside a ball.
 *
 * <p>The sums live in memory, and two blocks share each update of them. Java 17 sometimes boxes a
 * vector that is carried round a loop, depending on when it compiles, and that run then stays
 * several times slower.
 */
final class BallScan {
  private static final float[] ZEROS = new float[LeadingVectors.ENTRIES * WIDTH];

  private final float squaredRadius;
  private final float[] laneSums = new float[ZEROS.length];

  BallScan(float radius) {
    squaredRadius = radius * radius;
  }

  /** Sums over one or more pairs of blocks. The sign bit of distance² − R² masks each particle. */
  void sum(float[] state, int[] blocks, int count, float atX, float atY, float atZ, float travel) {
    FloatVector twice = FloatVector.broadcast(FLOATS, 2 * travel);
    FloatVector centreX = FloatVector.broadcast(FLOATS, atX - travel);
    FloatVector centreY = FloatVector.broadcast(FLOATS, atY);
    FloatVector centreZ = FloatVector.broadcast(FLOATS, atZ);
    FloatVector limit = FloatVector.broadcast(FLOATS, -squaredRadius);
    float[] sums = laneSums;
    float[] before = ZEROS;
    for (int i = 0; i < count; i += 2) {
      int at0 = blocks[i];
      FloatVector w0 = FloatVector.fromArray(FLOATS, state, at0 + QW);
      FloatVector x0 = FloatVector.fromArray(FLOATS, state, at0 + QX);
      FloatVector y0 = FloatVector.fromArray(FLOATS, state, at0 + QY);
      FloatVector z0 = FloatVector.fromArray(FLOATS, state, at0 + QZ);
      FloatVector dx = centreX.sub(FloatVector.fromArray(FLOATS, state, at0 + X));
      FloatVector dy = FloatVector.fromArray(FLOATS, state, at0 + Y).sub(centreY);
      FloatVector dz = FloatVector.fromArray(FLOATS, state, at0 + Z).sub(centreZ);
      dx = y0.fma(y0, z0.mul(z0)).fma(twice, dx);
      dy = x0.fma(y0, w0.mul(z0)).fma(twice, dy);
      dz = x0.mul(z0).sub(w0.mul(y0)).fma(twice, dz);
      IntVector inside =
          dx.fma(dx, dy.fma(dy, dz.fma(dz, limit))).reinterpretAsInts().lanewise(ASHR, 31);
      w0 = w0.reinterpretAsInts().and(inside).reinterpretAsFloats();
      x0 = x0.reinterpretAsInts().and(inside).reinterpretAsFloats();
      y0 = y0.reinterpretAsInts().and(inside).reinterpretAsFloats();
      z0 = z0.reinterpretAsInts().and(inside).reinterpretAsFloats();

      int at1 = blocks[i + 1];
      FloatVector w1 = FloatVector.fromArray(FLOATS, state, at1 + QW);
      FloatVector x1 = FloatVector.fromArray(FLOATS, state, at1 + QX);
      FloatVector y1 = FloatVector.fromArray(FLOATS, state, at1 + QY);
      FloatVector z1 = FloatVector.fromArray(FLOATS, state, at1 + QZ);
      dx = centreX.sub(FloatVector.fromArray(FLOATS, state, at1 + X));
      dy = FloatVector.fromArray(FLOATS, state, at1 + Y).sub(centreY);
      dz = FloatVector.fromArray(FLOATS, state, at1 + Z).sub(centreZ);
      dx = y1.fma(y1, z1.mul(z1)).fma(twice, dx);
      dy = x1.fma(y1, w1.mul(z1)).fma(twice, dy);
      dz = x1.mul(z1).sub(w1.mul(y1)).fma(twice, dz);
      inside = dx.fma(dx, dy.fma(dy, dz.fma(dz, limit))).reinterpretAsInts().lanewise(ASHR, 31);
      w1 = w1.reinterpretAsInts().and(inside).reinterpretAsFloats();
      x1 = x1.reinterpretAsInts().and(inside).reinterpretAsFloats();
      y1 = y1.reinterpretAsInts().and(inside).reinterpretAsFloats();
      z1 = z1.reinterpretAsInts().and(inside).reinterpretAsFloats();

      w0.fma(w0, w1.fma(w1, FloatVector.fromArray(FLOATS, before, WW))).intoArray(sums, WW);
      w0.fma(x0, w1.fma(x1, FloatVector.fromArray(FLOATS, before, WX))).intoArray(sums, WX);
      w0.fma(y0, w1.fma(y1, FloatVector.fromArray(FLOATS, before, WY))).intoArray(sums, WY);
      w0.fma(z0, w1.fma(z1, FloatVector.fromArray(FLOATS, before, WZ))).intoArray(sums, WZ);
      x0.fma(x0, x1.fma(x1, FloatVector.fromArray(FLOATS, before, XX))).intoArray(sums, XX);
      x0.fma(y0, x1.fma(y1, FloatVector.fromArray(FLOATS, before, XY))).intoArray(sums, XY);
      x0.fma(z0, x1.fma(z1, FloatVector.fromArray(FLOATS, before, XZ))).intoArray(sums, XZ);
      y0.fma(y0, y1.fma(y1, FloatVector.fromArray(FLOATS, before, YY))).intoArray(sums, YY);
      y0.fma(z0, y1.fma(z1, FloatVector.fromArray(FLOATS, before, YZ))).intoArray(sums, YZ);
      z0.fma(z0, z1.fma(z1, FloatVector.fromArray(FLOATS, before, ZZ))).intoArray(sums, ZZ);
      before = sums;
    }
  }

  /** Adds the last sum to a matrix. reduceLanes would not do: its order is unspecified. */
  void addTo(float[] matrices, int at) {
    for (int entry = 0; entry < ZEROS.length; entry += WIDTH) {
      float total = fourLanes(entry);
      if (WIDTH > 4) {
        total += fourLanes(entry + 4);
      }
      for (int lane = 8; lane < WIDTH; lane += 8) {
        total += fourLanes(entry + lane) + fourLanes(entry + lane + 4);
      }
      matrices[at + entry] += total;
    }
  }

  private float fourLanes(int at) {
    return (laneSums[at] + laneSums[at + 1]) + (laneSums[at + 2] + laneSums[at + 3]);
  }
}
