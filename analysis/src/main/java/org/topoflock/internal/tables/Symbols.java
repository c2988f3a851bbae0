package org.topoflock.internal.tables;

import static java.util.Map.entry;

import java.util.Map;
import java.util.stream.Collectors;

/** The paper's symbols for parameters, by column. The others go by their names. */
public final class Symbols {
  private record Symbol(String plain, String latex) {}

  private static final Map<String, Symbol> ALL =
      Map.ofEntries(
          entry("particles", new Symbol("N", "N")),
          entry("kappa", new Symbol("κ", "\\kappa")),
          entry("sigma", new Symbol("σ", "\\sigma")),
          entry("winding", new Symbol("winding", "w")),
          entry("radius", new Symbol("R", "R")),
          entry("jump_rate", new Symbol("ν", "\\nu")),
          entry("speed", new Symbol("c₀", "c_0")),
          entry("nu_dt", new Symbol("νΔt", "\\nu\\Delta t")),
          entry("box_x", new Symbol("Lx", "L_x")),
          entry("box_y", new Symbol("Ly", "L_y")),
          entry("box_z", new Symbol("Lz", "L_z")));

  public static final Map<String, String> PLAIN =
      ALL.entrySet().stream()
          .collect(Collectors.toUnmodifiableMap(Map.Entry::getKey, each -> each.getValue().plain));

  /** For math mode. */
  static final Map<String, String> LATEX =
      ALL.entrySet().stream()
          .collect(Collectors.toUnmodifiableMap(Map.Entry::getKey, each -> each.getValue().latex));

  private Symbols() {}
}
