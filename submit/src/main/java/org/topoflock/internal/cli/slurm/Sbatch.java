package org.topoflock.internal.cli.slurm;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.topoflock.internal.input.BadInputException;
import org.topoflock.internal.input.Messages;

/** Hands a script to Slurm, and tells the user how to follow the job. */
record Sbatch(PrintWriter out, PrintWriter err) {
  /** Returns the exit status: with sbatch's {@code --wait}, whether the job failed. */
  int submit(JobScript script, String store) {
    // The options are in the script too, but there a site's SBATCH_ variables would override them.
    List<String> command = new ArrayList<>(List.of("sbatch", "--parsable"));
    script.options().forEach(command::addAll);
    Process sbatch;
    try {
      ProcessBuilder builder = new ProcessBuilder(command).redirectErrorStream(true);
      // The job would take these for the sign that they have prevailed.
      builder.environment().keySet().removeAll(List.of("SBATCH_SIGNAL", "SBATCH_NO_REQUEUE"));
      sbatch = builder.start();
    } catch (IOException e) {
      throw new BadInputException(
          "sbatch was not found. Use --slurm on a login node; --dry-run prints the script anywhere.");
    }
    try (OutputStream input = sbatch.getOutputStream()) {
      input.write(script.text().getBytes(UTF_8));
    } catch (IOException refusedUnread) {
      // Its own message follows.
    }
    boolean submitted = false;
    for (String line : (Iterable<String>) sbatch.inputReader(UTF_8).lines()::iterator) {
      if (line.matches("\\d+(;.*)?")) {
        submitted = true;
        sayHowToFollow(line.split(";", -1)[0], store);
      } else {
        err.println(line);
      }
    }
    int status = sbatch.onExit().join().exitValue();
    if (status != 0 && !submitted) {
      throw new BadInputException("sbatch refused the job");
    }
    return status == 0 ? 0 : 1;
  }

  private void sayHowToFollow(String id, String store) {
    out.println("Submitted batch job " + id);
    out.println("  its state:     squeue --job " + id);
    logOf(id).ifPresent(log -> out.println("  its progress:  tail -F " + Messages.forShell(log)));
    out.println("  its runs:      topoflock status " + Messages.forShell(store));
    out.println("  to stop it:    scancel " + id);
  }

  private static Optional<String> logOf(String id) {
    try {
      Process scontrol =
          new ProcessBuilder("scontrol", "show", "job", id).redirectErrorStream(true).start();
      return new String(scontrol.getInputStream().readAllBytes(), UTF_8)
          .lines()
          .map(String::strip)
          .filter(line -> line.startsWith("StdOut="))
          .map(line -> line.substring("StdOut=".length()).replace("%j", id))
          .findFirst();
    } catch (IOException noScontrol) {
      return Optional.empty();
    }
  }
}
