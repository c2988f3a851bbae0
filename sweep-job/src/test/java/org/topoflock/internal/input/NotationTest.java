package org.topoflock.internal.input;

import static org.assertj.core.api.Assertions.assertThat;

import java.text.DecimalFormat;
import java.text.DecimalFormatSymbols;
import java.util.Locale;
import java.util.function.DoubleSupplier;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.Chars;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.StringLength;

class NotationTest {
  private static final String SEED = "20210126";

  @Property(seed = SEED)
  void numbersAreReadAsJavaWritesThemInEachLocale(
      @ForAll int thousandths, @ForAll @IntRange(max = 5) int country) {
    String tag = new String[] {"en-US", "de-DE", "fr-FR", "de-CH", "sv-SE", "pt-BR"}[country];
    DecimalFormatSymbols symbols = DecimalFormatSymbols.getInstance(Locale.forLanguageTag(tag));
    Notation notation = symbols.getDecimalSeparator() == ',' ? Notation.COMMA : Notation.POINT;
    double value = thousandths / 1000.0;
    assertThat(notation.number(new DecimalFormat("#,##0.###", symbols).format(value)))
        .isEqualTo(value);
  }

  @Property(seed = SEED, tries = 5000)
  void theQuickPathAgreesWithTheExactOne(
      @ForAll @StringLength(max = 8) @Chars({'0', '1', '5', '9', '.', ',', '-', '+', 'e'})
          String text,
      @ForAll Notation notation) {
    assertThat(outcome(() -> notation.number(text)))
        .isEqualTo(outcome(() -> notation.decimal(text).doubleValue()));
  }

  private static Object outcome(DoubleSupplier reading) {
    try {
      return reading.getAsDouble() + 0.0;
    } catch (NumberFormatException refusal) {
      return refusal.getMessage();
    }
  }
}
