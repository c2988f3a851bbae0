package org.topoflock.internal.cli.slurm;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.topoflock.internal.input.BadInputException;

/** The user's own options for {@code sbatch}, which checks them. */
record SbatchOptions(List<String> words) {
  private static final Duration USUAL_WARNING = Duration.ofMinutes(3);
  private static final Pattern TIME = Pattern.compile("(?:--time[= ]|-t ?)(.*)");
  private static final Pattern DURATION =
      Pattern.compile("(?:(\\d{1,6})-)?(\\d{1,9})(?::(\\d{1,9}))?(?::(\\d{1,9}))?");

  SbatchOptions {
    words = List.copyOf(words);
    for (List<String> option : group(words)) {
      String text = String.join(" ", option);
      if (text.contains("\n") || text.startsWith("--wrap")) {
        throw new BadInputException("--slurm writes the job's script, so it cannot take " + text);
      }
      if (text.startsWith("--signal") && !text.matches("--signal[= ]B:(SIG)?USR1(@\\d+)?")) {
        throw new BadInputException(
            "The job saves itself on --signal=B:USR1@SECONDS, so it cannot take " + text);
      }
    }
  }

  /** Each option with its value, if that is a word of its own. */
  List<List<String>> options() {
    return group(words);
  }

  /** How long before its time limit the job is to be warned, leaving a short one time to work. */
  Duration warning() {
    return options().stream()
        .map(option -> TIME.matcher(String.join(" ", option)))
        .filter(Matcher::matches)
        .map(time -> time.group(1))
        .reduce((earlier, later) -> later)
        .or(() -> Optional.ofNullable(System.getenv("SBATCH_TIMELIMIT")))
        .flatMap(SbatchOptions::duration)
        .map(limit -> limit.dividedBy(4))
        .filter(quarter -> quarter.toSeconds() > 0 && quarter.compareTo(USUAL_WARNING) < 0)
        .orElse(USUAL_WARNING);
  }

  /** Slurm's forms are M, M:S, H:M:S, D-H, D-H:M and D-H:M:S. */
  private static Optional<Duration> duration(String text) {
    Matcher parts = DURATION.matcher(text);
    if (!parts.matches()) {
      return Optional.empty();
    }
    long unit = parts.group(1) != null || parts.group(4) != null ? 3600 : 60;
    Duration sum = Duration.ofDays(parts.group(1) == null ? 0 : Long.parseLong(parts.group(1)));
    for (int part = 2; part <= 4 && parts.group(part) != null; part++, unit /= 60) {
      sum = sum.plusSeconds(unit * Long.parseLong(parts.group(part)));
    }
    return Optional.of(sum);
  }

  private static List<List<String>> group(List<String> words) {
    List<List<String>> options = new ArrayList<>();
    boolean takesValue = false;
    for (String word : words) {
      if (word.startsWith("-")) {
        options.add(new ArrayList<>());
      } else if (!takesValue) {
        // sbatch would run it in place of our script.
        throw new BadInputException(word + " is neither an option of sbatch nor the value of one");
      }
      options.get(options.size() - 1).add(word);
      takesValue = word.matches("--[^=]+|-\\w");
    }
    return options;
  }
}
