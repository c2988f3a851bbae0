package org.topoflock.model;

import java.io.Serializable;
import java.math.BigDecimal;
import java.math.MathContext;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Everything that defines a run except its seed. A parameter that the initial state does not use
 * reads as its default, so that runs with the same physics are equal.
 */
public final class Parameters implements Serializable {
  private static final long serialVersionUID = 1;

  /** The most steps in a run. */
  public static final int MAX_STEPS = 2_000_000_000;

  /** The most samples in a run. */
  public static final int MAX_SAMPLES = 1_000_000;

  private static final Set<Parameter> NOT_PHYSICAL =
      EnumSet.of(Parameter.DURATION, Parameter.SAMPLE_EVERY, Parameter.SLICES);

  private final EnumMap<Parameter, Double> values = new EnumMap<>(Parameter.class);
  private final InitialState initial;
  private final @Nullable String initialDigest;
  private final @Nullable String field;

  private Parameters(Builder builder) {
    initial = builder.initial;
    initialDigest = initial == InitialState.FILE ? builder.initialDigest : null;
    field = initial == InitialState.FIELD ? builder.field : null;
    for (Parameter parameter : Parameter.values()) {
      Double given = initial.uses(parameter) ? builder.values.get(parameter) : null;
      // Adding zero turns -0.0 into 0.0.
      values.put(parameter, given == null ? parameter.defaultValue().orElseThrow() : given + 0.0);
    }
  }

  public static Builder builder() {
    return new Builder();
  }

  public Builder toBuilder() {
    Builder builder = new Builder();
    builder.values.putAll(values);
    builder.initial = initial;
    builder.initialDigest = initialDigest;
    builder.field = field().orElse("");
    return builder;
  }

  public double get(Parameter parameter) {
    return Objects.requireNonNull(values.get(parameter));
  }

  /** Whether a parameter has any effect on this run. */
  public boolean uses(Parameter parameter) {
    return initial.uses(parameter);
  }

  public InitialState initial() {
    return initial;
  }

  /** The {@link Particles#digest} of the starting particles, if the caller provides them. */
  public Optional<String> initialDigest() {
    return Optional.ofNullable(initialDigest);
  }

  /**
   * What defines the start of {@code initial = field}, in the form that {@link Builder#field}
   * takes.
   */
  public Optional<String> field() {
    return Optional.ofNullable(field);
  }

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

  public Box box() {
    return new Box(get(Parameter.BOX_X), get(Parameter.BOX_Y), get(Parameter.BOX_Z));
  }

  /** Δt. */
  public double timeStep() {
    return get(Parameter.NU_DT) / get(Parameter.JUMP_RATE);
  }

  /** c₀Δt, the distance that a particle covers in a step. */
  public double stride() {
    return speed() * timeStep();
  }

  /** The chance that a particle jumps in a given step. */
  public double jumpProbability() {
    return -Math.expm1(-get(Parameter.NU_DT));
  }

  /** The mean number of other particles within the radius, at uniform density. */
  public double meanNeighbours() {
    return (particles() - 1) * 4 * Math.PI / 3 * Math.pow(radius(), 3) / box().volume();
  }

  /** The number of steps in the whole run. */
  public int steps() {
    return (int) stepAt(duration());
  }

  /** The step nearest to a time. */
  public long stepAt(double time) {
    return Math.round(time / timeStep());
  }

  /** The time of a step, rounded to 13 digits so that 1200 steps of 0.00025 read as 0.3. */
  public double timeOf(long step) {
    return BigDecimal.valueOf(step * timeStep()).round(new MathContext(13)).doubleValue();
  }

  /** The name of this run in a store: a hash of the seed and of every value but the duration. */
  public String runId(long seed) {
    return HexFormat.of()
        .formatHex(hash("run", seed, field(), EnumSet.of(Parameter.DURATION)), 0, 8);
  }

  /** The key of this run's noise, on which the duration and the sampling have no bearing. */
  public long noiseKey(long seed) {
    // Nor has the code after a field's name, which another compiler may change.
    Optional<String> named = field().map(definition -> definition.split("@", -1)[0]);
    return ByteBuffer.wrap(hash("noise", seed, named, NOT_PHYSICAL)).getLong();
  }

  /** Defaults are left out, so that a parameter added later changes no hash. */
  private byte[] hash(String purpose, long seed, Optional<String> start, Set<Parameter> leftOut) {
    Map<String, String> terms = new TreeMap<>();
    terms.put("initial", initial.key());
    terms.put("seed", Long.toString(seed));
    initialDigest().ifPresent(digest -> terms.put("initial-file", digest));
    start.ifPresent(definition -> terms.put("field", definition));
    values.forEach(
        (parameter, value) -> {
          if (!leftOut.contains(parameter) && !parameter.isDefault(value)) {
            // Bits, because decimal printing differs between Java versions.
            terms.put(parameter.key(), Long.toHexString(Double.doubleToLongBits(value)));
          }
        });
    StringBuilder text = new StringBuilder(purpose);
    terms.forEach((key, value) -> text.append(';').append(key).append('=').append(value));
    return Sha256.create().digest(text.toString().getBytes(StandardCharsets.UTF_8));
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Parameters that
        && values.equals(that.values)
        && initial == that.initial
        && Objects.equals(initialDigest, that.initialDigest)
        && Objects.equals(field, that.field);
  }

