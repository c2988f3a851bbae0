package org.topoflock.internal.cli;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.UUID;
import org.apache.commons.io.function.IOConsumer;
import org.topoflock.internal.input.BadInputException;
import org.topoflock.internal.store.Layout;
import org.topoflock.internal.store.files.Folder;

/** The file that {@code --out} names. It is written whole or not at all. */
final class OutputFile {
  private final Path target;

  /** A pipe or a device must be written to, never replaced. */
  private final boolean special;

  /** Checks the place, so that a mistake in it costs no work. */
  OutputFile(Path file) throws IOException {
    target = Files.isRegularFile(file) ? file.toRealPath() : file.toAbsolutePath();
    Path folder = target.getParent();
    if (Files.isDirectory(target) || folder == null || !Files.isDirectory(folder)) {
      throw new BadInputException("--out must name a file in a folder that exists, not " + file);
    }
    special = Files.exists(target) && !Files.isRegularFile(target);
    if (!special) {
      Layout.requireReplaceable(Folder.at(target.toString()));
      if (!Files.isWritable(folder)) {
        throw new BadInputException(
            "You cannot write to " + folder + "; name another place with --out");
      }
    }
  }

  /** Writes a draft and renames it, so that a failure leaves an existing file intact. */
  void write(IOConsumer<OutputStream> content) throws IOException {
    Path draft =
        special
            ? target
            : target.resolveSibling("." + target.getFileName() + "." + UUID.randomUUID());
    try {
      try (OutputStream out = Files.newOutputStream(draft)) {
        content.accept(out);
      }
      if (!special) {
        Files.move(draft, target, StandardCopyOption.ATOMIC_MOVE);
      }
    } finally {
      if (!special) {
        Files.deleteIfExists(draft);
      }
    }
  }
}
