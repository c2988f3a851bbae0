package org.topoflock.internal.plan;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.topoflock.internal.initial.FieldSurvey;
import org.topoflock.internal.initial.UserField;
import org.topoflock.internal.input.Decimals;
import org.topoflock.internal.stability.Forecast;
import org.topoflock.internal.stability.Stability;
import org.topoflock.internal.stability.Twist;
import org.topoflock.model.Axis;
import org.topoflock.model.InitialState;
import org.topoflock.model.Parameter;
import org.topoflock.model.Parameters;

/** Finds the points that will run, but whose results may not mean what their author expects. */
public final class PhysicsWarnings {
  /** At κ = 10 a mill turns too fast by about 3 / neighbours, which is a tenth here. */
  private static final double FEWEST_NEIGHBOURS = 30;

  /** Below this, noise alone gives the roll-polarization curve a radius above a quarter. */
  private static final double FEWEST_IN_A_SLICE = 10;

  private static final double FEWEST_SLICES_A_TURN = 8;
  private static final double LARGEST_TURN_A_SAMPLE = 0.8 * Math.PI;
  private static final double LARGEST_NU_DT = 0.05;

  /** In radians, and as a share of the highest density. */
  private static final double LARGEST_JUMP = 0.05;

  /** Single runs scatter about the expected lifetime, but few end before this share of it. */
  private static final double SHARE_OF_THE_LIFETIME = 0.7;

  /** Any two points lie on a power law, so two N test none. */
  private static final int FEWEST_SIZES = 3;

  /** The stability of each takes up to a fifth of a second to work out. */
  private static final int MOST_SETTINGS = 40;

  /**
   * One check: {@code excess} is above 1 at a point that fails it, and {@code words} gives the
   * warning.
   */
  private record Check(ToDoubleFunction<Parameters> excess, Function<Parameters, String> words) {}

  private static final Check NEIGHBOURS =
      new Check(
          run -> FEWEST_NEIGHBOURS / run.meanNeighbours(),
          run ->
              "too few neighbours for the theory to apply: a particle has "
                  + show(run.meanNeighbours())
                  + " on average, so order and rates will be far from their predictions."
                  + " Raise particles or radius to reach "
                  + show(FEWEST_NEIGHBOURS));

  private static final List<Check> CHECKS =
      List.of(
          NEIGHBOURS,
          new Check(
              run -> FEWEST_IN_A_SLICE / inASlice(run),
              run ->
                  "the slices are too thin: each holds "
                      + show(inASlice(run))
                      + " particles, so d, r and the winding will be mostly noise. Lower slices"
                      + " until each holds "
                      + show(FEWEST_IN_A_SLICE)),
          new Check(
              run -> FEWEST_SLICES_A_TURN * turns(run) / run.get(Parameter.SLICES),
              run ->
                  "the slices are too thick to follow the twist. Raise slices to "
                      + show(FEWEST_SLICES_A_TURN * turns(run))),
          new Check(
              run -> fastestTurn(run) * run.get(Parameter.SAMPLE_EVERY) / LARGEST_TURN_A_SAMPLE,
              run ->
                  "the samples are too sparse for the wave: it may turn by "
                      + show(fastestTurn(run) * run.get(Parameter.SAMPLE_EVERY))
                      + " radians between two, so its rate cannot be measured. Lower sample-every"
                      + " below "
                      + show(LARGEST_TURN_A_SAMPLE / fastestTurn(run))),
          new Check(
              run -> run.hasParticles() ? run.get(Parameter.NU_DT) / LARGEST_NU_DT : 0,
              run ->
                  "nu-dt is too large: "
                      + show(100 * run.jumpProbability())
                      + "% of the particles jump at once, which is no longer the process in"
                      + " continuous time. Lower it to "
                      + show(LARGEST_NU_DT)
                      + " or less"),
          new Check(
              run -> waveNumber(run) * reach(run),
              run ->
                  "the twist is too tight for the theory: the roll turns by "
                      + show(waveNumber(run) * reach(run))
                      + " radians within the radius or the flight between two jumps. Lower"
                      + " winding or radius, or raise jump-rate"));

