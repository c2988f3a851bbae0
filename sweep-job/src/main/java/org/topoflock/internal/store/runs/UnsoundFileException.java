package org.topoflock.internal.store.runs;

/** A file in {@code runs/} is damaged, or is not the run that its name promises. */
public final class UnsoundFileException extends RuntimeException {
  private static final long serialVersionUID = 1;

  private final UnsoundFile file;

  UnsoundFileException(String name, String reason) {
    super(new UnsoundFile(name, reason).toString());
    file = new UnsoundFile(name, reason);
  }

  public UnsoundFile file() {
    return file;
  }
}
