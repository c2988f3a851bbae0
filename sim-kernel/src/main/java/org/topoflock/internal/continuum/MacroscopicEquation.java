package org.topoflock.internal.continuum;

import static java.util.stream.Collectors.averagingDouble;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.commons.math3.util.FastMath;
import org.topoflock.internal.initial.KappaSchedule;
import org.topoflock.model.Axis;
import org.topoflock.model.Distribution;
import org.topoflock.model.Theory;

/**
 * The paper's self-organized hydrodynamics, by Fourier derivatives and fourth-order Runge–Kutta
 * steps. Nothing damps short waves, so the shortest third are dropped to keep them from aliasing.
 * The fields are the density and the axes Ω, u and v, since a twist's quaternion need not be
 * periodic.
 */
final class MacroscopicEquation implements Equation {
  static final int FIELDS = 10;

  /** Of the mean density. Below it, log ρ is beyond any mesh. */
  static final double VOID = 1e-4;

  private record Coefficients(double c1, double c2, double c3, double c4) {
    static Coefficients mean(double speed, double... kappas) {
      List<Theory> each = Arrays.stream(kappas).mapToObj(k -> Theory.of(k, speed)).toList();
      return new Coefficients(
          each.stream().collect(averagingDouble(Theory::c1)),
          each.stream().collect(averagingDouble(Theory::c2)),
          each.stream().collect(averagingDouble(Theory::c3)),
          each.stream().collect(averagingDouble(Theory::c4)));
    }
  }

  private final Spectral space;
  private final Resolution resolution;
  private final Cores cores;
  private final KappaSchedule kappa;
  private final Laws laws;
  private double[][] fields;

  MacroscopicEquation(Spectral space, double[][] fields, Resolution resolution, Cores cores) {
    this.space = space;
    this.fields = fields;
    this.resolution = resolution;
    this.cores = cores;
    kappa = KappaSchedule.of(space.run());
    laws = new Laws(space.run());
  }

  static MacroscopicEquation of(Start start, Resolution resolution, Cores cores) {
    double[][] fields = BodyAxes.of(start.density(), start.attitudes());
    return new MacroscopicEquation(start.space(), fields, resolution, cores);
  }

  @Override
  public Spectral space() {
    return space;
  }

  @Override
  public double[][] fields() {
    return fields;
  }

  @Override
  public Equation with(Spectral space, double[][] fields) {
    return new MacroscopicEquation(space, fields, resolution, cores);
  }

  @Override
  public double timeStep(double time) {
    return resolution.macroscopicStep(space.mesh());
  }

  @Override
  public double[][] step(double time) {
    fields = isStill() ? fields : after(time, timeStep(time));
    return watched(fields);
  }

  /** The fields whose derivatives the equations take. */
  static double[][] watched(double[][] fields) {
    double[][] watched = fields.clone();
    watched[0] = Arrays.stream(fields[0]).map(MacroscopicEquation::log).toArray();
    return watched;
  }

  @Override
  public Optional<String> failure(double time) {
    if (!Arrays.stream(fields[0]).allMatch(density -> density > VOID)) {
      return Optional.of("a void opened, where the macroscopic equations do not hold");
    }
    return Arrays.stream(isStill() ? new double[0] : laws.kappas(time, time + timeStep(time)))
        .distinct()
        .mapToObj(each -> resolution.objectionTo(each, space.mesh()))
        .flatMap(Optional::stream)
        .findFirst();
  }

  @Override
  public Distribution ahead(double time, double lag) {
    double[][] now = lag == 0 || isStill() ? fields : after(time, lag);
    double[][] attitudes = BodyAxes.attitudes(now, cores);
    double current = time + lag == 0 ? space.run().kappa() : kappa.at(time + lag);
    Equilibrium law = laws.of(current);
    Headings headings = new Headings(resolution.rings(current));
    return new Swarm(
        space,
        Moments.ofEquilibrium(now[0], attitudes, law.order()),
        reader -> {
          for (int h = 0; h < headings.count(); h++) {
            double[][] own = law.fields(headings, h, now[0], attitudes);
            reader.read(headings.frame(h), own[0], own[1], own[2]);
          }
        });
  }

  /** Whether nothing moves whatever κ does, so that a step of any length is exact. */
  private boolean isStill() {
    return space.run().speed() == 0 || space.axes().isEmpty();
  }

  /**
   * At a step's start, middle and end. If κ changes too fast for three values to tell, as in a
   * quench, all three are the step's mean, since the equations are linear in them.
   */
  private List<Coefficients> coefficients(double time, double step) {
    double speed = space.run().speed();
    return laws.changesSlightly(time, time + step)
        ? Stream.of(time, time + step / 2, time + step)
            .map(each -> Coefficients.mean(speed, kappa.at(each)))
            .toList()
        : Collections.nCopies(3, Coefficients.mean(speed, laws.kappas(time, time + step)));
  }

