package org.topoflock.internal.initial;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.topoflock.model.Axis;
import org.topoflock.model.Box;
import org.topoflock.model.Distribution;
import org.topoflock.model.Mesh;
import org.topoflock.model.Parameters;
import org.topoflock.model.Quaternion;

/**
 * The mean of a {@link ParticleFormula} at N = ∞, by the solver's own cells and headings. Only the
 * first harmonic of the roll is known there, so the formula must be a + b cos ζ + c sin ζ.
 */
public final class FormulaIntegral {
  private static final int ROLL = 3;

  /**
   * Along the sides where the swarm is uniform, a formula is averaged over so many places in all.
   */
  private static final int UNIFORM_PLACES = 1024;

  private static final int FEWEST_UNIFORM_PLACES = 32;

  /** Fewer are taken where a sample would otherwise need more values than this for a heading. */
  private static final int CHEAP_PLACES = 1 << 13;

  private static final int TIMES_TRIED = 9;
  private static final double GOLDEN_ANGLE = Math.PI * (3 - Math.sqrt(5));

  /** Rolls that spread evenly over the circle, at which the form is put to the test. */
  private static final double[] TRIALS =
      IntStream.range(0, Places.CAPACITY)
          .mapToDouble(i -> Math.IEEEremainder(1 + i * GOLDEN_ANGLE, 2 * Math.PI))
          .toArray();

  private static final double[] COSINES = Arrays.stream(TRIALS).map(StrictMath::cos).toArray();
  private static final double[] SINES = Arrays.stream(TRIALS).map(StrictMath::sin).toArray();

  private final ParticleFormula text;
  private final Formula formula;
  private final double time;
  private final boolean rolls;
  private final Places places = new Places(ParticleFormula.ATTITUDE.size());
  private final double[] a = new double[Places.CAPACITY];
  private final double[] b = new double[Places.CAPACITY];
  private final double[] c = new double[Places.CAPACITY];
  private final double[] tried = new double[Places.CAPACITY];
  private double sum;

  public FormulaIntegral(ParticleFormula text, Parameters run, double time) {
    this.text = text;
    this.time = time;
    formula = ParticleFormula.parse(text.text(), run, time);
    rolls = text.mentions("roll");
  }

  /** Tries places, headings and times that spread over a run. A sample tries again. */
  public static boolean hasHigherHarmonics(ParticleFormula text, Parameters run) {
    return text.mentions("roll")
        && IntStream.range(0, TIMES_TRIED)
            .anyMatch(
                i ->
                    !new FormulaIntegral(text, run, run.duration() * i / (TIMES_TRIED - 1))
                        .fitsThroughout(run.box(), i));
  }

  /** Throws an IllegalArgumentException whose message can follow the formula. */
  public double over(Distribution swarm) {
    Mesh own = swarm.mesh();
    Mesh felt = own;
    for (Axis axis : Axis.values()) {
      felt = text.mentions(axis.key()) ? felt : felt.with(axis, 1);
    }
    Mesh nodes = spread(felt);
    int[] gathered = holders(felt, own);
    int[] holders = holders(felt, nodes);
    double[][] parts = new double[3][felt.cells()];
    boolean byHeading = ParticleFormula.ATTITUDE.stream().anyMatch(text::mentions);
    sum = 0;
    swarm.forEachHeading(
        (frame, mass, cos, sin) -> {
          for (int cell = 0; cell < gathered.length; cell++) {
            parts[0][gathered[cell]] += mass[cell];
            parts[1][gathered[cell]] += cos[cell];
            parts[2][gathered[cell]] += sin[cell];
          }
          if (byHeading) {
            add(frame, nodes, holders, parts);
            Arrays.stream(parts).forEach(part -> Arrays.fill(part, 0));
          }
        });
    if (!byHeading) {
      add(Quaternion.IDENTITY, nodes, holders, parts);
    }
    return sum * felt.cells() / nodes.cells() / own.cells();
  }

