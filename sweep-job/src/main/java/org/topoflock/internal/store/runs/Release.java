package org.topoflock.internal.store.runs;

import java.util.Objects;

/** This release of the program. */
public final class Release {
  /** The version in the jar's manifest, or "unpackaged" when not running from a jar. */
  public static final String VERSION =
      Objects.requireNonNullElse(
          Release.class.getPackage().getImplementationVersion(), "unpackaged");

  private Release() {}
}
