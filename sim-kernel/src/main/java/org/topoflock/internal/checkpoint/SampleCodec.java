package org.topoflock.internal.checkpoint;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalInt;
import org.topoflock.model.Axis;
import org.topoflock.model.RollCurve;
import org.topoflock.model.Sample;
import org.topoflock.model.Turns;
import org.topoflock.model.TwistMode;

/** A sample as bytes, with every bit kept. */
final class SampleCodec {
  private static final int NO_WINDING = Integer.MIN_VALUE;

  /** Longer than the turns, which follow the modes only in a run with walls. */
  private static final int MODE_BYTES = 3 * Integer.BYTES + 2 * Double.BYTES;

  private SampleCodec() {}

  static void put(ByteBuffer to, Sample sample) {
    to.putDouble(sample.time()).putDouble(sample.gop()).putDouble(sample.yaw());
    to.putDouble(sample.pitch()).putDouble(sample.polarization());
    for (Axis axis : Axis.values()) {
      RollCurve curve = sample.roll(axis);
      to.putDouble(curve.centreDistance()).putDouble(curve.meanRadius());
      to.putInt(curve.winding().orElse(NO_WINDING));
      putFloats(to, curve.cos());
      putFloats(to, curve.sin());
    }
    for (TwistMode mode : sample.modes()) {
      to.putInt(mode.kx()).putInt(mode.ky()).putInt(mode.kz());
      to.putDouble(mode.amplitude()).putDouble(mode.phase());
    }
    Turns turns = sample.turns();
    if (!turns.equals(Turns.NONE)) {
      to.putDouble(turns.x()).putDouble(turns.y()).putDouble(turns.z());
    }
  }

  static Sample get(ByteBuffer from) {
    return new Sample(
        from.getDouble(),
        from.getDouble(),
        from.getDouble(),
        from.getDouble(),
        from.getDouble(),
        getCurve(from),
        getCurve(from),
        getCurve(from),
        getModes(from),
        from.hasRemaining()
            ? new Turns(from.getDouble(), from.getDouble(), from.getDouble())
            : Turns.NONE);
  }

  private static RollCurve getCurve(ByteBuffer from) {
    double centreDistance = from.getDouble();
    double meanRadius = from.getDouble();
    int turns = from.getInt();
    OptionalInt winding = turns == NO_WINDING ? OptionalInt.empty() : OptionalInt.of(turns);
    return new RollCurve(centreDistance, meanRadius, winding, getFloats(from), getFloats(from));
  }

  private static List<TwistMode> getModes(ByteBuffer from) {
    List<TwistMode> modes = new ArrayList<>();
    while (from.remaining() >= MODE_BYTES) {
      modes.add(
          new TwistMode(
              from.getInt(), from.getInt(), from.getInt(), from.getDouble(), from.getDouble()));
    }
    return modes;
  }

  private static void putFloats(ByteBuffer to, float[] values) {
    to.putInt(values.length);
    for (float value : values) {
      to.putFloat(value);
    }
  }

  private static float[] getFloats(ByteBuffer from) {
    float[] values = new float[from.getInt()];
    for (int i = 0; i < values.length; i++) {
      values[i] = from.getFloat();
    }
    return values;
  }
}
