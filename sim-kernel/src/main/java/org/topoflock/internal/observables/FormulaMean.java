package org.topoflock.internal.observables;

import java.util.List;
import java.util.Optional;
import java.util.function.DoubleSupplier;
import org.topoflock.internal.extension.ContinuumObservable;
import org.topoflock.internal.extension.Observer;
import org.topoflock.internal.initial.FormulaIntegral;
import org.topoflock.internal.initial.ParticleFormula;
import org.topoflock.model.Distribution;
import org.topoflock.model.Parameters;
import org.topoflock.model.Particles;
import org.topoflock.model.Sample;

/** {@code measure.NAME}: the mean of a formula over the particles. */
public record FormulaMean(String name, ParticleFormula formula) implements ContinuumObservable {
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
    return refusing(
        () -> {
          formula.forEach(run, sample.time(), particles, mean::add);
          return mean.value();
        });
  }

  @Override
  public double[] measureDistribution(Parameters run, Sample sample, Distribution swarm) {
    return refusing(() -> new FormulaIntegral(formula, run, sample.time()).over(swarm));
  }

  @Override
  public Optional<String> objection(Parameters run) {
    return FormulaIntegral.hasHigherHarmonics(formula, run)
        ? Optional.of("needs particles for more than the first harmonic of roll")
        : Optional.empty();
  }

  private double[] refusing(DoubleSupplier mean) {
    try {
      return new double[] {mean.getAsDouble()};
    } catch (IllegalArgumentException e) {
      throw new Observer.Refusal(
          "measure." + name + " = \"" + formula.text() + "\" " + e.getMessage(), e);
    }
  }
}
