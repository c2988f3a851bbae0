package org.topoflock.internal.statistics;

import java.util.Optional;
import java.util.function.Function;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.DecompositionSolver;
import org.apache.commons.math3.linear.LUDecomposition;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.RealVector;

/** Finds the one maximum of a concave log-likelihood. */
final class Newton {
  private static final int MOST_STEPS = 200;
  private static final int MOST_HALVINGS = 60;
  private static final double TOLERANCE = 1e-10;

  record Evaluation(double logLikelihood, RealVector score, RealMatrix information) {}

  record Maximum(RealVector at, RealMatrix covariance) {}

  private Newton() {}

  /**
   * Varies the first {@code free} parameters. Empty if the search does not converge, as when there
   * is no maximum.
   */
  static Optional<Maximum> maximize(
      Function<RealVector, Evaluation> likelihood, RealVector start, int free) {
    RealVector at = start;
    for (int step = 0; step < MOST_STEPS; step++) {
      Evaluation here = likelihood.apply(at);
      DecompositionSolver solver =
          new LUDecomposition(
                  here.information.getSubMatrix(0, free - 1, 0, free - 1), Double.MIN_NORMAL)
              .getSolver();
      if (!solver.isNonSingular()) {
        break;
      }
      RealMatrix covariance = new Array2DRowRealMatrix(at.getDimension(), at.getDimension());
      covariance.setSubMatrix(solver.getInverse().getData(), 0, 0);
      RealVector move = covariance.operate(here.score);
      if (move.getLInfNorm() <= TOLERANCE * at.getLInfNorm()) {
        return Optional.of(new Maximum(at, covariance));
      }
      double floor = here.logLikelihood - TOLERANCE * Math.abs(here.logLikelihood);
      for (int i = 0;
          i < MOST_HALVINGS && !(likelihood.apply(at.add(move)).logLikelihood >= floor);
          i++) {
        move = move.mapDivide(2);
      }
      at = at.add(move);
    }
    return Optional.empty();
  }
}
