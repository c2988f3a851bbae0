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
  /** A class does not tell which coordinates it reads, so it is tried at this many along each. */
  private static final int PLACES_TRIED = 47;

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
    Mesh mesh = new Mesh(run.box(), PLACES_TRIED, PLACES_TRIED, PLACES_TRIED);
    int stride = mesh.stride(axis);
    for (double[] values : on(mesh)) {
      for (int cell = 0; cell < values.length; cell++) {
        if (cell / stride % PLACES_TRIED > 0 && values[cell] != values[cell - stride]) {
          return true;
        }
      }
    }
    return false;
  }

  /** At the cells' centres: the attitude's four components, then the density in any unit. */
  public double[][] on(Mesh mesh) {
    double[][] values = new double[5][mesh.cells()];
    Places places = new Places();
    double[] densities = new double[Places.CAPACITY];
    Quaternion[] attitudes = new Quaternion[Places.CAPACITY];
    for (int first = 0; first < mesh.cells(); first += places.size) {
      places.size = Math.min(Places.CAPACITY, mesh.cells() - first);
      for (Axis axis : Axis.values()) {
        for (int i = 0; i < places.size; i++) {
          places.along(axis)[i] = mesh.centre(first + i, axis);
        }
      }
      if (field == null) {
        Arrays.fill(densities, 1);
      } else {
        field.densities(places, densities);
      }
      // Where there are no particles, the attitude need not be defined.
      int[] rows = IntStream.range(0, places.size).filter(i -> densities[i] > 0).toArray();
      Places filled = places.only(rows);
      if (field != null) {
        field.attitudes(filled, attitudes);
      }
      Arrays.fill(values[0], first, first + places.size, 1);
      for (int i = 0; i < rows.length; i++) {
        double place = filled.along(twist)[i];
        Quaternion mean = field == null ? smooth.at(place) : attitudes[i];
        Quaternion q = mean.times(Quaternion.about(Axis.X, roughness.applyAsDouble(place)));
        double[] own = {q.w(), q.x(), q.y(), q.z(), densities[rows[i]]};
        for (int part = 0; part < own.length; part++) {
          values[part][first + rows[i]] = own[part];
        }
      }
    }
    return values;
  }
}
