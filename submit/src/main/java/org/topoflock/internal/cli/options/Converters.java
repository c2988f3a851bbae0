package org.topoflock.internal.cli.options;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import org.topoflock.internal.input.Messages;
import org.topoflock.internal.input.Notation;
import org.topoflock.internal.input.Spelling;
import org.topoflock.simulation.EngineKind;
import picocli.CommandLine.TypeConversionException;

/** Reads the values of options by the same rules as those of a configuration. */
public final class Converters {
  private Converters() {}

  public static double number(String text) {
    try {
      return Notation.TYPED.number(text);
    } catch (NumberFormatException e) {
      throw new TypeConversionException("it " + e.getMessage());
    }
  }

  public static int wholeNumber(String text) {
    try {
      return Notation.TYPED.whole(text).intValueExact();
    } catch (NumberFormatException e) {
      throw new TypeConversionException("it " + e.getMessage());
    } catch (ArithmeticException e) {
      throw new TypeConversionException(Messages.quote(text) + " is too large");
    }
  }

  public static EngineKind engine(String text) {
    List<String> names = Arrays.stream(EngineKind.values()).map(EngineKind::key).toList();
    String name = Spelling.plain(text).replace("-", "");
    if (!names.contains(name)) {
      throw new TypeConversionException(
          "there is no engine " + Messages.quote(text) + Spelling.advice(name, names));
    }
    return EngineKind.valueOf(name.toUpperCase(Locale.ROOT));
  }
}
