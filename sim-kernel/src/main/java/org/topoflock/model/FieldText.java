package org.topoflock.model;

import java.util.Arrays;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/** A field's parameters as the one text that ids and run files hold: {@code roll=z;yaw=1}. */
final class FieldText {
  static final Set<Parameter> PARTS = EnumSet.range(Parameter.FIELD_ROLL, Parameter.FIELD_REVISION);

  private static final String PREFIX = "field.";

  private FieldText() {}

  static String of(Parameters run) {
    return PARTS.stream()
        .filter(part -> !run.isDefault(part))
        .map(part -> part.key().substring(PREFIX.length()) + "=" + run.text(part))
        .sorted()
        .collect(Collectors.joining(";"));
  }

  static Map<Parameter, String> parse(String definition) {
    Map<Parameter, String> found = new EnumMap<>(Parameter.class);
    for (String term : Arrays.stream(definition.split(";")).map(String::strip).toList()) {
      String[] sides = term.split("(?U)\\s*=\\s*", 2);
      Parameter part =
          PARTS.stream().filter(p -> p.key().equals(PREFIX + sides[0])).findAny().orElse(null);
      boolean valid = part != null && sides.length == 2 && !sides[1].isEmpty();
      if (!term.isEmpty() && (!valid || found.put(part, sides[1]) != null)) {
        throw new IllegalArgumentException(
            "cannot be read: a field needs key=value once for each key, not " + term);
      }
    }
    return found;
  }
}
