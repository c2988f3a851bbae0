package org.topoflock.internal.store;

import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.Set;
import java.util.UUID;
import org.topoflock.internal.store.files.Folder;
import org.topoflock.internal.store.runs.RunFiles;

/** A store under another's {@code set-aside/}, for what leaves it. The first file makes it. */
public final class SetAside {
  private static final DateTimeFormatter STAMP =
      DateTimeFormatter.ofPattern("uuuuMMdd'T'HHmmss'Z'").withZone(ZoneOffset.UTC);

  private static final String REMOVED = "removed";

  private final Store origin;
  private final String place;
  private boolean made;

  SetAside(Store origin, String name) {
    this.origin = origin;
    place = RunFiles.SET_ASIDE + "/" + name;
  }

  /** A new one, for runs that the user removes. */
  public static SetAside forRemoval(Store origin) {
    return because(REMOVED, origin);
  }

  /** A new one, whose name starts with the reason. */
  static SetAside because(String reason, Store origin) {
    String unique = UUID.randomUUID().toString().substring(0, 8);
    return new SetAside(origin, reason + "-" + STAMP.format(Instant.now()) + "-" + unique);
  }

  /** The one for what one version of a user's class has computed. */
  static SetAside forVersion(String name, String code, Store origin) {
    return new SetAside(origin, name + "@" + (code.isEmpty() ? "unknown" : code));
  }

  /** The stores of all the removals that took files of these runs, killed ones included. */
  public static List<Store> removalsOf(Set<String> runIds, Store origin) {
    return origin.folder().list(RunFiles.SET_ASIDE).stream()
        .filter(entry -> entry.isFolder() && entry.name().startsWith(REMOVED))
        .map(entry -> new SetAside(origin, entry.name()).store())
        .filter(aside -> aside.runs().ids().stream().anyMatch(runIds::contains))
        .toList();
  }

  /** The names of those that a store has, except for what the user removed from it. */
  static List<String> displacedIn(Store origin) {
    return origin.folder().list(RunFiles.SET_ASIDE).stream()
        .map(Folder.Entry::name)
        .filter(name -> !name.startsWith(REMOVED))
        .filter(name -> Layout.isStore(new SetAside(origin, name).store().folder()))
        .toList();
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
