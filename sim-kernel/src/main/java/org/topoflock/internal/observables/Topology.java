package org.topoflock.internal.observables;

import java.util.Arrays;
import java.util.List;
import org.topoflock.internal.extension.ContinuumObservable;
import org.topoflock.internal.extension.StreamingObservable;
import org.topoflock.internal.topology.AttitudeField;
import org.topoflock.internal.topology.Defects;
import org.topoflock.model.Axis;
import org.topoflock.model.Distribution;
import org.topoflock.model.Parameters;
import org.topoflock.model.ParticleStream;
import org.topoflock.model.Sample;

/** The defects of the mean attitude, and its parity along each side. */
public final class Topology implements StreamingObservable, ContinuumObservable {
  public static final String NAME = "topology";
  public static final List<String> COLUMNS =
      List.of("defects", "defect_length", "odd_x", "odd_y", "odd_z");

  @Override
  public String name() {
    return NAME;
  }

  @Override
  public List<String> columns() {
    return COLUMNS;
  }

  @Override
  public double[] measureStream(Parameters run, ParticleStream particles) {
    return row(AttitudeField.of(run, particles));
  }

  @Override
  public double[] measureDistribution(Parameters run, Sample sample, Distribution swarm) {
    return row(AttitudeField.of(run, swarm));
  }

  private double[] row(AttitudeField field) {
    return Defects.of(field).map(Topology::row).orElseGet(this::empty);
  }

  private static double[] row(Defects defects) {
    return new double[] {
      defects.segments().size(),
      defects.length(),
      defects.oddShare(Axis.X),
      defects.oddShare(Axis.Y),
      defects.oddShare(Axis.Z)
    };
  }

  private double[] empty() {
    double[] row = new double[columns().size()];
    Arrays.fill(row, Double.NaN);
    return row;
  }
}
