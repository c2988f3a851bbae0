package org.topoflock.internal.initial;

import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.DoubleConsumer;
import java.util.regex.Pattern;
import org.topoflock.model.Axis;
import org.topoflock.model.Parameter;
import org.topoflock.model.Parameters;
import org.topoflock.model.Particles;
import org.topoflock.model.Quaternion;

/** A user's formula in the time, and in a particle's place, heading and roll. */
public record ParticleFormula(String text) {
  static final List<String> ATTITUDE = List.of("hx", "hy", "hz", "roll");

  /** Throws an IllegalArgumentException whose message can follow the formula. */
  public ParticleFormula {
    // A formula that is copied from a paper has no-break or thin spaces.
    text = text.replaceAll("\\h", " ");
    // Whether it can be read depends on no constant's value.
    parse(
        text,
        Parameters.builder().set(Parameter.PARTICLES, 2).set(Parameter.DURATION, 0).build(),
        0);
  }

  /** The text without what cannot change a value: its spaces, and the spelling of its dashes. */
  public String essence() {
    return UserField.plain(text).replaceAll("\\s", "");
  }

  /** Passes on the value at each particle. Throws as the constructor does if one is not finite. */
  public void forEach(Parameters run, double time, Particles particles, DoubleConsumer consumer) {
    Formula formula = parse(text, run, time);
    // The arc tangent would take longer than most formulas.
    boolean needsRoll = text.contains("roll");
    Places places = new Places(ATTITUDE.size());
    double[] values = new double[Places.CAPACITY];
    for (int first = 0; first < particles.count(); first += places.size) {
      places.size = Math.min(Places.CAPACITY, particles.count() - first);
      for (int i = 0; i < places.size; i++) {
        places.set(
            i,
            particles.position(first + i, Axis.X),
            particles.position(first + i, Axis.Y),
            particles.position(first + i, Axis.Z));
        Quaternion q = particles.orientation(first + i);
        places.variables[0][i] = heading(q, Axis.X);
        places.variables[1][i] = heading(q, Axis.Y);
        places.variables[2][i] = heading(q, Axis.Z);
        places.variables[3][i] = needsRoll ? q.roll() : 0;
      }
      formula.evaluate(places, values);
      for (int i = 0; i < places.size; i++) {
        if (!Double.isFinite(values[i])) {
          throw notFinite(values[i], time, particles, first + i);
        }
        consumer.accept(values[i]);
      }
    }
  }

  boolean mentions(String name) {
    return Pattern.compile("\\b" + name + "\\b").matcher(text).find();
  }

  /** Rounding may take a component past 1, where acos(hz) would have no value. */
  static double heading(Quaternion q, Axis axis) {
    return Math.max(-1, Math.min(1, q.heading(axis)));
  }

  static Formula parse(String text, Parameters run, double time) {
    Map<String, Double> constants = new HashMap<>(UserField.constants(run));
    constants.put("t", time);
    return FormulaParser.parse(text, constants, ATTITUDE, new Remainder());
  }

  private static IllegalArgumentException notFinite(
      double value, double time, Particles particles, int particle) {
    Quaternion q = particles.orientation(particle);
    return new IllegalArgumentException(
        String.format(
            Locale.ROOT,
            "is %s at t = %s for a particle with x = %.4g, y = %.4g, z = %.4g, hx = %.4g, hy = %.4g,"
                + " hz = %.4g, roll = %.4g; to leave particles out, write if(condition, a, b)",
            value,
            time,
            particles.position(particle, Axis.X),
            particles.position(particle, Axis.Y),
            particles.position(particle, Axis.Z),
            q.heading(Axis.X),
            q.heading(Axis.Y),
            q.heading(Axis.Z),
            q.roll()));
  }
}
