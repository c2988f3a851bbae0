package org.topoflock.internal.extension;

import java.util.Optional;
import org.topoflock.model.InitialState;
import org.topoflock.model.Parameter;
import org.topoflock.model.Parameters;

/**
 * A user's initial field as a run names it: {@code NAME@CODE}.
 *
 * @param code the {@link Fingerprint} of its class; empty where that is not known
 */
public record NamedField(String name, String code) {
  public static NamedField parse(String text) {
    String[] parts = text.split("@", 2);
    return new NamedField(parts[0], parts.length > 1 ? parts[1] : "");
  }

  /** Empty for a run that starts in another way, or has formulas too. */
  public static Optional<NamedField> of(Parameters run) {
    return Optional.of(run.text(Parameter.FIELD_NAME))
        .filter(text -> !text.isEmpty() && run.field().orElseThrow().indexOf(';') < 0)
        .map(NamedField::parse);
  }

  /** The run with this field for its start. */
  public Parameters in(Parameters run) {
    return run.toBuilder()
        .field("name=" + this)
        .initial(run.isChild() ? run.initial() : InitialState.FIELD)
        .build();
  }

  public NamedField withoutCode() {
    return new NamedField(name, "");
  }

  /**
   * This field with the code of the class that is loaded now.
   *
   * @throws IllegalArgumentException if there is none, or this field names another
   */
  public NamedField asLoaded() {
    NamedField loaded = new NamedField(name, Fingerprint.of(Extensions.field(name).getClass()));
    if (!code.isEmpty() && !equals(loaded)) {
      throw new IllegalArgumentException(
          "the class of the initial field " + this + " has changed: the jar holds " + loaded);
    }
    return loaded;
  }

  @Override
  public String toString() {
    return code.isEmpty() ? name : name + "@" + code;
  }
}
