package org.topoflock.model;

import static org.topoflock.model.InitialState.DISORDER;
import static org.topoflock.model.InitialState.FIELD;
import static org.topoflock.model.InitialState.FILE;
import static org.topoflock.model.InitialState.FLOCK;
import static org.topoflock.model.InitialState.GENERALIZED;
import static org.topoflock.model.InitialState.RUN;
import static org.topoflock.model.Parameter.Role.MODEL;
import static org.topoflock.model.Parameter.Role.SAMPLING;
import static org.topoflock.model.Parameter.Role.START;
import static org.topoflock.model.Values.REQUIRED;
import static org.topoflock.model.Values.choice;
import static org.topoflock.model.Values.digest;
import static org.topoflock.model.Values.formula;
import static org.topoflock.model.Values.real;
import static org.topoflock.model.Values.whole;

import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The parameters of a run. A line here makes one a key of configurations and of {@code --where}, an
 * entry of a run's footer and a column of every table.
 */
@SuppressWarnings("ImmutableEnumChecker") // It cannot see that the values and the tests are.
public enum Parameter {
  INITIAL(
      "initial", START, choice(Stream.of(InitialState.values()).map(InitialState::key).toList())),
  INITIAL_FILE("initial-file", FILE, digest()),
  PARTICLES("particles", MODEL, whole(REQUIRED, 2, 2.5e8), Parameters::hasParticles),
  KAPPA("kappa", MODEL, real(10, 0, 1e6)),
  SIGMA("sigma", START, real(0, 0, 1e9), unless(DISORDER, FILE)),
  WINDING("winding", START, whole(1, -100, 100), unless(FLOCK, DISORDER, FILE)),
  POLAR_ANGLE("polar-angle", START, real(Math.PI / 2, 0, Math.PI), only(GENERALIZED)),
  RADIUS("radius", MODEL, real(0.025, 1e-9, 1e6), unless(SolverKind.MACROSCOPIC)),
  JUMP_RATE("jump-rate", MODEL, real(40, 1e-9, 1e9), unless(SolverKind.MACROSCOPIC)),
  SPEED("speed", MODEL, real(1, 0, 1e6)),
  BOX_X("box-x", MODEL, real(1, 1e-6, 1e6)),
  BOX_Y("box-y", MODEL, real(1, 1e-6, 1e6)),
  BOX_Z("box-z", MODEL, real(1, 1e-6, 1e6)),
  NU_DT("nu-dt", MODEL, real(0.01, 1e-5, 10), Parameters::hasParticles),
  SAMPLE_EVERY("sample-every", SAMPLING, real(0.1, 1e-12, 1e12)),
  SLICES("slices", SAMPLING, whole(1000, 3, 1e5)),
  DURATION("duration", SAMPLING, real(REQUIRED, 0, 1e12)),
  FIELD_ROLL("field.roll", FIELD, formula()),
  FIELD_PITCH("field.pitch", FIELD, formula()),
  FIELD_YAW("field.yaw", FIELD, formula()),
  FIELD_DENSITY("field.density", FIELD, formula()),
  /** That of an {@link InitialField}, which a sweep follows by {@code @} and its class's digest. */
  FIELD_NAME("field.name", FIELD, formula()),
  /** 2 where release 0.2.0 got the same formulas wrong. It is derived, and so is no key. */
  FIELD_REVISION("field.revision", FIELD, formula()),
  SOLVER("solver", MODEL, choice(Stream.of(SolverKind.values()).map(SolverKind::key).toList())),
  /** 0 leaves it to the solver. Like the sampling, it has no bearing on a rough start. */
  CELLS("cells", SAMPLING, real(0, 0, 1e9), unless(SolverKind.PARTICLES)),
  SCHEDULE_KAPPA("schedule.kappa", MODEL, formula()),
  WALLS("walls", MODEL, choice(List.of("none", "x", "y", "z", "xy", "xz", "yz", "xyz"))),
  /** The whole id of a child's parent. */
  FROM_RUN("from.run", RUN, digest()),
  /** The time of the parent's step at which a child's own clock starts. */
  FROM_TIME("from.time", RUN, real(0, 0, 1e12)),
  /** A child's {@link Parameters#origin}. It is inherited, and so is no key. */
  FROM_INITIAL("from.initial", RUN, choice(origins())),
// A new parameter goes here, with a default that leaves earlier runs as they were.
;

  /** What a parameter belongs to. The model and the start key the noise; the sampling does not. */
  public enum Role {
    MODEL,
    START,
    SAMPLING
  }

  /** What a parameter's values are. The first two are Doubles, and the others Strings. */
  public enum Kind {
    REAL,
    WHOLE,
    CHOICE,
    /** Text whose spacing does not matter; empty if there is none. */
    FORMULA,
    /** A hash, which people may shorten. */
    DIGEST
  }

  private final String key;
  private final String column;
  private final Role role;
  private final Values values;
  private final Predicate<Parameters> use;
  private final @Nullable InitialState start;

  Parameter(String key, Role role, Values values) {
    this(key, role, values, run -> true, null);
  }

  /** One that only some runs use. {@code use} may read those parameters that all do. */
  Parameter(String key, Role role, Values values, Predicate<Parameters> use) {
    this(key, role, values, use, null);
  }

  /** A part of the definition of one initial state. */
  Parameter(String key, InitialState start, Values values) {
    this(key, START, values, only(start), start);
  }

  Parameter(
      String key,
      Role role,
      Values values,
      Predicate<Parameters> use,
      @Nullable InitialState start) {
    this.key = key;
    this.column = key.replaceAll("[-.]", "_");
    this.role = role;
    this.values = values;
    this.use = use;
    this.start = start;
  }

  /** The name in a configuration, such as {@code jump-rate} or {@code field.roll}. */
  public String key() {
    return key;
  }

  /** The name in a table, such as {@code jump_rate} or {@code field_roll}. */
  public String column() {
    return column;
  }

  public Role role() {
    return role;
  }

  public Kind kind() {
    return values.kind();
  }

  public boolean isNumber() {
    return kind() == Kind.REAL || kind() == Kind.WHOLE;
  }

  /** The words of a choice, the default first. */
  public List<String> choices() {
    return values.choices();
  }

  /** NaN or empty for a parameter that a run must state if it uses it. */
  public Object defaultValue() {
    return values.fallback();
  }

  /** The initial state that this parameter helps to define, and without which it means nothing. */
  public Optional<InitialState> defines() {
    return Optional.ofNullable(start);
  }

  /** Why this parameter cannot take the value, in words that follow its key; empty if it can. */
  public Optional<String> objection(Object value) {
    return values.objection(value);
  }

  boolean isRequired() {
    return values.isRequired();
  }

  boolean isUsedBy(Parameters run) {
    return use.test(run);
  }

  private static List<String> origins() {
    return Stream.concat(
            Stream.of("none"),
            Stream.of(InitialState.values()).filter(state -> state != RUN).map(InitialState::key))
        .toList();
  }

  private static Predicate<Parameters> only(InitialState state) {
    return run -> run.initial() == state || run.origin() == state;
  }

  private static Predicate<Parameters> unless(SolverKind solver) {
    return run -> run.solver() != solver;
  }

  private static Predicate<Parameters> unless(InitialState... states) {
    List<InitialState> idle = List.of(states);
    return run -> !idle.contains(run.origin());
  }
}
