package org.topoflock.internal.store.files;

import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;

/** The file system refused something. The message is for the user. */
public final class StoreException extends RuntimeException {
  private static final long serialVersionUID = 1;

  public StoreException(String message) {
    super(message);
  }

  StoreException(String verb, String location, IOException cause) {
    super("Cannot " + verb + " " + location + ": " + reasonOf(cause), cause);
  }

  /**
   * The reason for a failure in words. Java's messages for the commonest causes give only the path.
   */
  private static String reasonOf(IOException cause) {
    if (cause instanceof AccessDeniedException) {
      return "permission denied";
    } else if (cause instanceof NoSuchFileException) {
      return "no such file or folder";
    } else if (cause instanceof FileAlreadyExistsException e) {
      return e.getFile() + " is in the way";
    } else if (cause instanceof FileSystemException e && e.getReason() != null) {
      return e.getReason();
    }
    // A FileOutputStream puts the path first, and the reason after it in brackets.
    return String.valueOf(cause.getMessage())
        .replaceFirst("^/.* \\(([^()]*)\\)$", "$1")
        .lines()
        .findFirst()
        .orElse(cause.toString());
  }
}
