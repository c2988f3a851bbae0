package org.topoflock.internal.observables;

import java.util.List;
import org.topoflock.internal.extension.Observer;
import org.topoflock.internal.initial.ParticleFormula;
import org.topoflock.model.Observable;
import org.topoflock.model.Parameters;
import org.topoflock.model.Particles;
import org.topoflock.model.Sample;

/** {@code measure.NAME}: the mean of a formula over the particles. */
public record FormulaMean(String name, ParticleFormula formula) implements Observable {
  /** Throws an IllegalArgumentException, whose message can follow it, if the formula is unfit. */
  public static Observer observer(String name, String text) {
    FormulaMean mean = new FormulaMean(name, new ParticleFormula(text));
    return Observer.defined(mean, mean.formula.essence());
  }

  @Override
  public List<String> columns() {
    return List.of(name);
  }

  @Override
  public double[] measure(Parameters run, Sample sample, Particles particles) {
    ExactMean mean = new ExactMean();
    try {
      formula.forEach(run, sample.time(), particles, mean::add);
    } catch (IllegalArgumentException e) {
      throw new Observer.Refusal(
          "measure." + name + " = \"" + formula.text() + "\" " + e.getMessage(), e);
    }
    return new double[] {mean.value()};
  }
}
