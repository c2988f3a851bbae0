package org.topoflock.internal.series;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.topoflock.internal.extension.AxisColumn;
import org.topoflock.internal.initial.KappaSchedule;
import org.topoflock.internal.outcome.Rate;
import org.topoflock.internal.store.runs.Columns;
import org.topoflock.internal.store.runs.Observation;
import org.topoflock.model.Axis;
import org.topoflock.model.Parameter;
import org.topoflock.model.Parameters;
import org.topoflock.model.Sample;
import org.topoflock.model.Turns;

/** The quantities of the series table. NaN stands for an undefined value. */
public final class Quantities {
  /**
   * The stored indicators whose mean over runs has a meaning. A wave vector's or a phase's has
   * none.
   */
  private static final List<Columns.Column<Sample>> AVERAGED =
      Columns.SCALARS.stream()
          .filter(column -> !column.name().matches("time|yaw|mode._(k.|phase)"))
          .toList();

  /** A column of one version of an observable. Runs that cannot be repeated keep theirs. */
  public record Observed(String observable, String code, String column) implements Serializable {
    public static List<Observed> in(Observation values) {
      return values.columns().stream()
          .map(column -> new Observed(values.name(), values.definition().code(), column))
          .toList();
    }

    /** The column that gives this one's position along an axis, if it is named as having one. */
    private Optional<Observed> position() {
      return AxisColumn.parse(column)
          .map(along -> new Observed(observable, code, along.positionColumn()));
    }

    private String nameAmong(List<Observed> all) {
      List<Observed> rivals =
          all.stream().filter(other -> other.column.equals(column) && !other.equals(this)).toList();
      boolean versions = rivals.stream().anyMatch(other -> other.observable.equals(observable));
      String version = "@" + (code.isEmpty() ? "unknown" : code);
      return rivals.isEmpty() ? column : observable + (versions ? version : "") + "." + column;
    }
  }

  static final String UNWRAPPED_YAW = "unwrapped_yaw";

  static final String KAPPA = Parameter.KAPPA.column();

  public static final List<String> BUILT_IN =
      Stream.concat(AVERAGED.stream().map(Columns.Column::name), Stream.of(UNWRAPPED_YAW, KAPPA))
          .toList();

  private Quantities() {}

  /** The built-in quantities, and then those that only some points have. */
  private static List<String> own(Parameters run) {
    return Stream.concat(BUILT_IN.stream(), run.walls().stream().map(Turns::column)).toList();
  }

  /** Why no run of a point can have a value of this quantity; empty if one can. */
  static Optional<String> objection(Parameters run, String name) {
    return run.walls().stream()
        .filter(axis -> name.equals("w_" + axis.key()) || name.equals("odd_" + axis.key()))
        .findAny()
        .map(axis -> "undefined: no loop closes between walls (see " + Turns.column(axis) + ")");
  }

  /**
   * The names of the point's own quantities, then of the observed columns. A column name that two
   * observables share is prefixed with the observable's.
   */
  static List<String> names(Parameters run, List<Observed> observed) {
    return Stream.concat(own(run).stream(), observed.stream().map(each -> each.nameAmong(observed)))
        .toList();
  }

  /** For each of the {@link #names} that lies along an axis, the index of its position's. */
  static Map<Integer, Integer> positions(Parameters run, List<Observed> observed) {
    int first = own(run).size();
    Map<Integer, Integer> positions = new HashMap<>();
    for (int i = 0; i < observed.size(); i++) {
      int position = observed.get(i).position().map(observed::indexOf).orElse(-1);
      if (position >= 0) {
        positions.put(first + i, first + position);
      }
    }
    return positions;
  }

  /** For each of the {@link #names}, its value at each sample. */
  static List<double[]> of(
      Parameters run,
      List<Sample> samples,
      List<Observed> observed,
      List<Observation> observations) {
    List<double[]> series = new ArrayList<>();
    for (Columns.Column<Sample> column : AVERAGED) {
      double[] values = new double[samples.size()];
      Arrays.setAll(
          values,
          i ->
              column.value().apply(samples.get(i)) instanceof Number number
                  ? number.doubleValue()
                  : Double.NaN);
      series.add(values);
    }
    series.add(Rate.unwrappedYaw(run, samples));
    series.add(samples.stream().mapToDouble(Sample::time).map(KappaSchedule.of(run)::at).toArray());
    for (Axis axis : run.walls()) {
      series.add(samples.stream().mapToDouble(sample -> sample.turns().along(axis)).toArray());
    }
    for (Observed each : observed) {
      double[] values = new double[samples.size()];
      Arrays.fill(values, Double.NaN);
      for (Observation held : observations) {
        int column = Observed.in(held).indexOf(each);
        for (int i = 0; column >= 0 && i < held.rows().size(); i++) {
          values[i] = held.rows().get(i)[Observation.KEYS + column];
        }
      }
      series.add(values);
    }
    return series;
  }
}
