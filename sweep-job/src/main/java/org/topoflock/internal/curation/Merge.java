package org.topoflock.internal.curation;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import org.topoflock.internal.input.BadInputException;
import org.topoflock.internal.store.Store;
import org.topoflock.internal.store.files.Folder;
import org.topoflock.internal.store.runs.RunFiles;
import org.topoflock.internal.store.runs.RunFiles.Depth;
import org.topoflock.internal.store.runs.RunHeader;
import org.topoflock.internal.store.runs.UnsoundFileException;

/**
 * Copies runs from one store to another, if the target lacks them or has a shorter copy. The source
 * is only read. A run's own file is copied last, so repeating an interrupted merge completes it.
 */
public final class Merge {
  /**
   * How many runs were new to the store, replaced a shorter one, were held already, or were
   * unusable.
   */
  public record Result(int added, int extended, int held, int unusable) {}

  private enum Fate {
    ADDED,
    EXTENDED,
    HELD,
    UNUSABLE
  }

  private final Store target;
  private final Store source;
  private final Belongings belongings;
  private final Consumer<String> passedOver;

  /**
   * Prepares a merge. {@code passedOver} gets a message for everything left uncopied, except runs
   * that the target already has with the same bits.
   */
  public Merge(Store target, Store source, Consumer<String> passedOver) {
    this.target = target;
    this.source = source;
    belongings = new Belongings(source);
    this.passedOver = passedOver;
  }

  public Result run() {
    target.runs().finishReplacements();
    List<String> files = source.runs().files();
    List<Fate> fates = files.stream().map(this::take).toList();
    nameWhatStays(Set.copyOf(files));
    return new Result(
        Collections.frequency(fates, Fate.ADDED),
        Collections.frequency(fates, Fate.EXTENDED),
        Collections.frequency(fates, Fate.HELD),
        Collections.frequency(fates, Fate.UNUSABLE));
  }

  private Fate take(String name) {
    try {
      RunHeader offered = source.runs().check(name, Depth.CONTENTS);
      RunHeader held = target.runs().header(offered.run().id(), Depth.CONTENTS).orElse(null);
      if (held != null && held.endTime() >= offered.endTime()) {
        if (isSameMake(held, offered)) {
          copyBelongings(offered, /* replace= */ false);
        } else {
          passedOver.accept(
              source.folder().locate(RunFiles.pathOf(name))
                  + " was computed by "
                  + offered.provenance().maker()
                  + ", and the copy by "
                  + held.provenance().maker()
                  + " stays");
        }
        return Fate.HELD;
      }
      copyBelongings(offered, held != null && !isSameMake(held, offered));
      if (!target.runs().copyFrom(source.runs(), name)) {
        return Fate.HELD;
      }
      return held == null ? Fate.ADDED : Fate.EXTENDED;
    } catch (UnsoundFileException e) {
      passedOver.accept(source + "/" + e.file().warning());
    } catch (BadInputException newerFormat) {
      passedOver.accept(newerFormat.getMessage() + " It is left out.");
    }
    return Fate.UNUSABLE;
  }

  /** Copies that were rounded differently have different trajectories. */
  private static boolean isSameMake(RunHeader one, RunHeader other) {
    return one.provenance().maker().equals(other.provenance().maker());
  }

  private void copyBelongings(RunHeader run, boolean replace) {
    List<Belongings.Item> items = new ArrayList<>(belongings.of(run.run().id()));
    run.run().parameters().initialDigest().map(Belongings::initialParticles).ifPresent(items::add);
    for (Belongings.Item item : items) {
      String path = item.path();
      Optional<Folder.Entry> theirs = source.folder().entry(path);
      Optional<Folder.Entry> ours = target.folder().entry(path);
      if (theirs.isEmpty() && ours.isEmpty()) {
        passedOver.accept(
            source.folder().locate(path)
                + " is missing, and run "
                + run.run().id()
                + " needs it for a replay");
      } else if (theirs.isPresent()
          && (ours.isEmpty() || replace || ours.get().bytes() != theirs.get().bytes())) {
        copyIfBetter(
            item,
            replace || ours.isEmpty(),
            ours.isPresent() && ours.get().bytes() < theirs.get().bytes());
      }
    }
  }

  /**
   * Of two sound files of one trajectory and one kind, the larger contains everything in the
   * smaller.
   */
  private void copyIfBetter(Belongings.Item item, boolean wanted, boolean larger) {
    String path = item.path();
    Optional<List<String>> theirs = item.check().apply(source);
    Optional<List<String>> ours = wanted ? Optional.empty() : item.check().apply(target);
    if (theirs.isEmpty()) {
      passedOver.accept(source.folder().locate(path) + " is damaged, and is left out");
    } else if (ours.isPresent() && !ours.equals(theirs)) {
      passedOver.accept(
          source.folder().locate(path) + " has other columns than the file that stays");
    } else if (ours.isEmpty() || larger) {
      target.folder().copyFrom(source.folder(), path, path);
    }
  }

  private void nameWhatStays(Set<String> files) {
    List<String> unfinished =
        source.checkpoints().runIds().stream()
            .filter(id -> !files.contains(RunFiles.nameOf(id)))
            .toList();
    if (!unfinished.isEmpty()) {
      passedOver.accept(
          "unfinished runs keep their checkpoints in "
              + source
              + ": "
              + String.join(", ", unfinished));
    }
  }
}
