package org.topoflock.internal.cli.options;

import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.topoflock.internal.input.BadInputException;
import org.topoflock.internal.input.Decimals;
import org.topoflock.internal.input.Messages;
import org.topoflock.internal.input.Notation;
import org.topoflock.internal.view.Quantity;
import org.topoflock.internal.view.Slice;
import org.topoflock.model.Axis;
import org.topoflock.model.Box;
import picocli.CommandLine.Option;

/** The {@code --slice} and {@code --show} options. */
public final class SliceOptions {
  private static final Pattern PLANE = Pattern.compile("(?i)\\s*([xyz])\\s*(?:=\\s*(.+))?");

  @Option(
      names = "--slice",
      paramLabel = "AXIS[=AT]",
      description =
          "The plane to show, such as z or z=0.5. Default: the middle of the shortest side.")
  private @Nullable String plane;

  @Option(
      names = "--show",
      paramLabel = "WHAT",
      description = "What colours the slice: roll, the default, heading or density.")
  private Quantity quantity = Quantity.ROLL;

  public Slice in(Box box) {
    String text = plane == null ? Slice.thinnest(box).key() : plane;
    Matcher parts = PLANE.matcher(text);
    if (!parts.matches()) {
      throw new BadInputException(
          "--slice takes x, y or z, with or without a position as in z=0.5, not "
              + Messages.quote(text));
    }
    Axis normal = Axis.valueOf(parts.group(1).toUpperCase(Locale.ROOT));
    double side = box.side(normal);
    double position = parts.group(2) == null ? side / 2 : number(parts.group(2));
    if (position < 0 || position > side) {
      throw new BadInputException(
          "--slice is outside the box, where "
              + normal.key()
              + " goes from 0 to "
              + Decimals.exact(side));
    }
    return new Slice(normal, Math.min(position, side * (1 - 1e-9)), quantity);
  }

  private static double number(String text) {
    try {
      return Notation.TYPED.number(text);
    } catch (NumberFormatException e) {
      throw new BadInputException("The position of --slice " + e.getMessage());
    }
  }
}
