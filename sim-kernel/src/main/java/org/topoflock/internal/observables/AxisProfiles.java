package org.topoflock.internal.observables;

import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.topoflock.internal.extension.AxisColumn;
import org.topoflock.internal.extension.ContinuumObservable;
import org.topoflock.internal.extension.StreamingObservable;
import org.topoflock.model.Axis;
import org.topoflock.model.Distribution;
import org.topoflock.model.Mesh;
import org.topoflock.model.Parameters;
import org.topoflock.model.ParticleStream;
import org.topoflock.model.Particles;
import org.topoflock.model.Quaternion;
import org.topoflock.model.Sample;

/** The density, the mean velocity and the polarization in {@link Slabs} across each axis. */
public final class AxisProfiles implements StreamingObservable, ContinuumObservable {
  private static final List<Axis> AXES = List.of(Axis.values());

  private static final List<String> COLUMNS =
      AXES.stream()
          .flatMap(
              axis ->
                  AxisColumn.names(
                      axis.key(),
                      Slabs.COUNT,
                      "profile_density",
                      "profile_velocity_x",
                      "profile_velocity_y",
                      "profile_velocity_z",
                      "profile_order")
                      .stream())
          .toList();

  /** A field is read in so many layers to the thinnest slab, within a bound on its memory. */
  private static final int LAYERS_A_SLAB = 8;

  private static final int MOST_CELLS = 1 << 19;

  @Override
  public String name() {
    return "profile";
  }

  @Override
  public List<String> columns() {
    return COLUMNS;
  }

  @Override
  public double[] measureStream(Parameters run, ParticleStream particles) {
    List<Slabs> slabs = AXES.stream().map(axis -> new Slabs(run, axis)).toList();
    // Adding this and taking it away drops a term's last bits, after which sums are exact.
    double rounder =
        Math.scalb(1.5, Integer.SIZE - Integer.numberOfLeadingZeros(particles.count()));
    double[] part = {1, 0, 0, 0};
    particles.forEach(
        (rows, count) -> {
          for (int at = 0; at < Particles.FIELDS * count; at += Particles.FIELDS) {
            Quaternion q = new Quaternion(rows[at + 3], rows[at + 4], rows[at + 5], rows[at + 6]);
            for (int i = 0; i < 3; i++) {
              part[1 + i] = q.heading(AXES.get(i)) + rounder - rounder;
            }
            for (int i = 0; i < 3; i++) {
              slabs.get(i).add(rows[at + i], part);
            }
          }
        });
    return row(run, slabs, particles.count());
  }

  @Override
  public double[] measureDistribution(Parameters run, Sample sample, Distribution swarm) {
    return row(run, AXES.stream().map(axis -> slabsOf(run, axis, swarm)).toList(), 1);
  }

  private static Slabs slabsOf(Parameters run, Axis axis, Distribution swarm) {
    Slabs slabs = new Slabs(run, axis);
    double side = run.box().side(axis);
    int own = swarm.mesh().cells(axis);
    long wanted = Math.round(LAYERS_A_SLAB * side / slabs.thinnest());
    int affordable = MOST_CELLS / (swarm.mesh().cells() / own);
    int layers = own == 1 ? 1 : (int) Math.max(own, Math.min(wanted, affordable));
    Mesh mesh = swarm.mesh().with(axis, layers);
    double[][] m = swarm.moments(mesh);
    double[][] parts = new double[layers][4];
    double share = 1.0 / mesh.cells();
    for (int cell = 0; cell < mesh.cells(); cell++) {
      double[] part = parts[cell / mesh.stride(axis) % layers];
      part[0] += share * (m[0][cell] + m[4][cell] + m[7][cell] + m[9][cell]);
      part[1] += share * (m[0][cell] + m[4][cell] - m[7][cell] - m[9][cell]);
      part[2] += share * 2 * (m[5][cell] + m[3][cell]);
      part[3] += share * 2 * (m[6][cell] - m[2][cell]);
    }
    for (int layer = 0; layer < layers; layer++) {
      slabs.spread(side * layer / layers, side * (layer + 1) / layers, parts[layer]);
    }
    return slabs;
  }

  private static double[] row(Parameters run, List<Slabs> byAxis, double mass) {
    return byAxis.stream()
        .flatMap(
            slabs ->
                Stream.<IntToDoubleFunction>of(
                    slabs::middle,
                    slab -> slabs.density(slab, mass),
                    slab -> run.speed() * slabs.heading(slab, 0),
                    slab -> run.speed() * slabs.heading(slab, 1),
                    slab -> run.speed() * slabs.heading(slab, 2),
                    slabs::polarization))
        .flatMapToDouble(quantity -> IntStream.range(0, Slabs.COUNT).mapToDouble(quantity))
        .toArray();
  }
}
