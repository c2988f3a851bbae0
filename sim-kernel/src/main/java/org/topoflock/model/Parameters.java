package org.topoflock.model;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * A run's model, start and sampling: all of it but the seed. A parameter that the run does not use
 * reads as its default, so that runs with the same physics are equal.
 */
public final class Parameters implements DerivedQuantities, Serializable {
  private static final long serialVersionUID = 2;

  /** The most steps in a run. */
  public static final int MAX_STEPS = 2_000_000_000;

  /** The most samples in a run. */
  public static final int MAX_SAMPLES = 1_000_000;

  private final EnumMap<Parameter, Object> values;
  private final InitialState initial;
  private final InitialState origin;
  private final SolverKind solver;

  private Parameters(EnumMap<Parameter, Object> given) {
    values = new EnumMap<>(given);
    for (Parameter each : Parameter.values()) {
      values.putIfAbsent(each, each.defaultValue());
    }
    initial = InitialState.ofKey(text(Parameter.INITIAL)).orElseThrow();
    origin = isChild() ? InitialState.ofKey(text(Parameter.FROM_INITIAL)).orElse(initial) : initial;
    solver = SolverKind.valueOf(text(Parameter.SOLVER).toUpperCase(Locale.ROOT));
    for (Parameter each : Parameter.values()) {
      if (!uses(each)) {
        values.put(each, each.defaultValue());
      }
    }
  }

  public static Builder builder() {
    return new Builder();
  }

  public Builder toBuilder() {
    Builder builder = new Builder();
    builder.values.putAll(values);
    if (!hasParticles()) {
      builder.values.remove(Parameter.PARTICLES);
    }
    return builder;
  }

  /** A Double or a String, by the parameter's kind. */
  public Object value(Parameter parameter) {
    return Objects.requireNonNull(values.get(parameter));
  }

  @Override
  public double get(Parameter parameter) {
    return (Double) value(parameter);
  }

  /** The value of a parameter that is no number. */
  public String text(Parameter parameter) {
    return (String) value(parameter);
  }

  public boolean isDefault(Parameter parameter) {
    return value(parameter).equals(parameter.defaultValue());
  }

  /** Whether a parameter has any effect on this run. */
  public boolean uses(Parameter parameter) {
    return parameter.isUsedBy(this);
  }

  public InitialState initial() {
    return initial;
  }

  /** Whether this run goes on from another. */
  public boolean isChild() {
    return initial == InitialState.RUN;
  }

  /**
   * How the first run of this one's line started: {@link #initial}, unless this is a child. Through
   * any number of generations, a child also keeps that run's parameters of the start, such as its
   * winding and its field. So it is measured as that run was, and needs no ancestor to be read.
   */
  public InitialState origin() {
    return origin;
  }

  /**
   * The parameters of a child that goes on from this run with a seed, at the step nearest to a
   * time. A schedule goes on from there. The model and the sampling may still be changed, but for N
   * and the box.
   */
  public Builder childAt(long seed, double time) {
    double start = timeOf(stepAt(time));
    return toBuilder()
        .set(
            Parameter.SCHEDULE_KAPPA,
            text(Parameter.SCHEDULE_KAPPA).replaceAll("\\bt\\b", clockFrom(start)))
        .initial(InitialState.RUN)
        .set(Parameter.FROM_RUN, runId(seed))
        .set(Parameter.FROM_TIME, start)
        .set(Parameter.FROM_INITIAL, origin.key());
  }

  /** What stands for t in a schedule that this run has inherited. */
  public String parentsClock() {
    return clockFrom(get(Parameter.FROM_TIME));
  }

  private static String clockFrom(double start) {
    return start == 0 ? "t" : "(t+" + Values.show(start) + ")";
  }

  public SolverKind solver() {
    return solver;
  }

  @Override
  public boolean hasParticles() {
    return solver == SolverKind.PARTICLES;
  }

  /** Whether the solver takes a number to zero or infinity, as it may N, R, ν and Δt. */
  public boolean takesToALimit(Parameter parameter) {
    return !hasParticles() && parameter.role() == Parameter.Role.MODEL && !uses(parameter);
  }

  /** Whether every seed gives the same run, as it does at N = ∞ unless σ roughens the start. */
  public boolean isDeterministic() {
    return !hasParticles() && get(Parameter.SIGMA) == 0;
  }

  /** Whether the two ends of an axis are reflecting walls. If not, they are joined. */
  public boolean isWalled(Axis axis) {
    return text(Parameter.WALLS).contains(axis.key());
  }

  /** The axes that have walls, in order. */
  public List<Axis> walls() {
    return Arrays.stream(Axis.values()).filter(this::isWalled).toList();
  }

  public boolean hasWalls() {
    return !isDefault(Parameter.WALLS);
  }

