package org.topoflock.internal.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStreamWriter;
import java.io.PrintWriter;
import java.io.Writer;
import java.nio.file.Path;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import org.topoflock.internal.cli.options.WindowOptions;
import org.topoflock.internal.cli.terminal.Warnings;
import org.topoflock.internal.input.RunIds;
import org.topoflock.internal.snapshot.Export;
import org.topoflock.internal.store.Store;
import org.topoflock.internal.store.snapshots.Snapshots;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(
    name = "export",
    description = {
      "Writes a run's snapshots for a viewer, or one as a particle file.",
      "xyz is extended XYZ, as OVITO and ASE read it. csv is what initial = file reads, and holds"
          + " the last snapshot chosen."
    },
    footer = {
      "  topoflock export results 3fa9 --out mill.xyz",
      "  topoflock export results 3fa9 --time 12 --out particles.csv"
    })
final class ExportCommand implements Callable<Integer> {
  @Spec private CommandSpec command;
  @Mixin private WindowOptions window;

  @Option(names = "--time", paramLabel = "TIME", description = "Only the snapshot at this time.")
  private @Nullable Double time;

  @Option(
      names = "--format",
      paramLabel = "xyz|csv",
      description = "Default: the ending of FILE, or xyz if it has none.")
  private Export.@Nullable Format format;

  @Option(
      names = "--out",
      paramLabel = "FILE",
      description = "Where to write. Default: standard output.")
  private @Nullable Path file;

  @Override
  public Integer call() throws IOException {
    window.requireNoSpanBeside(time);
    Store store = Store.open(window.store());
    Set<String> ids = new TreeSet<>(Snapshots.runIds(store.folder()));
    ids.addAll(store.runs().ids());
    String id = RunIds.match(window.runId(), ids, store.location());
    Export export =
        new Export(
            store,
            id,
            format != null ? format : Export.Format.of(file),
            time != null ? time : window.from(),
            time != null ? time : window.to(),
            window.particles());
    PrintWriter err = command.commandLine().getErr();
    export.warnings().forEach(Warnings.of(command));
    if (file == null) {
      export.writeTo(command.commandLine().getOut());
    } else {
      new OutputFile(file)
          .write(
              bytes -> {
                try (Writer out = new BufferedWriter(new OutputStreamWriter(bytes, UTF_8))) {
                  export.writeTo(out);
                }
              });
    }
    err.println("Wrote " + export.summary() + (file == null ? "" : " to " + file));
    return Main.DONE;
  }
}
