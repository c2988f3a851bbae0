package org.topoflock.internal.initial;

import java.util.Arrays;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.topoflock.model.Axis;

/**
 * A user's formula in x, y and z, as a tree. Each node is worked out for a whole batch of places,
 * so that walking the tree costs next to nothing. Not thread-safe.
 */
interface Formula {
  /** Writes the value at each place. */
  void evaluate(Places places, double[] values);

  /** Bounds the values in a region, given by its range along each axis. */
  Interval over(Function<Axis, Interval> region);

  /** True only if no value in the region is NaN, of which {@link #over} says nothing. */
  default boolean isDefinedOver(Function<Axis, Interval> region) {
    return over(region).isFinite();
  }

  record Constant(double value) implements Formula {
    @Override
    public void evaluate(Places places, double[] values) {
      Arrays.fill(values, 0, places.size, value);
    }

    @Override
    public Interval over(Function<Axis, Interval> region) {
      return new Interval(value, value);
    }
  }

  record Coordinate(Axis axis) implements Formula {
    @Override
    public void evaluate(Places places, double[] values) {
      System.arraycopy(places.along(axis), 0, values, 0, places.size);
    }

    @Override
    public Interval over(Function<Axis, Interval> region) {
      return region.apply(axis);
    }
  }

  record Variable(int index) implements Formula {
    @Override
    public void evaluate(Places places, double[] values) {
      System.arraycopy(places.variables[index], 0, values, 0, places.size);
    }

    @Override
    public Interval over(Function<Axis, Interval> region) {
      return Interval.ALL;
    }
  }

  record OfOne(Operations.Unary function, Formula argument) implements Formula {
    @Override
    public void evaluate(Places places, double[] values) {
      argument.evaluate(places, values);
      for (int i = 0; i < places.size; i++) {
        values[i] = function.value().applyAsDouble(values[i]);
      }
    }

    @Override
    public Interval over(Function<Axis, Interval> region) {
      return function.range().apply(argument.over(region));
    }

    @Override
    public boolean isDefinedOver(Function<Axis, Interval> region) {
      // Each function's domain is one interval, so the argument's ends decide.
      return argument.isDefinedOver(region)
          && argument.over(region).map(function.value()).isFinite()
          && over(region).isFinite();
    }
  }

  final class OfTwo implements Formula {
    private final Operations.Binary function;
    private final Formula left;
    private final Formula right;
    private final double[] rightValues = new double[Places.CAPACITY];

    OfTwo(Operations.Binary function, Formula left, Formula right) {
      this.function = function;
      this.left = left;
      this.right = right;
    }

    @Override
    public void evaluate(Places places, double[] values) {
      left.evaluate(places, values);
      right.evaluate(places, rightValues);
      function.values().apply(values, rightValues, places.size);
    }

    @Override
    public Interval over(Function<Axis, Interval> region) {
      return function.range().apply(left.over(region), right.over(region));
    }

    @Override
    public boolean isDefinedOver(Function<Axis, Interval> region) {
      return left.isDefinedOver(region)
          && right.isDefinedOver(region)
          && function.domain().test(left.over(region), right.over(region))
          && over(region).isFinite();
    }
  }

  /** {@code if}: each branch sees only the places that take it. A condition of NaN gives NaN. */
  record Choice(Formula condition, Formula then, Formula otherwise) implements Formula {
    @Override
    public void evaluate(Places places, double[] values) {
      condition.evaluate(places, values);
      int[] yes = IntStream.range(0, places.size).filter(i -> Math.abs(values[i]) > 0).toArray();
      int[] no = IntStream.range(0, places.size).filter(i -> values[i] == 0).toArray();
      evaluateAt(then, places, yes, values);
      evaluateAt(otherwise, places, no, values);
    }

    private static void evaluateAt(Formula branch, Places places, int[] rows, double[] values) {
      if (rows.length == 0) {
        return;
      }
      double[] found = new double[rows.length];
      branch.evaluate(rows.length == places.size ? places : places.only(rows), found);
      for (int i = 0; i < rows.length; i++) {
        values[rows[i]] = found[i];
      }
    }

    @Override
    public Interval over(Function<Axis, Interval> region) {
      Interval test = condition.over(region);
      if (!test.holds(0)) {
        return then.over(region);
      }
      Interval range = otherwise.over(region);
      return test.low() == test.high() ? range : range.union(then.over(region));
    }

    @Override
    public boolean isDefinedOver(Function<Axis, Interval> region) {
      Interval test = condition.over(region);
      return condition.isDefinedOver(region)
          && (test.abs().high() == 0 || then.isDefinedOver(region))
          && (!test.holds(0) || otherwise.isDefinedOver(region));
    }
  }
}