  private double[][] after(double time, double step) {
    double[] reach = {0, 0.5, 0.5, 1};
    double[] weights = {1.0 / 6, 1.0 / 3, 1.0 / 3, 1.0 / 6};
    List<Coefficients> coefficients = coefficients(time, step);
    double[][] sum = fields;
    double[][] rates = fields;
    for (int stage = 0; stage < 4; stage++) {
      rates = rates(plus(fields, reach[stage] * step, rates), coefficients.get((stage + 1) / 2));
      sum = plus(sum, weights[stage] * step, rates);
    }
    // The steps let the axes drift from a rotation, slowly.
    double[][] next = BodyAxes.of(sum[0], BodyAxes.attitudes(sum, cores));
    for (Axis axis : space.axes()) {
      next = filtered(next, axis, false);
    }
    return next;
  }

  /**
   * With ω the frame's rate of turning along each axis e, the paper's δ is Σ e·ω and its r is Σ e ×
   * ω. In time the frame turns at −(c₂ Σ (Ω·e) ω + Ω × (c₃ ∇log ρ + c₄ r) + c₄ δ Ω).
   */
  private double[][] rates(double[][] state, Coefficients theory) {
    int cells = state[0].length;
    double[][] rates = new double[FIELDS][cells];
    double[][] turning = new double[3][cells];
    double[][] wanted = Arrays.copyOf(watched(state), FIELDS + 2);
    for (Axis axis : space.axes()) {
      int e = axis == Axis.X ? 0 : axis == Axis.Y ? 1 : 2;
      double[] flux = new double[cells];
      Arrays.setAll(flux, cell -> theory.c1() * state[0][cell] * state[1 + e][cell]);
      wanted[FIELDS] = flux;
      wanted[FIELDS + 1] = new double[cells];
      double[][] slopes = filtered(wanted, axis, true);
      cores.split(
          cells,
          FIELDS,
          (from, to) -> {
            double[] omega = new double[3];
            double[] push = new double[3];
            for (int cell = from; cell < to; cell++) {
              rates[0][cell] -= slopes[FIELDS][cell];
              for (int i = 0; i < 3; i++) {
                omega[i] = 0;
                for (int body = 1; body < FIELDS; body += 3) {
                  omega[i] += cross(state, body, slopes, body, i, cell) / 2;
                }
              }
              push[e] = theory.c3() * slopes[0][cell];
              push[(e + 1) % 3] = -theory.c4() * omega[(e + 2) % 3];
              push[(e + 2) % 3] = theory.c4() * omega[(e + 1) % 3];
              for (int i = 0; i < 3; i++) {
                int j = (i + 1) % 3;
                int k = (i + 2) % 3;
                turning[i][cell] -=
                    theory.c2() * state[1 + e][cell] * omega[i]
                        + (state[1 + j][cell] * push[k] - state[1 + k][cell] * push[j])
                        + theory.c4() * omega[e] * state[1 + i][cell];
              }
            }
          });
    }
    for (int field = 1; field < FIELDS; field++) {
      int i = (field - 1) % 3;
      int body = field - i;
      Arrays.setAll(rates[field], cell -> cross(turning, 0, state, body, i, cell));
    }
    return rates;
  }

  /** A component of the cross product of two vectors, each three fields from a first one. */
  private static double cross(double[][] a, int firstA, double[][] b, int firstB, int i, int cell) {
    int j = (i + 1) % 3;
    int k = (i + 2) % 3;
    return a[firstA + j][cell] * b[firstB + k][cell] - a[firstA + k][cell] * b[firstB + j][cell];
  }

  /** The fields, or their derivatives, without the waves along an axis that would alias. */
  private double[][] filtered(double[][] fields, Axis axis, boolean derivative) {
    double[][] result = new double[fields.length][fields[0].length];
    Line shape = space.line(axis);
    double[] kept = shape.byMode(mode -> 3 * Math.abs(shape.waves(mode)) < shape.size ? 1 : 0);
    double[] real = shape.byMode(mode -> derivative ? 0 : kept[mode]);
    double[] imaginary = shape.byMode(mode -> derivative ? kept[mode] * shape.waveNumber(mode) : 0);
    cores.split(
        shape.rows(),
        (long) fields.length * shape.size,
        (from, to) -> {
          Line line = space.line(axis);
          for (int field = 0; field < fields.length; field += 2) {
            for (int row = from; row < to; row++) {
              line.load(fields[field], row, line.real);
              line.load(fields[field + 1], row, line.imaginary);
              line.filter(real, imaginary);
              line.store(line.real, row, result[field]);
              line.store(line.imaginary, row, result[field + 1]);
            }
          }
        });
    return result;
  }

  private static double log(double density) {
    return FastMath.log(Math.max(density, VOID / 10));
  }

  private static double[][] plus(double[][] fields, double factor, double[][] others) {
    double[][] sum = new double[fields.length][fields[0].length];
    for (int field = 0; field < sum.length; field++) {
      for (int cell = 0; cell < sum[field].length; cell++) {
        sum[field][cell] = fields[field][cell] + factor * others[field][cell];
      }
    }
    return sum;
  }
}