  /** The {@link Particles#digest} of the starting particles, if the caller provides them. */
  public Optional<String> initialDigest() {
    return Optional.of(text(Parameter.INITIAL_FILE)).filter(any -> initial == InitialState.FILE);
  }

  /** What defines an {@link #origin} that is a field, as {@link Builder#field} takes it. */
  public Optional<String> field() {
    return origin == InitialState.FIELD ? Optional.of(FieldText.of(this)) : Optional.empty();
  }

  /** N, or 0 if the solver has no particles. */
  public int particles() {
    return (int) get(Parameter.PARTICLES);
  }

  public double duration() {
    return get(Parameter.DURATION);
  }

  public double kappa() {
    return get(Parameter.KAPPA);
  }

  public double radius() {
    return get(Parameter.RADIUS);
  }

  public double speed() {
    return get(Parameter.SPEED);
  }

  public int winding() {
    return (int) get(Parameter.WINDING);
  }

  @Override
  public Box box() {
    return new Box(get(Parameter.BOX_X), get(Parameter.BOX_Y), get(Parameter.BOX_Z));
  }

  /** The name of this run in a store: a hash of the seed and of every value but the duration. */
  public String runId(long seed) {
    return RunHash.id(this, seed);
  }

  /** The key of this run's noise, on which the sampling has no bearing. */
  public long noiseKey(long seed) {
    return RunHash.noiseKey(this, seed);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Parameters that && values.equals(that.values);
  }

  /** The same in every JVM, unlike an enum's, so that Spark can group by it. */
  @Override
  public int hashCode() {
    return Arrays.hashCode(values.values().toArray());
  }

  /** The initial state and the values that differ from their defaults. */
  @Override
  public String toString() {
    String start =
        "initial=" + initial.key() + definition().map(text -> "{" + text + "}").orElse("");
    return values.keySet().stream()
        .filter(each -> each != Parameter.INITIAL && each.defines().isEmpty() && !isDefault(each))
        .map(each -> each.key() + "=" + (each.isNumber() ? Values.show(get(each)) : text(each)))
        .collect(Collectors.joining(" ", start + " ", ""));
  }

  private Optional<String> definition() {
    return isChild()
        ? Optional.of(text(Parameter.FROM_RUN) + " at " + Values.show(get(Parameter.FROM_TIME)))
        : field();
  }

  /** A reason why values make no run. The message reads on from the key. */
  public record Violation(String key, String message) {
    @Override
    public String toString() {
      return key + " " + message;
    }
  }

  /** Collects values, and checks them together. */
  public static final class Builder {
    private static final Pattern SPACES = Pattern.compile("(?U)\\s+");

    /** A space stays where it parts two tokens, or "1 2" would become 12 and "2e - 1" 0.2. */
    private static final Pattern IDLE_SPACE =
        Pattern.compile("(?<![\\d.][eE][-+−]?)((?<![\\w.]) | (?![\\w.]))");

    private final EnumMap<Parameter, Object> values = new EnumMap<>(Parameter.class);

    private Builder() {}

    public Builder set(Parameter parameter, double value) {
      // Adding zero turns -0.0 into 0.0.
      values.put(parameter, value + 0.0);
      return this;
    }

    /** Sets a choice, or a formula, whose mistakes are found when the run starts. */
    public Builder set(Parameter parameter, String text) {
      String spaced = SPACES.matcher(text).replaceAll(" ").strip();
      values.put(parameter, IDLE_SPACE.matcher(spaced).replaceAll(""));
      return this;
    }

    public Builder initial(InitialState state) {
      return set(Parameter.INITIAL, state.key());
    }

    /** Starts from the given particles, which also fixes their number. */
    public Builder initial(Particles particles) {
      return initial(InitialState.FILE)
          .set(Parameter.INITIAL_FILE, particles.digest())
          .set(Parameter.PARTICLES, particles.count());
    }

    /**
     * Starts from formulas, as in {@code "roll = 2*pi*z; density = 1 + x"}, or from the {@link
     * InitialField} of a name, as in {@code "name = vortex"}.
     */
    public Builder field(String definition) {
      values.keySet().removeAll(FieldText.PARTS);
      FieldText.parse(definition).forEach(this::set);
      return initial(InitialState.FIELD);
    }

    /** What would make {@link #build} fail. */
    public List<Violation> violations() {
      List<Violation> found = new ArrayList<>();
      values.forEach(
          (each, value) ->
              each.objection(value).ifPresent(why -> found.add(new Violation(each.key(), why))));
      return found.isEmpty() ? Constraints.violatedBy(new Parameters(values)) : found;
    }

    /**
     * Makes the parameters.
     *
     * @throws IllegalArgumentException with the violations, if there are any
     */
    public Parameters build() {
      List<Violation> found = violations();
      if (!found.isEmpty()) {
        throw new IllegalArgumentException(
            found.stream().map(Violation::toString).collect(Collectors.joining("; ")));
      }
      return new Parameters(values);
    }
  }
}
