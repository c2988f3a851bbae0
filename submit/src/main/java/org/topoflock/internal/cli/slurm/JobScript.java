package org.topoflock.internal.cli.slurm;

import static java.util.stream.Collectors.joining;

import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.topoflock.internal.input.Messages;

/**
 * The batch script of a sweep. {@code slurm-job.sh} does the work.
 *
 * @param folder the one from which relative paths start
 * @param installation the folder {@code submit/}
 */
record JobScript(
    String name, SbatchOptions sbatch, Path folder, Path installation, List<String> arguments) {

  /** For sbatch, each with its value if that is a word of its own. */
  List<List<String>> options() {
    Stream<List<String>> ours =
        Stream.of(
                "--job-name=" + name.replaceAll("\\s", " "),
                "--requeue",
                "--open-mode=append",
                "--signal=B:USR1@" + sbatch.warning().toSeconds())
            .map(List::of);
    // The user's come last, and so prevail.
    return Stream.concat(ours, sbatch.options().stream()).toList();
  }

  String text() {
    return options().stream()
            .map(option -> option.stream().map(JobScript::forSbatch).collect(joining(" ")))
            .collect(joining("\n#SBATCH ", "#!/usr/bin/env bash\n#SBATCH ", "\n\n"))
        + ("cd " + Messages.forShell(folder.toString()) + " || exit\n")
        + Stream.concat(
                Stream.of(installation.resolve("cluster/slurm-job.sh").toString()),
                arguments.stream())
            .map(Messages::forShell)
            .collect(joining(" ", "exec ", "\n"));
  }

  private static String forSbatch(String word) {
    return Messages.forShell(word).equals(word)
        ? word
        : '"' + word.replaceAll("[\"\\\\]", "\\\\$0") + '"';
  }
}
