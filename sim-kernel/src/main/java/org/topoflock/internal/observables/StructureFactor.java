package org.topoflock.internal.observables;

import java.util.Arrays;
import java.util.List;
import org.topoflock.internal.extension.AxisColumn;
import org.topoflock.model.Axis;
import org.topoflock.model.Observable;
import org.topoflock.model.Parameters;
import org.topoflock.model.Particles;
import org.topoflock.model.Sample;

/**
 * The structure factors |Σ exp(−ik·x)|² / N of the density and |Σ (Ω − Ω̄) exp(−ik·x)|² / N of the
 * heading, averaged over the box's wave vectors in shells of |k|. Without the mean heading Ω̄, the
 * second would repeat the first in any flock.
 */
public final class StructureFactor implements Observable {
  private static final int SHELLS = 16;

  /** Bounds the time and the memory of a sample, which then hardly depend on the box. */
  private static final int MOST_CELLS = 1 << 19;

  @Override
  public String name() {
    return "structure";
  }

  @Override
  public List<String> columns() {
    return AxisColumn.names("k", SHELLS, "s_density", "s_heading");
  }

  @Override
  public double[] measure(Parameters run, Sample sample, Particles particles) {
    int reach = SHELLS;
    while (FourierMesh.cells(run, 2 * reach) <= MOST_CELLS) {
      reach *= 2;
    }
    int[] shellOf = shells(reach);
    double lowest = 2 * Math.PI / FourierMesh.longestPeriod(run);
    FourierMesh mesh = new FourierMesh(run, reach, particles);
    double[] waveNumbers = mesh.waveNumbers();
    double[] heading = new double[waveNumbers.length];
    for (Axis axis : Axis.values()) {
      double[] power = mesh.headingPower(axis);
      Arrays.setAll(heading, mode -> heading[mode] + power[mode]);
    }
    List<double[]> ofModes = List.of(waveNumbers, mesh.densityPower(), heading);

    double[] sums = new double[ofModes.size() * SHELLS];
    int[] modes = new int[SHELLS];
    for (int mode = 0; mode < waveNumbers.length; mode++) {
      int turns = (int) Math.round(waveNumbers[mode] / lowest);
      if (turns >= 1 && turns <= reach) {
        modes[shellOf[turns]]++;
        for (int part = 0; part < ofModes.size(); part++) {
          sums[part * SHELLS + shellOf[turns]] += ofModes.get(part)[mode];
        }
      }
    }
    Arrays.setAll(sums, at -> sums[at] / modes[at % SHELLS]);
    return sums;
  }

  /**
   * The shell of each |k|, in whole turns along the longest period. Shells are one turn wide until
   * they must widen, in geometric progression, to end at the reach. So none is empty.
   */
  private static int[] shells(int reach) {
    int[] shellOf = new int[reach + 1];
    for (int shell = 1, last = 1; shell < SHELLS; shell++) {
      double ratio = StrictMath.pow((double) reach / last, 1.0 / (SHELLS - shell));
      int next = Math.max(last + 1, (int) Math.round(last * ratio));
      Arrays.fill(shellOf, last + 1, next + 1, shell);
      last = next;
    }
    return shellOf;
  }
}
