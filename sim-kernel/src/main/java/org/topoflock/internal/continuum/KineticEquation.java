package org.topoflock.internal.continuum;

import static org.topoflock.internal.continuum.Headings.FIELDS;
import static org.topoflock.model.Distribution.MOMENTS;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.topoflock.model.Distribution;
import org.topoflock.model.Parameter;

/**
 * ∂f/∂t + c₀ Ω·∇f = ν (ρM − f), by exact flight and the trapezoid rule along it. Unlike exact
 * relaxation between flights, that rule adds no viscosity. As in lattice Boltzmann methods, the
 * fields hold f after half a step's jumps.
 */
final class KineticEquation implements Equation {
  /** Cells whose equilibrium, for all headings, stays in a core's cache. */
  private static final int BLOCK = 128;

  /** Of headings times cells. With many headings, each thread's block would else be huge. */
  private static final int MOST_IN_A_BLOCK = 1 << 18;

  /** Each leaves a fifth of the error in the ball's viscosity, at νΔt = ½. */
  private static final int ITERATIONS = 4;

  private final Spectral space;
  private final Resolution resolution;
  private final Cores cores;
  private final Laws laws;
  private final Ball ball;
  private final double rate;
  private double[][] fields;
  private Headings headings;
  private FreeFlight flight;

  KineticEquation(Spectral space, double[][] fields, Resolution resolution, Cores cores) {
    this.space = space;
    this.fields = fields;
    this.resolution = resolution;
    this.cores = cores;
    laws = new Laws(space.run());
    ball = new Ball(space, cores);
    rate = space.run().get(Parameter.JUMP_RATE);
    headings = new Headings((int) Math.round(Math.sqrt(fields.length / (2.0 * FIELDS))));
    flight = new FreeFlight(space, headings);
  }

  /** Projects a start, which may be given on a finer mesh than the run's. */
  static KineticEquation of(Start start, Resolution resolution, Cores cores) {
    Headings headings = new Headings(resolution.rings(start.space().run().kappa()));
    Equilibrium law = new Equilibrium(start.space().run().kappa());
    Spectral space = firstSpace(start, law, FIELDS * headings.count(), resolution, cores);
    double[][] fields = new double[FIELDS * headings.count()][];
    cores.split(
        headings.count(),
        start.density().length,
        (from, to) -> {
          for (int h = from; h < to; h++) {
            double[][] own = law.fields(headings, h, start.density(), start.attitudes());
            for (int i = 0; i < FIELDS; i++) {
              fields[FIELDS * h + i] = start.space().interpolate(own[i], space.mesh());
            }
          }
        });
    KineticEquation equation = new KineticEquation(space, fields, resolution, cores);
    double half = equation.timeStep(0) / 2;
    equation.suitHeadings(0, half);
    double[][] moments = equation.moments();
    double[][] targets = Moments.attitudes(equation.ball.means(moments), cores);
    equation.jump(
        Moments.density(moments), targets, equation.laws.over(0, half), equation.rate * half);
    return equation;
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
    return new KineticEquation(space, fields, resolution, cores);
  }

  @Override
  public double timeStep(double time) {
    return resolution.kineticStep(time);
  }

  @Override
  public double[][] step(double time) {
    double step = timeStep(time);
    double half = rate * step / 2;
    double until = jumpedUntil(time + step);
    suitHeadings(time + step / 2, until);
    cores.split(
        flight.families().size(),
        (long) FIELDS * space.mesh().cells(),
        (from, to) ->
            flight.families().subList(from, to).forEach(each -> flight.fly(each, this::of, step)));
    double[][] moments = moments();
    double[][] means = ball.means(moments);
    double[] density = Moments.density(moments);
    double[][] targets = targets(density, means, laws.over(time + step / 2, time + step), half);
    // The first half of the jumps completes f at the step's end: f += half × (ρM − f), with the new
    // f on the right. The second goes on from it, with that same f. Together they are one blend.
    double second = rate * (until - time - step);
    double first = (1 - second) * half / (1 + half);
    Equilibrium law = laws.over(time + step / 2, time + step, until, first, second);
    jump(density, targets, law, first + second);
    return watched(ball, means, targets, law);
  }

  /**
   * Flight is exact for every wave, so only the jumps need a fine mesh. These are their targets,
   * weighted by the density in the ball.
   */
  private static double[][] watched(
      Ball ball, double[][] means, double[][] targets, Equilibrium law) {
    double[] crowd = Moments.density(means);
    Arrays.setAll(crowd, cell -> crowd[cell] / ball.insideTheBox()[cell]);
    return Moments.ofEquilibrium(crowd, targets, law.order());
  }

  /** The coarsest that suits the first jumps, or the nearest to it that so many fields fit on. */
  private static Spectral firstSpace(
      Start start, Equilibrium law, int fields, Resolution resolution, Cores cores) {
    Spectral wanted =
        Tails.coarsen(
            start.space(),
            resolution.mesh(),
            each -> watchedAtFirst(start, each, law, cores),
            resolution.tolerance());
    return wanted
        .on(resolution.mesh())
        .finest(mesh -> Tails.covers(wanted.mesh(), mesh) && resolution.admits(mesh, fields));
  }

  private static double[][] watchedAtFirst(
      Start start, Spectral space, Equilibrium law, Cores cores) {
    double[][] moments = start.moments();
    Arrays.setAll(moments, entry -> start.space().interpolate(moments[entry], space.mesh()));
    Ball ball = new Ball(space, cores);
    double[][] means = ball.means(moments);
    return watched(ball, means, Moments.attitudes(means, cores), law);
  }