  /** For points that start from a field. */
  private static final List<Check> FIELD_CHECKS =
      Stream.concat(
              Stream.of(
                  new Check(
                      run -> UserField.isSuperseded(run) ? 2 : 0,
                      run ->
                          "release 0.2.0 started or measured this field wrongly. Remove its runs,"
                              + " and sweep again for right ones")),
              Arrays.stream(Axis.values()).flatMap(PhysicsWarnings::checksAlong))
          .toList();

  private static final Check DURATION =
      new Check(
          run -> run.duration() == 0 ? 0 : SHARE_OF_THE_LIFETIME * breakup(run) / run.duration(),
          run ->
              "duration is well short of the expected lifetime: the "
                  + stability(run).twist().name()
                  + " should last about "
                  + show(breakup(run))
                  + ", so most runs of duration "
                  + show(run.duration())
                  + " will be censored. Raise duration to see it end");

  /** For points that start from an exact solution. */
  private static final List<Check> STABILITY_CHECKS =
      List.of(
          DURATION,
          new Check(
              PhysicsWarnings::narrowness,
              run ->
                  "the box has no growing wave: the "
                      + stability(run).twist().name()
                      + " will last far longer than in a wide box. To let it break up, raise"
                      + " box-x or box-y well above "
                      + show(stability(run).criticalWidth())));

  private final List<String> warnings = new ArrayList<>();
  private final Set<Parameters> converging;

  private PhysicsWarnings(Set<Parameters> converging) {
    this.converging = converging;
  }

  /** One warning for each check that fails, with the figures of its worst point. */
  public static List<String> about(List<Parameters> points) {
    return about(points, point -> false);
  }

  /**
   * The same for a design, in which a study of convergence is meant to be sparse and short.
   *
   * @param endsWithItsRates whether a run ends soon after its rates have been measured
   */
  public static List<String> about(
      List<Parameters> points, Predicate<Parameters> endsWithItsRates) {
    List<Parameters> fields = points.stream().filter(PhysicsWarnings::hasAFieldToExamine).toList();
    List<Parameters> exact =
        points.stream()
            .filter(Parameters::hasParticles)
            .filter(point -> Twist.startOf(point).filter(twist -> !twist.isFlock()).isPresent())
            .toList();
    List<Parameters> examined = someSettings(exact);
    List<Parameters> inRange =
        examined.stream().filter(point -> stability(point).objection().isEmpty()).toList();
    boolean all = examined.size() == exact.size();
    int outOf = all ? points.size() : examined.size();
    PhysicsWarnings found = new PhysicsWarnings(converging(exact, endsWithItsRates));
    CHECKS.forEach(check -> found.apply(check, points, points.size(), ""));
    FIELD_CHECKS.forEach(check -> found.apply(check, fields, points.size(), ""));
    STABILITY_CHECKS.forEach(check -> found.apply(check, inRange, outOf, all ? "" : " examined"));
    return found.warnings;
  }

  /** The twists whose rates are followed over several N, up to one at which the theory holds. */
  private static Set<Parameters> converging(List<Parameters> twists, Predicate<Parameters> brief) {
    return bySetting(twists.stream().filter(brief).toList()).stream()
        .filter(line -> line.stream().map(Parameters::particles).distinct().count() >= FEWEST_SIZES)
        .filter(line -> line.stream().anyMatch(run -> run.meanNeighbours() >= FEWEST_NEIGHBOURS))
        .flatMap(List::stream)
        .collect(Collectors.toSet());
  }

  private static Stream<Check> checksAlong(Axis axis) {
    Function<Parameters, FieldSurvey.Profile> profile = run -> FieldSurvey.of(run).along(axis);
    String edge = " at the box's edge along " + axis.key();
    String advice =
        ". The box is periodic, so make the field repeat after L"
            + axis.key()
            + ", unless the jump is meant";
    return Stream.of(
        new Check(
            run -> run.isWalled(axis) ? 0 : profile.apply(run).attitudeJump() / LARGEST_JUMP,
            run ->
                "the attitude jumps"
                    + edge
                    + ", by "
                    + show(profile.apply(run).attitudeJump())
                    + " radians"
                    + advice),
        new Check(
            run -> run.isWalled(axis) ? 0 : profile.apply(run).densityJump() / LARGEST_JUMP,
            run ->
                "the density jumps"
                    + edge
                    + ", by "
                    + show(100 * profile.apply(run).densityJump())
                    + "% of its highest value"
                    + advice),
        new Check(
            run -> (double) profile.apply(run).turns() / FieldSurvey.of(run).reach(axis),
            run ->
                "the field twists too tightly for the twist spectrum, which will miss its strongest mode: it makes "
                    + profile.apply(run).turns()
                    + " turns along "
                    + axis.key()));
  }