  /** The same in every JVM, so that Spark can group by it. */
  @Override
  public int hashCode() {
    return Objects.hash(List.copyOf(values.values()), initial.key(), initialDigest, field);
  }

  /** The initial state and the values that differ from their defaults. */
  @Override
  public String toString() {
    return values.entrySet().stream()
        .filter(entry -> !entry.getKey().isDefault(entry.getValue()))
        .map(entry -> entry.getKey().key() + "=" + Parameter.show(entry.getValue()))
        .collect(
            Collectors.joining(
                " ",
                "initial=" + initial.key() + field().map(text -> "{" + text + "}").orElse("") + " ",
                ""));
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
    private final EnumMap<Parameter, Double> values = new EnumMap<>(Parameter.class);
    private InitialState initial = InitialState.MILL;
    private @Nullable String initialDigest;
    private String field = "";

    private Builder() {}

    public Builder set(Parameter parameter, double value) {
      values.put(parameter, value);
      return this;
    }

    public Builder initial(InitialState state) {
      initial = state;
      return this;
    }

    /** Starts from the given particles, which also fixes their number. */
    public Builder initial(Particles particles) {
      return initialDigest(particles.digest()).set(Parameter.PARTICLES, particles.count());
    }

    /** Starts from particles that are known here only by their digest. */
    public Builder initialDigest(String digest) {
      initialDigest = digest;
      return initial(InitialState.FILE);
    }

    /**
     * Starts from formulas, as in {@code "roll = 2*pi*z; density = 1 + x"}, or from the {@link
     * InitialField} of a name, as in {@code "name = vortex"}. Neither the order of the parts nor
     * their spacing matters. A mistake in them is found when the run starts.
     */
    public Builder field(String definition) {
      // A space stays where it parts two tokens, or "1 2" would become 12 and "2e - 1" 0.2.
      String idle = "(?<![\\d.][eE][-+−]?)((?<![\\w.]) | (?![\\w.]))";
      field =
          Arrays.stream(definition.split(";", -1))
              .map(part -> part.replaceAll("(?U)\\s+", " ").strip().replaceAll(idle, ""))
              .filter(part -> !part.isEmpty())
              .sorted()
              .collect(Collectors.joining(";"));
      return initial(InitialState.FIELD);
    }

    /** Everything that would make {@link #build} fail. */
    public List<Violation> violations() {
      List<Violation> found = new ArrayList<>();
      for (Parameter parameter : Parameter.values()) {
        Double value = values.get(parameter);
        if (value != null) {
          parameter.objection(value).ifPresent(why -> found.add(violation(parameter, why)));
        } else if (parameter.defaultValue().isEmpty()) {
          found.add(violation(parameter, "is required"));
        }
      }
      if (initial == InitialState.FILE && initialDigest == null) {
        found.add(new Violation("initial-file", "is required when initial = file"));
      }
      return found.isEmpty() ? conflicts(new Parameters(this)) : found;
    }

    /**
     * Makes the parameters.
     *
     * @throws IllegalArgumentException with every violation, if there is one
     */
    public Parameters build() {
      List<Violation> found = violations();
      if (!found.isEmpty()) {
        throw new IllegalArgumentException(
            found.stream().map(Violation::toString).collect(Collectors.joining("; ")));
      }
      return new Parameters(this);
    }

    private static List<Violation> conflicts(Parameters run) {
      List<Violation> found = new ArrayList<>();
      double halfBox = run.box().shortestSide() / 2;
      double finest = run.box().longestSide() * 1e-6;
      double every = run.get(Parameter.SAMPLE_EVERY);
      if (run.radius() > halfBox) {
        found.add(beyond(run, Parameter.RADIUS, "at most half the box's shortest side", halfBox));
      }
      if (run.radius() < finest) {
        String rule = "at least a millionth of the box's longest side";
        found.add(beyond(run, Parameter.RADIUS, rule, finest));
      }
      if (run.stride() > halfBox) {
        String rule = "at most what crosses half the box in one step";
        found.add(beyond(run, Parameter.SPEED, rule, halfBox / run.timeStep()));
      }
      if (every < run.timeStep() * (1 - 1e-9)) {
        String rule = "at least one step of nu-dt / jump-rate";
        found.add(beyond(run, Parameter.SAMPLE_EVERY, rule, run.timeStep()));
      }
      if (run.stepAt(run.duration()) > MAX_STEPS) {
        String rule = "at most " + MAX_STEPS + " steps";
        found.add(beyond(run, Parameter.DURATION, rule, MAX_STEPS * run.timeStep()));
      } else if (run.duration() / every > MAX_SAMPLES) {
        String rule = "long enough to give at most " + MAX_SAMPLES + " samples";
        found.add(beyond(run, Parameter.SAMPLE_EVERY, rule, run.duration() / MAX_SAMPLES));
      }
      return found;
    }

    private static Violation beyond(
        Parameters run, Parameter parameter, String rule, double limit) {
      String value = Parameter.show(run.get(parameter));
      return violation(
          parameter, "must be " + rule + " (" + Parameter.show(limit) + "), not " + value);
    }

    private static Violation violation(Parameter parameter, String message) {
      return new Violation(parameter.key(), message);
    }
  }
}
