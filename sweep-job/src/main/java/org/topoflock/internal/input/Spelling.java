package org.topoflock.internal.input;

import java.text.Normalizer;
import java.util.Collection;
import java.util.Comparator;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;
import org.apache.commons.text.similarity.DamerauLevenshteinDistance;

/** Reads names however people spell them, and suggests the known name for a misspelt one. */
public final class Spelling {
  private static final int LONGEST_NAME = 60;
  private static final Pattern HUMP = Pattern.compile("(?<=[a-z]{2})(?=[A-Z])");
  private static final Pattern GAP = Pattern.compile("[\\s_\\p{Pd}−]+");
  private static final Pattern INVISIBLE = Pattern.compile("\\p{Cf}");
  private static final String PADDING = "'\"‘’“”„«»";

  private Spelling() {}

  /** One spelling for {@code Jump_Rate}, {@code jumpRate} and {@code jump rate}. */
  public static String plain(String name) {
    String bare = Normalizer.normalize(trim(name), Normalizer.Form.NFKC);
    return GAP.matcher(HUMP.matcher(bare).replaceAll("-")).replaceAll("-").toLowerCase(Locale.ROOT);
  }

  /** Takes off the spaces and quotation marks, of any kind, around a text. */
  public static String trim(String text) {
    String visible = isAscii(text) ? text : INVISIBLE.matcher(text).replaceAll("");
    int start = 0;
    int end = visible.length();
    while (start < end && isPadding(visible.charAt(start))) {
      start++;
    }
    while (start < end && isPadding(visible.charAt(end - 1))) {
      end--;
    }
    return visible.substring(start, end);
  }

  /** The end of a message about an unknown name: the nearest known one, or else all of them. */
  public static String advice(String name, Collection<String> known) {
    return nearest(name, known)
        .map(near -> "; did you mean " + near + "?")
        .orElse(known.isEmpty() ? "" : "; the choices are " + String.join(", ", known));
  }

  /** The known name of which this is most likely a misspelling. */
  public static Optional<String> nearest(String name, Collection<String> known) {
    if (name.length() > LONGEST_NAME) {
      return Optional.empty();
    }
    return known.stream()
        .filter(
            other ->
                distance(name, other) <= Math.max(1, Math.max(name.length(), other.length()) / 3)
                    || (name.length() >= 3 && other.contains(name))
                    || (other.length() >= 4 && name.contains(other)))
        .min(Comparator.comparingInt(other -> distance(name, other)));
  }

  /** Edits between two words, where swapping neighbours is one edit. */
  private static int distance(String a, String b) {
    return new DamerauLevenshteinDistance(Integer.MAX_VALUE / 2).apply(a, b);
  }

  private static boolean isPadding(char c) {
    return Character.isWhitespace(c) || Character.isSpaceChar(c) || PADDING.indexOf(c) >= 0;
  }

  private static boolean isAscii(String text) {
    for (int i = 0; i < text.length(); i++) {
      if (text.charAt(i) > 127) {
        return false;
      }
    }
    return true;
  }
}
