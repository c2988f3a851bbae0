package org.topoflock.internal.simd;

import static org.topoflock.internal.simd.Lanes.FLOATS;
import static org.topoflock.internal.simd.Lanes.QW;
import static org.topoflock.internal.simd.Lanes.QX;
import static org.topoflock.internal.simd.Lanes.QY;
import static org.topoflock.internal.simd.Lanes.QZ;
import static org.topoflock.internal.simd.Lanes.WIDTH;
import static org.topoflock.internal.simd.Lanes.X;
import static org.topoflock.internal.simd.Lanes.Y;
import static org.topoflock.internal.simd.Lanes.Z;

import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.VectorOperators;

/** The innermost loop: Σ q qᵀ over the particles of some blocks that are inside a ball. */
final class BallScan {
  private final float squaredRadius;
  private final float[] laneSums = new float[LeadingVectors.ENTRIES * WIDTH];

  BallScan(float radius) {
    squaredRadius = radius * radius;
  }

  void sum(float[] state, int[] blocks, int count, float atX, float atY, float atZ, float travel) {
    FloatVector twice = FloatVector.broadcast(FLOATS, 2 * travel);
    FloatVector centreX = FloatVector.broadcast(FLOATS, atX - travel);
    FloatVector centreY = FloatVector.broadcast(FLOATS, atY);
    FloatVector centreZ = FloatVector.broadcast(FLOATS, atZ);
    FloatVector limit = FloatVector.broadcast(FLOATS, -squaredRadius);
    FloatVector ww = FloatVector.zero(FLOATS);
    FloatVector wx = ww;
    FloatVector wy = ww;
    FloatVector wz = ww;
    FloatVector xx = ww;
    FloatVector xy = ww;
    FloatVector xz = ww;
    FloatVector yy = ww;
    FloatVector yz = ww;
    FloatVector zz = ww;
    for (int i = 0; i < count; i++) {
      int at = blocks[i];
      FloatVector w = FloatVector.fromArray(FLOATS, state, at + QW);
      FloatVector x = FloatVector.fromArray(FLOATS, state, at + QX);
      FloatVector y = FloatVector.fromArray(FLOATS, state, at + QY);
      FloatVector z = FloatVector.fromArray(FLOATS, state, at + QZ);
      FloatVector dx =
          y.fma(y, z.mul(z)).fma(twice, centreX.sub(FloatVector.fromArray(FLOATS, state, at + X)));
      FloatVector dy =
          x.fma(y, w.mul(z)).fma(twice, FloatVector.fromArray(FLOATS, state, at + Y).sub(centreY));
      FloatVector dz =
          x.mul(z)
              .sub(w.mul(y))
              .fma(twice, FloatVector.fromArray(FLOATS, state, at + Z).sub(centreZ));
      IntVector inside =
          dx.fma(dx, dy.fma(dy, dz.fma(dz, limit)))
              .reinterpretAsInts()
              .lanewise(VectorOperators.ASHR, 31);
      w = w.reinterpretAsInts().and(inside).reinterpretAsFloats();
      x = x.reinterpretAsInts().and(inside).reinterpretAsFloats();
      y = y.reinterpretAsInts().and(inside).reinterpretAsFloats();
      z = z.reinterpretAsInts().and(inside).reinterpretAsFloats();
      ww = w.fma(w, ww);
      wx = w.fma(x, wx);
      wy = w.fma(y, wy);
      wz = w.fma(z, wz);
      xx = x.fma(x, xx);
      xy = x.fma(y, xy);
      xz = x.fma(z, xz);
      yy = y.fma(y, yy);
      yz = y.fma(z, yz);
      zz = z.fma(z, zz);
    }
    ww.intoArray(laneSums, 0);
    wx.intoArray(laneSums, WIDTH);
    wy.intoArray(laneSums, 2 * WIDTH);
    wz.intoArray(laneSums, 3 * WIDTH);
    xx.intoArray(laneSums, 4 * WIDTH);
    xy.intoArray(laneSums, 5 * WIDTH);
    xz.intoArray(laneSums, 6 * WIDTH);
    yy.intoArray(laneSums, 7 * WIDTH);
    yz.intoArray(laneSums, 8 * WIDTH);
    zz.intoArray(laneSums, 9 * WIDTH);
  }

  /**
   * Adds the last sum to a matrix. reduceLanes would not do: its order of addition is unspecified.
   */
  void addTo(float[] matrices, int at) {
    for (int entry = 0; entry < laneSums.length; entry += WIDTH) {
      float total = matrices[at + entry];
      for (int lane = entry; lane < entry + WIDTH; lane += 4) {
        total += (laneSums[lane] + laneSums[lane + 1]) + (laneSums[lane + 2] + laneSums[lane + 3]);
      }
      matrices[at + entry] = total;
    }
  }
}
