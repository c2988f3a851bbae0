package org.topoflock.internal.legacy;

import static jdk.incubator.vector.FloatVector.broadcast;
import static jdk.incubator.vector.FloatVector.fromArray;
import static org.topoflock.internal.legacy.Lanes.FLOAT;
import static org.topoflock.internal.legacy.Lanes.FLOATS;
import static org.topoflock.internal.legacy.Lanes.WIDTH;

import jdk.incubator.vector.FloatVector;
import org.topoflock.internal.noise.Draws;
import org.topoflock.internal.noise.RotationNoise;

/** The von Mises noise of one block of jumpers, as {@link RotationNoise#rotation} defines it. */
final class JumpNoise {
  private final float[] table;
  private final float[] tangent = new float[WIDTH];
  private final float[] height = new float[WIDTH];
  private final float[] halfAzimuth = new float[WIDTH];
  private final float[] rotation = new float[4 * WIDTH];

  JumpNoise(float[] table) {
    this.table = table;
  }

  /** Takes a lane's noise from the words of its jump. */
  void draw(int lane, int[] words, int at) {
    int word = words[at + Draws.ANGLE];
    int zeros = Integer.numberOfLeadingZeros(RotationNoise.tailLevel(word));
    tangent[lane] = RotationNoise.quarterTangent(table, word, zeros);
    height[lane] = (float) words[at + Draws.HEIGHT] * 0x1p-31f;
    halfAzimuth[lane] = (float) words[at + Draws.AZIMUTH] * (float) (Math.PI * 0x1p-32);
  }

  /** Writes mean × noise, at unit length, as four vectors from {@code turned[at]} on. */
  void apply(float[] means, float[] turned, int at) {
    buildRotations();
    multiply(means, turned, at);
  }

  /** Taylor series, exact to rounding up to π/2; the JVM's vector sine varies in its last bit. */
  private void buildRotations() {
    FloatVector angle = FLOAT.cast(fromArray(FLOATS, halfAzimuth, 0));
    FloatVector a2 = angle.mul(angle);
    FloatVector sin = a2.mul(1f / 6227020800f).sub(1f / 39916800).mul(a2).add(1f / 362880).mul(a2);
    sin = sin.sub(1f / 5040).mul(a2).add(1f / 120).mul(a2).sub(1f / 6).mul(a2).fma(angle, angle);
    FloatVector cos = a2.mul(1f / 479001600).sub(1f / 3628800).mul(a2).add(1f / 40320).mul(a2);
    cos = cos.sub(1f / 720).mul(a2).add(1f / 24).mul(a2).sub(0.5f).mul(a2).add(1f);
    FloatVector one = FLOAT.cast(broadcast(FLOATS, 1f));
    FloatVector t = FLOAT.cast(fromArray(FLOATS, tangent, 0));
    FloatVector h = FLOAT.cast(fromArray(FLOATS, height, 0));
    FloatVector ring = one.sub(h).mul(one.add(h)).sqrt().mul(t.add(t));
    FLOAT.cast(one.sub(t.mul(t))).intoArray(rotation, 0);
    FLOAT.cast(cos.sub(sin).mul(cos.add(sin)).mul(ring)).intoArray(rotation, WIDTH);
    FLOAT.cast(sin.add(sin).mul(cos).mul(ring)).intoArray(rotation, 2 * WIDTH);
    FLOAT.cast(t.add(t).mul(h)).intoArray(rotation, 3 * WIDTH);
  }

  private void multiply(float[] means, float[] turned, int at) {
    FloatVector mw = FLOAT.cast(fromArray(FLOATS, means, 0));
    FloatVector mx = FLOAT.cast(fromArray(FLOATS, means, WIDTH));
    FloatVector my = FLOAT.cast(fromArray(FLOATS, means, 2 * WIDTH));
    FloatVector mz = FLOAT.cast(fromArray(FLOATS, means, 3 * WIDTH));
    FloatVector rw = FLOAT.cast(fromArray(FLOATS, rotation, 0));
    FloatVector rx = FLOAT.cast(fromArray(FLOATS, rotation, WIDTH));
    FloatVector ry = FLOAT.cast(fromArray(FLOATS, rotation, 2 * WIDTH));
    FloatVector rz = FLOAT.cast(fromArray(FLOATS, rotation, 3 * WIDTH));
    FloatVector w = mw.mul(rw).sub(mx.fma(rx, my.fma(ry, mz.mul(rz))));
    FloatVector x = mw.fma(rx, mx.fma(rw, my.mul(rz))).sub(mz.mul(ry));
    FloatVector y = mw.fma(ry, my.fma(rw, mz.mul(rx))).sub(mx.mul(rz));
    FloatVector z = mw.fma(rz, mz.fma(rw, mx.mul(ry))).sub(my.mul(rx));
    FloatVector length = w.fma(w, x.fma(x, y.fma(y, z.mul(z)))).sqrt();
    FLOAT.cast(w.div(length)).intoArray(turned, at);
    FLOAT.cast(x.div(length)).intoArray(turned, at + WIDTH);
    FLOAT.cast(y.div(length)).intoArray(turned, at + 2 * WIDTH);
    FLOAT.cast(z.div(length)).intoArray(turned, at + 3 * WIDTH);
  }
}
