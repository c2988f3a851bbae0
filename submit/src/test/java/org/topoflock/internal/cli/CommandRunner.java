package org.topoflock.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.topoflock.internal.store.Store;
import org.topoflock.internal.store.runs.StoredRun;
import org.topoflock.simulation.EngineKind;

/** A user's folder, and commands given in this JVM. */
record CommandRunner(Path folder) {
  static final String SMALL =
      "N = 300\nR = 0.2\nnu = 10\nnu-dt = 0.05\nslices = 10\nduration = 0.5\n";

  /** Runs as small as the tests' get these warnings of their physics. */
  static final String WARNING_NOT_OF_PHYSICS =
      "warning(?!: (too few neighbours|the slices|the twist|nu-dt))";

  record Reply(int status, String out, String err) {
    /** The output of a command that must have succeeded. */
    String output() {
      assertThat(status).as(err).isZero();
      return out;
    }

    /** The message of a command that must have been refused as bad input. */
    String refusal() {
      assertThat(status).as(err).isEqualTo(2);
      assertThat(out).isEmpty();
      assertThat(err).doesNotContain("Exception", "\tat ");
      return err;
    }

    List<String> column(String name) {
      List<List<String>> rows = output().lines().map(row -> List.of(row.split(",", -1))).toList();
      return rows.stream().skip(1).map(row -> row.get(rows.get(0).indexOf(name))).toList();
    }
  }

  static Reply topoflock(Object... arguments) {
    StringWriter out = new StringWriter();
    StringWriter err = new StringWriter();
    String[] words = Arrays.stream(arguments).map(String::valueOf).toArray(String[]::new);
    int status = Main.execute(new PrintWriter(out), new PrintWriter(err), words);
    return new Reply(status, out.toString(), err.toString());
  }

  Path write(String name, String text) throws IOException {
    return Files.writeString(folder.resolve(name), text);
  }

  /** Everything in a folder, with the time of its last change. */
  Map<Path, FileTime> files(Path root) throws IOException {
    Map<Path, FileTime> files = new HashMap<>();
    try (Stream<Path> all = Files.walk(root)) {
      for (Path file : all.toList()) {
        files.put(root.relativize(file), Files.getLastModifiedTime(file));
      }
    }
    return files;
  }

  Path store() {
    return folder.resolve("store");
  }

  /** Sweeps a configuration, and returns its first run as stored. */
  StoredRun simulate(Path conf, EngineKind engine, String... overrides) {
    List<Object> sweep =
        new ArrayList<>(
            List.of(
                "sweep",
                conf,
                "--out",
                store(),
                "--no-analysis",
                "--engine",
                engine.key(),
                "--master",
                "local[1]"));
    Arrays.stream(overrides).forEach(override -> sweep.add("--set=" + override));
    topoflock(sweep.toArray()).output();
    return Undisturbed.read(
        Store.open(store().toString()), Undisturbed.designOf(conf).runs().get(0));
  }
}
