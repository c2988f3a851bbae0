package org.topoflock.internal.store;

import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.UUID;
import org.topoflock.internal.store.runs.Observation;
import org.topoflock.internal.store.runs.RunFiles;

/** A store under another's {@code set-aside/}, for what leaves it. The first file makes it. */
public final class SetAside {
  private static final DateTimeFormatter STAMP =
      DateTimeFormatter.ofPattern("uuuuMMdd'T'HHmmss'Z'").withZone(ZoneOffset.UTC);

  private final Store origin;
  private final String place;
  private boolean made;

  private SetAside(Store origin, String name) {
    this.origin = origin;
    place = RunFiles.SET_ASIDE + "/" + name;
  }

  /** A new one, whose name starts with the reason. */
  public static SetAside because(String reason, Store origin) {
    String unique = UUID.randomUUID().toString().substring(0, 8);
    return new SetAside(origin, reason + "-" + STAMP.format(Instant.now()) + "-" + unique);
  }

  /** The one for all that one version of an observable's class has measured. */
  static SetAside forVersion(String name, Observation.Definition version, Store origin) {
    return new SetAside(
        origin, name + "@" + (version.code().isEmpty() ? "unknown" : version.code()));
  }

  public Store store() {
    return new Store(origin.folder().sub(place));
  }

  void move(String path) {
    origin.folder().move(path, pathFor(path));
  }

  void copy(String path) {
    origin.folder().copyFrom(origin.folder(), path, pathFor(path));
  }

  private String pathFor(String path) {
    if (!made) {
      store().mark();
      made = true;
    }
    return place + "/" + path;
  }
}
