package org.topoflock.model;

import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.HexFormat;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Predicate;

/** A run's id and the key of its noise. Stores rely on the hashed text for ever. */
final class RunHash {
  private RunHash() {}

  static String id(Parameters run, long seed) {
    byte[] hash = hash("run", run, seed, run.field(), each -> each != Parameter.DURATION);
    return HexFormat.of().formatHex(hash, 0, 8);
  }

  static long noiseKey(Parameters run, long seed) {
    // The code after a field's name is left out, since another compiler may change it.
    Optional<String> field = run.field().map(definition -> definition.split("@", -1)[0]);
    byte[] hash = hash("noise", run, seed, field, each -> each.role() != Parameter.Role.SAMPLING);
    return ByteBuffer.wrap(hash).getLong();
  }

  /** Defaults are left out, so that a parameter added later changes no hash. */
  private static byte[] hash(
      String purpose, Parameters run, long seed, Optional<String> field, Predicate<Parameter> in) {
    Map<String, String> terms = new TreeMap<>();
    terms.put(Parameter.INITIAL.key(), run.initial().key());
    terms.put("seed", Long.toString(seed));
    field.ifPresent(definition -> terms.put("field", definition));
    for (Parameter each : Parameter.values()) {
      if (in.test(each) && !run.isDefault(each) && !FieldText.PARTS.contains(each)) {
        // Bits, because decimal printing differs between Java versions.
        terms.put(
            each.key(),
            each.isNumber()
                ? Long.toHexString(Double.doubleToLongBits(run.get(each)))
                : run.text(each));
      }
    }
    StringBuilder text = new StringBuilder(purpose);
    terms.forEach((key, value) -> text.append(';').append(key).append('=').append(value));
    return Sha256.create().digest(text.toString().getBytes(StandardCharsets.UTF_8));
  }
}
