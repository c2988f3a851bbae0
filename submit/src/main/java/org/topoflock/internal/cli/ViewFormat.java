package org.topoflock.internal.cli;

import java.nio.file.Path;
import java.util.Locale;
import org.apache.commons.io.FilenameUtils;
import org.topoflock.internal.input.BadInputException;

/** What {@code view} can write, and how many moments each holds. */
enum ViewFormat {
  HTML("page", 200, 1000),
  PNG("figure", 8, 60),
  GIF("film", 200, 1000);

  final String noun;

  /** Without {@code --every}, there are at most about so many intervals between moments. */
  final int usualIntervals;

  final int mostIntervals;

  ViewFormat(String noun, int usualIntervals, int mostIntervals) {
    this.noun = noun;
    this.usualIntervals = usualIntervals;
    this.mostIntervals = mostIntervals;
  }

  static ViewFormat of(Path file) {
    String name = String.valueOf(file.getFileName());
    return switch (FilenameUtils.getExtension(name).toLowerCase(Locale.ROOT)) {
      case "html" -> HTML;
      case "png" -> PNG;
      case "gif" -> GIF;
      default ->
          throw new BadInputException(
              "--out must end in .html for a page, .png for a figure or .gif for a film, and "
                  + file
                  + " does not");
    };
  }
}