  /** Divides the sides that have one cell, if the formula varies along them. */
  private Mesh spread(Mesh felt) {
    List<Axis> uniform =
        Stream.of(Axis.values())
            .filter(axis -> felt.cells(axis) == 1 && text.mentions(axis.key()))
            .toList();
    int room = Math.min(UNIFORM_PLACES, CHEAP_PLACES / felt.cells());
    int along =
        Math.max(FEWEST_UNIFORM_PLACES, uniform.size() == 1 ? Integer.highestOneBit(room) : 0);
    Mesh nodes = felt;
    for (Axis axis : uniform) {
      nodes = nodes.with(axis, along);
    }
    return nodes;
  }

  private static int[] holders(Mesh coarse, Mesh fine) {
    return IntStream.range(0, fine.cells()).map(cell -> coarse.holding(fine, cell)).toArray();
  }

  private void add(Quaternion frame, Mesh nodes, int[] holders, double[][] parts) {
    Arrays.fill(places.variables[0], ParticleFormula.heading(frame, Axis.X));
    Arrays.fill(places.variables[1], ParticleFormula.heading(frame, Axis.Y));
    Arrays.fill(places.variables[2], ParticleFormula.heading(frame, Axis.Z));
    for (int first = 0; first < nodes.cells(); first += places.size) {
      places.setToCentres(nodes, first);
      if (!expand()) {
        throw new IllegalArgumentException(
            "has more than the first harmonic of roll at t = " + time + ", which needs particles");
      }
      for (int i = 0; i < places.size; i++) {
        int cell = holders[first + i];
        double term = a[i] * parts[0][cell] + b[i] * parts[1][cell] + c[i] * parts[2][cell];
        if (!Double.isFinite(term)) {
          throw notFinite(term, i);
        }
        sum += term;
      }
    }
  }

  private boolean fitsThroughout(Box box, int batch) {
    places.size = Places.CAPACITY;
    for (int i = 0; i < places.size; i++) {
      long n = (long) batch * places.size + i;
      places.set(
          i,
          box.x() * Places.spread(n, Axis.X),
          box.y() * Places.spread(n, Axis.Y),
          box.z() * Places.spread(n, Axis.Z));
      double up = 2 * Places.spread(n * n, Axis.X) - 1;
      double azimuth = 2 * Math.PI * Places.spread(n * n, Axis.Y);
      places.variables[0][i] = Math.sqrt(1 - up * up) * StrictMath.cos(azimuth);
      places.variables[1][i] = Math.sqrt(1 - up * up) * StrictMath.sin(azimuth);
      places.variables[2][i] = up;
    }
    return expand();
  }

  /** Finds a, b and c at each place from three rolls. Returns whether they hold at a fourth. */
  private boolean expand() {
    evaluate(Math.PI / 2, a);
    if (!rolls) {
      return true;
    }
    evaluate(0, b);
    evaluate(-Math.PI / 2, c);
    System.arraycopy(TRIALS, 0, places.variables[ROLL], 0, places.size);
    formula.evaluate(places, tried);
    boolean fits = true;
    for (int i = 0; i < places.size; i++) {
      double mean = (a[i] + c[i]) / 2;
      b[i] -= mean;
      c[i] = a[i] - mean;
      a[i] = mean;
      double misfit = a[i] + b[i] * COSINES[i] + c[i] * SINES[i] - tried[i];
      if (!Double.isFinite(misfit)) {
        a[i] = misfit;
      } else if (Math.abs(misfit)
          > 1e-9 * (Math.abs(a[i]) + Math.abs(b[i]) + Math.abs(c[i])) + 1e-14) {
        fits = false;
      }
    }
    return fits;
  }

  private void evaluate(double roll, double[] values) {
    Arrays.fill(places.variables[ROLL], roll);
    formula.evaluate(places, values);
  }

  private IllegalArgumentException notFinite(double value, int i) {
    return new IllegalArgumentException(
        String.format(
            Locale.ROOT,
            "is %s at t = %s, x = %.4g, y = %.4g, z = %.4g, hx = %.4g, hy = %.4g, hz = %.4g; to leave a part out, write if(condition, a, b)",
            value,
            time,
            places.x[i],
            places.y[i],
            places.z[i],
            places.variables[0][i],
            places.variables[1][i],
            places.variables[2][i]));
  }
}
