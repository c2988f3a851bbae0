package org.topoflock.internal.initial;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.topoflock.model.Axis;
import org.topoflock.model.InitialState;
import org.topoflock.model.Mesh;
import org.topoflock.model.Parameter;
import org.topoflock.model.Parameters;
import org.topoflock.model.Quaternion;

/** The density and the mean attitude from which a start's particles would be drawn. */
public final class StartField {
  /** A class does not tell which coordinates it reads, so it is tried at this many places. */
  private static final int PLACES_TRIED = 1 << 16;

  /** By this share a mesh may miss the mean density, as it does at a jump between two cells. */
  private static final double SAMPLING_ERROR = 0.01;

  /** They tell the mean density to 0.3%. */
  private static final int ENOUGH_ACCEPTED = 1 << 17;

  private static final int MOST_ATTEMPTS = 1 << 21;

  private final Parameters run;
  private final Axis twist;
  private final @Nullable UserField field;
  private final MeanField smooth;
  private final DoubleUnaryOperator roughness;

  /**
   * Throws an IllegalArgumentException if a field has a mistake.
   *
   * @param bridgeWaves how many waves of the Brownian bridge to keep, or 0 for all
   */
  public StartField(Parameters run, long key, int bridgeWaves) {
    this.run = run;
    twist = run.initial().twistAxis();
    field = run.initial() == InitialState.FIELD ? new UserField(run) : null;
    smooth = new MeanField(run.toBuilder().set(Parameter.SIGMA, 0).build(), key);
    double size = Math.sqrt(run.get(Parameter.SIGMA));
    if (size > 0) {
      BrownianBridge bridge = new BrownianBridge(key, run.box().side(twist), run.radius());
      DoubleUnaryOperator path = bridgeWaves > 0 ? bridge.smoothed(bridgeWaves) : bridge::at;
      roughness = place -> size * path.applyAsDouble(place);
    } else {
      roughness = place -> 0;
    }
  }

  /** The number of turns of the attitude's strongest wave along an axis. */
  public int turns(Axis axis) {
    if (field != null) {
      return FieldSurvey.of(run).along(axis).turns();
    }
    return axis == twist && run.uses(Parameter.WINDING) ? Math.abs(run.winding()) : 0;
  }

  public boolean varies(Axis axis) {
    if (turns(axis) > 0 || (axis == twist && run.get(Parameter.SIGMA) > 0)) {
      return true;
    }
    if (field == null || run.isDefault(Parameter.FIELD_NAME)) {
      return run.field().orElse("").matches("(?s).*\\b" + axis.key() + "\\b.*");
    }
    Places places = new Places();
    places.size = Places.CAPACITY;
    for (int first = 0; first < PLACES_TRIED; first += places.size) {
      for (Axis each : Axis.values()) {
        spread(places, each, first);
      }
      double[][] before = at(places);
      spread(places, axis, 2 * first + PLACES_TRIED);
      if (!Arrays.deepEquals(before, at(places))) {
        return true;
      }
    }
    return false;
  }

  /** Whether the density is the user's, and so need not be uniform. */
  public boolean hasDensity() {
    return field != null && !field.densityAxes().isEmpty();
  }

  /**
   * Whether the sampler that draws the particles, and finds the narrowest peak, agrees with this
   * mean of the densities that {@link #on} gave.
   */
  public boolean couldHaveMeanDensity(double mean) {
    if (field == null || !hasDensity()) {
      return true;
    }
    DensitySampler sampler = new Envelope(field).sampler(0, 0);
    double acceptance = sampler.acceptance(MOST_ATTEMPTS, ENOUGH_ACCEPTED);
    double error = 1 / Math.sqrt(Math.min(ENOUGH_ACCEPTED, acceptance * MOST_ATTEMPTS));
    return Math.abs(mean / (sampler.mass() * acceptance) - 1) < SAMPLING_ERROR + 5 * error;
  }

  /** At the cells' centres: the attitude's four components, then the density in any unit. */
  public double[][] on(Mesh mesh) {
    double[][] values = new double[5][mesh.cells()];
    Places places = new Places();
    for (int first = 0; first < mesh.cells(); first += places.size) {
      places.setToCentres(mesh, first);
      double[][] batch = at(places);
      for (int part = 0; part < values.length; part++) {
        System.arraycopy(batch[part], 0, values[part], first, places.size);
      }
    }
    return values;
  }

  private double[][] at(Places places) {
    double[][] values = new double[5][Places.CAPACITY];
    double[] densities = values[4];
    if (field == null) {
      Arrays.fill(densities, 1);
    } else {
      field.densities(places, densities);
    }
    // Where there are no particles, the attitude need not be defined.
    int[] rows = IntStream.range(0, places.size).filter(i -> densities[i] > 0).toArray();
    Places filled = places.only(rows);
    Quaternion[] attitudes = new Quaternion[rows.length];
    if (field == null) {
      Arrays.setAll(attitudes, i -> smooth.at(filled.along(twist)[i]));
    } else {
      field.attitudes(filled, attitudes);
    }
    Arrays.fill(values[0], 1);
    for (int i = 0; i < rows.length; i++) {
      double roll = roughness.applyAsDouble(filled.along(twist)[i]);
      Quaternion q = attitudes[i].times(Quaternion.about(Axis.X, roll));
      values[0][rows[i]] = q.w();
      values[1][rows[i]] = q.x();
      values[2][rows[i]] = q.y();
      values[3][rows[i]] = q.z();
    }
    return values;
  }

  private void spread(Places places, Axis axis, int first) {
    Arrays.setAll(places.along(axis), i -> run.box().side(axis) * Places.spread(first + i, axis));
  }
}
