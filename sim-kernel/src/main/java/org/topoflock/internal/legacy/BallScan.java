package org.topoflock.internal.legacy;

import static jdk.incubator.vector.FloatVector.broadcast;
import static jdk.incubator.vector.FloatVector.fromArray;
import static jdk.incubator.vector.VectorOperators.ASHR;
import static org.topoflock.internal.legacy.Lanes.FLOAT;
import static org.topoflock.internal.legacy.Lanes.FLOATS;
import static org.topoflock.internal.legacy.Lanes.INT;
import static org.topoflock.internal.legacy.Lanes.QW;
import static org.topoflock.internal.legacy.Lanes.QX;
import static org.topoflock.internal.legacy.Lanes.QY;
import static org.topoflock.internal.legacy.Lanes.QZ;
import static org.topoflock.internal.legacy.Lanes.WIDTH;
import static org.topoflock.internal.legacy.Lanes.X;
import static org.topoflock.internal.legacy.Lanes.Y;
import static org.topoflock.internal.legacy.Lanes.Z;
import static org.topoflock.internal.legacy.LeadingVectors.WW;
import static org.topoflock.internal.legacy.LeadingVectors.WX;
import static org.topoflock.internal.legacy.LeadingVectors.WY;
import static org.topoflock.internal.legacy.LeadingVectors.WZ;
import static org.topoflock.internal.legacy.LeadingVectors.XX;
import static org.topoflock.internal.legacy.LeadingVectors.XY;
import static org.topoflock.internal.legacy.LeadingVectors.XZ;
import static org.topoflock.internal.legacy.LeadingVectors.YY;
import static org.topoflock.internal.legacy.LeadingVectors.YZ;
import static org.topoflock.internal.legacy.LeadingVectors.ZZ;

import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.IntVector;

/** The innermost loop: Σ q qᵀ over the particles of some blocks that are inside a ball. */
final class BallScan {
  private final float squaredRadius;
  private final float[] laneSums = new float[LeadingVectors.ENTRIES * WIDTH];

  BallScan(float radius) {
    squaredRadius = radius * radius;
  }

  /** The sign bit of distance² − R² masks each particle. */
  void sum(float[] state, int[] blocks, int count, float atX, float atY, float atZ, float travel) {
    FloatVector twice = FLOAT.cast(broadcast(FLOATS, 2 * travel));
    FloatVector centreX = FLOAT.cast(broadcast(FLOATS, atX - travel));
    FloatVector centreY = FLOAT.cast(broadcast(FLOATS, atY));
    FloatVector centreZ = FLOAT.cast(broadcast(FLOATS, atZ));
    FloatVector limit = FLOAT.cast(broadcast(FLOATS, -squaredRadius));
    FloatVector ww = FLOAT.cast(broadcast(FLOATS, 0f));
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
      FloatVector w = FLOAT.cast(fromArray(FLOATS, state, at + QW));
      FloatVector x = FLOAT.cast(fromArray(FLOATS, state, at + QX));
      FloatVector y = FLOAT.cast(fromArray(FLOATS, state, at + QY));
      FloatVector z = FLOAT.cast(fromArray(FLOATS, state, at + QZ));
      FloatVector dx = centreX.sub(FLOAT.cast(fromArray(FLOATS, state, at + X)));
      FloatVector dy = FLOAT.cast(fromArray(FLOATS, state, at + Y)).sub(centreY);
      FloatVector dz = FLOAT.cast(fromArray(FLOATS, state, at + Z)).sub(centreZ);
      dx = y.fma(y, z.mul(z)).fma(twice, dx);
      dy = x.fma(y, w.mul(z)).fma(twice, dy);
      dz = x.mul(z).sub(w.mul(y)).fma(twice, dz);
      FloatVector beyond = dx.fma(dx, dy.fma(dy, dz.fma(dz, limit)));
      IntVector inside = INT.cast(beyond.reinterpretAsInts()).lanewise(ASHR, 31);
      w = FLOAT.cast(INT.cast(w.reinterpretAsInts()).and(inside).reinterpretAsFloats());
      x = FLOAT.cast(INT.cast(x.reinterpretAsInts()).and(inside).reinterpretAsFloats());
      y = FLOAT.cast(INT.cast(y.reinterpretAsInts()).and(inside).reinterpretAsFloats());
      z = FLOAT.cast(INT.cast(z.reinterpretAsInts()).and(inside).reinterpretAsFloats());
      ww = w.fma(w, FLOAT.cast(ww));
      wx = w.fma(x, FLOAT.cast(wx));
      wy = w.fma(y, FLOAT.cast(wy));
      wz = w.fma(z, FLOAT.cast(wz));
      xx = x.fma(x, FLOAT.cast(xx));
      xy = x.fma(y, FLOAT.cast(xy));
      xz = x.fma(z, FLOAT.cast(xz));
      yy = y.fma(y, FLOAT.cast(yy));
      yz = y.fma(z, FLOAT.cast(yz));
      zz = z.fma(z, FLOAT.cast(zz));
    }
    FLOAT.cast(ww).intoArray(laneSums, WW);
    FLOAT.cast(wx).intoArray(laneSums, WX);
    FLOAT.cast(wy).intoArray(laneSums, WY);
    FLOAT.cast(wz).intoArray(laneSums, WZ);
    FLOAT.cast(xx).intoArray(laneSums, XX);
    FLOAT.cast(xy).intoArray(laneSums, XY);
    FLOAT.cast(xz).intoArray(laneSums, XZ);
    FLOAT.cast(yy).intoArray(laneSums, YY);
    FLOAT.cast(yz).intoArray(laneSums, YZ);
    FLOAT.cast(zz).intoArray(laneSums, ZZ);
  }

  /** Adds the last sum to a matrix. reduceLanes would not do: its order is unspecified. */
  void addTo(float[] matrices, int at) {
    for (int entry = 0; entry < laneSums.length; entry += WIDTH) {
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