  @Override
  public Optional<String> failure(double time) {
    return resolution.objectionTo(
        laws.highestKappa(jumpedUntil(time), jumpedUntil(time + timeStep(time))), space.mesh());
  }

  @Override
  public Distribution ahead(double time, double lag) {
    double[][] flown = lag == 0 ? moments() : momentsAfter(lag);
    // The jumps that the fields lack. It is negative before half a step, when they have too many.
    double lacking = rate * (lag - timeStep(time) / 2);
    Equilibrium law = laws.over(jumpedUntil(time), time + lag);
    double[] density = Moments.density(flown);
    double[][] targets = targets(density, ball.means(flown), law, lacking);
    double share = lacking / (1 + lacking);
    double[][] moments = blend(flown, Moments.ofEquilibrium(density, targets, law.order()), share);
    return new Swarm(
        space,
        moments,
        reader ->
            forEachFlown(
                lag,
                (h, own) -> {
                  double[][] f = blend(own, law.fields(headings, h, density, targets), share);
                  reader.read(headings.frame(h), f[0], f[1], f[2]);
                }));
  }

  /** How far the jumps have gone in the fields of a time. */
  private double jumpedUntil(double time) {
    return time + timeStep(time) / 2;
  }

  private double[][] of(int heading) {
    return Arrays.copyOfRange(fields, FIELDS * heading, FIELDS * (heading + 1));
  }

  private double[][] moments() {
    int cells = space.mesh().cells();
    double[][] moments = new double[MOMENTS][cells];
    int block = Math.min(cells, 4 * BLOCK);
    cores.split(
        cells / block,
        (long) block * headings.count(),
        (from, to) -> {
          for (int first = from * block; first < to * block; first += block) {
            for (int h = 0; h < headings.count(); h++) {
              Moments.add(headings.frame(h), of(h), moments, first, first + block);
            }
          }
        });
    return moments;
  }

  private double[][] momentsAfter(double lag) {
    int cells = space.mesh().cells();
    double[][] moments = new double[MOMENTS][cells];
    forEachFlown(lag, (h, own) -> Moments.add(headings.frame(h), own, moments, 0, cells));
    return moments;
  }

  /** Flies copies, a few at a time, since a copy of all the fields might not fit. */
  private void forEachFlown(double lag, BiConsumer<Integer, double[][]> reader) {
    for (int[] family : flight.families()) {
      Map<Integer, double[][]> copies = new HashMap<>();
      for (int h : family) {
        copies.put(
            h, lag == 0 ? of(h) : Stream.of(of(h)).map(double[]::clone).toArray(double[][]::new));
      }
      flight.fly(family, copies::get, lag);
      IntStream.of(family).forEach(h -> reader.accept(h, copies.get(h)));
    }
  }

  /**
   * The attitudes that jumpers take. They depend on f after the jumps that it lacks, and so on
   * themselves.
   */
  private double[][] targets(double[] density, double[][] means, Equilibrium law, double lacking) {
    double[][] targets = Moments.attitudes(means, cores);
    for (int iteration = 0; iteration < ITERATIONS; iteration++) {
      double[][] jumped = ball.means(Moments.ofEquilibrium(density, targets, law.order()));
      targets = Moments.attitudes(blend(means, jumped, lacking / (1 + lacking)), cores);
    }
    return targets;
  }

  /** Replaces a share of each cell by the law about its target. */
  private void jump(double[] density, double[][] targets, Equilibrium law, double share) {
    int most = Math.min(BLOCK, Integer.highestOneBit(MOST_IN_A_BLOCK / headings.count()));
    int block = Math.min(density.length, most);
    cores.split(
        density.length / block,
        (long) block * headings.count(),
        (from, to) -> {
          double[][][] shapes = new double[headings.count()][FIELDS][block];
          double[] gains = new double[block];
          for (int first = from * block; first < to * block; first += block) {
            Arrays.fill(gains, 0);
            for (int h = 0; h < shapes.length; h++) {
              law.fill(headings, h, targets, first, first + block, shapes[h]);
              for (int i = 0; i < block; i++) {
                gains[i] += shapes[h][0][i];
              }
            }
            // Dividing by the quadrature's own sum conserves the mass exactly.
            for (int i = 0; i < block; i++) {
              gains[i] = share * density[first + i] / gains[i];
            }
            for (int field = 0; field < fields.length; field++) {
              relax(fields[field], first, 1 - share, gains, shapes[field / FIELDS][field % FIELDS]);
            }
          }
        });
  }

  private static void relax(
      double[] field, int first, double kept, double[] gains, double[] shape) {
    for (int i = 0; i < gains.length; i++) {
      field[first + i] = kept * field[first + i] + gains[i] * shape[i];
    }
  }

  /** Overwrites the second with (1 − share) × the first + share × the second. */
  private static double[][] blend(double[][] first, double[][] second, double share) {
    for (int field = 0; field < first.length; field++) {
      for (int cell = 0; cell < first[field].length; cell++) {
        second[field][cell] = (1 - share) * first[field][cell] + share * second[field][cell];
      }
    }
    return second;
  }

  /** Adds headings when a schedule has raised κ beyond them. */
  private void suitHeadings(double from, double to) {
    int rings = resolution.rings(laws.highestKappa(from, to));
    if (rings > headings.rings()) {
      Headings finer = new Headings(rings);
      fields = new HeadingInterpolation(headings, finer).apply(fields, cores);
      headings = finer;
      flight = new FreeFlight(space, finer);
    }
  }
}