  /** A stored run's field may lack its jar, or have a formula that is no longer accepted. */
  private static boolean hasAFieldToExamine(Parameters run) {
    try {
      if (run.field().isPresent()) {
        UserField.revised(run);
        FieldSurvey.of(run);
      }
      return run.field().isPresent();
    } catch (IllegalArgumentException e) {
      return false;
    }
  }

  private void apply(Check check, List<Parameters> points, int outOf, String which) {
    boolean excusable = check.equals(NEIGHBOURS) || check.equals(DURATION);
    List<Parameters> doubtful =
        points.stream()
            .filter(point -> !(excusable && converging.contains(point)))
            .filter(point -> check.excess.applyAsDouble(point) > 1)
            .toList();
    String where = " (" + doubtful.size() + " of " + outOf + " points" + which + "; the worst is ";
    doubtful.stream()
        .max(Comparator.comparingDouble(check.excess))
        .map(worst -> check.words.apply(worst) + "." + (outOf == 1 ? "" : where + worst + ")"))
        .ifPresent(warnings::add);
  }

  /** Points that differ only in N or duration share a setting. */
  private static List<List<Parameters>> bySetting(List<Parameters> points) {
    return List.copyOf(
        points.stream()
            .collect(
                Collectors.groupingBy(Stability::setting, LinkedHashMap::new, Collectors.toList()))
            .values());
  }

  /** The points of evenly spread settings. */
  private static List<Parameters> someSettings(List<Parameters> points) {
    List<List<Parameters>> settings = bySetting(points);
    int count = Math.min(settings.size(), MOST_SETTINGS);
    return IntStream.range(0, count)
        .mapToObj(i -> settings.get(i * (settings.size() - 1) / Math.max(1, count - 1)))
        .flatMap(List::stream)
        .toList();
  }

  private static Stability stability(Parameters run) {
    return Stability.ofStart(run).orElseThrow();
  }

  /** When growing waves should end the twist; NaN if none grows. */
  private static double breakup(Parameters run) {
    double time = stability(run).forecast().breakup(run.particles(), Forecast.USUAL_BAND);
    return Double.isFinite(time) ? time : Double.NaN;
  }

  /** Above 1 where a wider box would hold a growing wave and this one holds none. */
  private static double narrowness(Parameters run) {
    Stability stability = stability(run);
    return stability.fastest().isPresent()
        ? 0
        : 1 + stability.criticalWidth() / Math.max(run.box().x(), run.box().y());
  }

  private static double inASlice(Parameters run) {
    return run.hasParticles()
        ? run.particles() / run.get(Parameter.SLICES)
        : Double.POSITIVE_INFINITY;
  }

  private static int turns(Parameters run) {
    return run.uses(Parameter.WINDING) && run.origin() != InitialState.FIELD
        ? Math.abs(run.winding())
        : 0;
  }

  private static double waveNumber(Parameters run) {
    return 2 * Math.PI * turns(run) / run.box().side(run.origin().twistAxis());
  }

  /**
   * An upper bound on how fast the phase turns: a wave moves at most at c₀, and a mill has c₄ ≤
   * c₀/4.
   */
  private static double fastestTurn(Parameters run) {
    boolean mill = run.origin() == InitialState.MILL || run.origin() == InitialState.OPPOSITE_MILLS;
    return waveNumber(run) * run.speed() / (mill ? 4 : 1);
  }

  private static double reach(Parameters run) {
    return run.uses(Parameter.RADIUS)
        ? Math.max(run.radius(), run.speed() / run.get(Parameter.JUMP_RATE))
        : 0;
  }

  private static String show(double value) {
    return Decimals.rounded(value, 2);
  }
}
