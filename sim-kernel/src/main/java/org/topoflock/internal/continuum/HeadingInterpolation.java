package org.topoflock.internal.continuum;

import static org.topoflock.internal.continuum.Headings.FIELDS;

import java.util.Arrays;
import org.apache.commons.math3.util.FastMath;

/**
 * Carries fields to a finer quadrature, with the same mass and moments. Each Fourier mode round the
 * rings is a polynomial in cos θ, or sin θ times one: the mass's even modes are of the first kind,
 * and those of the roll's harmonic of the second. So it goes round the rings, then across them.
 */
final class HeadingInterpolation {
  private final Headings coarse;
  private final Headings fine;

  /** For even and for odd modes, from each place on a coarse ring to each on a fine one. */
  private final double[][][] round;

  /** For each kind of mode, from each coarse ring to each fine one. */
  private final double[][][] across;

  HeadingInterpolation(Headings coarse, Headings fine) {
    this.coarse = coarse;
    this.fine = fine;
    int rings = coarse.rings();
    round = new double[2][2 * rings][2 * fine.rings()];
    for (int from = 0; from < 2 * rings; from++) {
      for (int to = 0; to < 2 * fine.rings(); to++) {
        for (int m = 1 - rings; m < rings; m++) {
          double angle = m * (fine.azimuth(to) - coarse.azimuth(from));
          round[m & 1][from][to] += FastMath.cos(angle) / (2 * rings);
        }
      }
    }
    across = new double[2][rings][fine.rings()];
    for (int from = 0; from < rings; from++) {
      for (int to = 0; to < fine.rings(); to++) {
        double was = coarse.height(from);
        double now = fine.height(to);
        double share = fine.weight(2 * fine.rings() * to) / coarse.weight(2 * rings * from);
        // Lagrange's polynomial.
        for (int ring = 0; ring < rings; ring++) {
          share *= ring == from ? 1 : (now - coarse.height(ring)) / (was - coarse.height(ring));
        }
        across[0][from][to] = share;
        across[1][from][to] = share * Math.sqrt((1 - now * now) / (1 - was * was));
      }
    }
  }

  /** Uses the given arrays again, since two sets of fields might not fit. */
  double[][] apply(double[][] fields, Cores cores) {
    int cells = fields[0].length;
    double[][] result = Arrays.copyOf(fields, FIELDS * fine.count());
    Arrays.setAll(result, field -> field < fields.length ? fields[field] : new double[cells]);
    cores.split(
        cells,
        result.length,
        (from, to) -> {
          for (int cell = from; cell < to; cell++) {
            for (int field = 0; field < FIELDS; field++) {
              interpolate(result, field, cell);
            }
          }
        });
    return result;
  }

  private void interpolate(double[][] fields, int field, int cell) {
    double[][] rings = new double[fine.rings()][2 * fine.rings()];
    double[] ring = new double[2 * fine.rings()];
    int places = 2 * coarse.rings();
    for (int parity = 0; parity < 2; parity++) {
      int kind = field == 0 ? parity : 1 - parity;
      for (int from = 0; from < coarse.rings(); from++) {
        Arrays.fill(ring, 0);
        for (int place = 0; place < places; place++) {
          add(ring, fields[FIELDS * (from * places + place) + field][cell], round[parity][place]);
        }
        for (int to = 0; to < rings.length; to++) {
          add(rings[to], across[kind][from][to], ring);
        }
      }
    }
    for (int h = 0; h < fine.count(); h++) {
      fields[FIELDS * h + field][cell] = rings[h / ring.length][h % ring.length];
    }
  }

  private static void add(double[] sum, double factor, double[] values) {
    for (int i = 0; i < sum.length; i++) {
      sum[i] += factor * values[i];
    }
  }
}
