package org.topoflock.internal.initial;

import org.jspecify.annotations.Nullable;
import org.topoflock.model.Axis;
import org.topoflock.model.InitialState;
import org.topoflock.model.Parameter;
import org.topoflock.model.Parameters;
import org.topoflock.model.Quaternion;

/** The mean orientation at time zero, which varies along the twist axis only. */
final class MeanField {
  private final InitialState state;
  private final double length;
  private final double waveNumber;
  private final double roughness;
  private final Quaternion tilt;
  private final @Nullable BrownianBridge bridge;

  MeanField(Parameters run, long key) {
    state = run.initial();
    length = run.box().side(state.twistAxis());
    waveNumber = run.uses(Parameter.WINDING) ? 2 * Math.PI * run.winding() / length : 0;
    roughness = Math.sqrt(run.get(Parameter.SIGMA));
    tilt = Quaternion.about(Axis.Y, run.get(Parameter.POLAR_ANGLE) - Math.PI / 2);
    bridge = roughness > 0 ? new BrownianBridge(key, length, run.radius()) : null;
  }

  Quaternion at(double place) {
    boolean opposite =
        state == InitialState.OPPOSITE_MILLS || state == InitialState.OPPOSITE_HELICES;
    double roll = (opposite && place > length / 2 ? -waveNumber : waveNumber) * place;
    if (bridge != null) {
      roll += roughness * bridge.at(place);
    }
    return tilt.times(Quaternion.about(Axis.X, roll));
  }
}
