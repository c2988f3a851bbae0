package org.topoflock.internal.input;

import com.univocity.parsers.csv.CsvFormatDetector;
import com.univocity.parsers.csv.CsvParserSettings;

/**
 * Asks univocity for a table's delimiter. It counts marks, so it is shown only the header, without
 * padding: a title, decimal commas or spaces would outnumber the delimiter.
 */
final class Delimiter extends CsvFormatDetector {
  private char found;

  private Delimiter(CsvParserSettings settings) {
    super(1, settings, -1);
  }

  /** A tab, a semicolon, a comma or a bar, or a space if the header has none of them. */
  static char of(String header) {
    CsvParserSettings settings = new CsvParserSettings();
    settings.setDelimiterDetectionEnabled(true, '\t', ';', ',', '|');
    Delimiter detector = new Delimiter(settings);
    String bare = header.strip().replaceAll("(?<!\\s)\\s*+([;,|])\\s*", "$1");
    detector.execute((bare + "\n").toCharArray(), bare.length() + 1);
    return bare.indexOf(detector.found) < 0 ? ' ' : detector.found;
  }

  @Override
  protected void apply(char delimiter, char quote, char quoteEscape) {
    found = delimiter;
  }
}
