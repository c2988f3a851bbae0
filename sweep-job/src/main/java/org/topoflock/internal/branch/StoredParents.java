package org.topoflock.internal.branch;

import static java.util.stream.Collectors.groupingBy;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.DoubleConsumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.topoflock.internal.config.Configuration;
import org.topoflock.internal.config.Section;
import org.topoflock.internal.design.Moment;
import org.topoflock.internal.design.Parents;
import org.topoflock.internal.design.Run;
import org.topoflock.internal.input.BadInputException;
import org.topoflock.internal.input.RunIds;
import org.topoflock.internal.store.Store;
import org.topoflock.internal.store.records.KeptStates.Kept;
import org.topoflock.internal.store.runs.RunFiles;
import org.topoflock.model.Particles;
import org.topoflock.simulation.Device;

/**
 * The parents that a configuration may name: the runs of {@code from.store}, and those whose states
 * are kept there or in the children's store. It opens neither before it is asked for a parent.
 */
public final class StoredParents implements Parents {
  private static final String KEY = "store";

  /**
   * The states that a sweep must make.
   *
   * @param replays parents that last as long as what is replayed of them
   */
  public record Needs(int states, double bytes, List<Run> replays) {}

  private final Section from;
  private final String home;
  private final String source;
  private final Map<String, Parent> found = new HashMap<>();
  private @Nullable Listing listing;

  /** What the two stores hold. */
  private record Listing(Optional<Store> source, Set<String> ids, Map<String, List<Kept>> kept) {}

  /** Reads {@code from.store}, whose default is the children's own store. */
  public StoredParents(Configuration configuration, String home) {
    this.home = home;
    from = configuration.root().section("from");
    source =
        from.scalar(KEY)
            .flatMap(
                given ->
                    given.text().matches("(hdfs|s3a|file):/.*")
                        ? Optional.of(given.text())
                        : configuration
                            .sources()
                            .locate(given.key(), given.text(), given.origin())
                            .map(Path::toString))
            .orElse(home);
  }

  /** The store that holds the parents, if a child was asked for and that store is there. */
  public Optional<Store> source() {
    return Optional.ofNullable(listing).flatMap(Listing::source);
  }

  /** Warns if {@code from.store} was given and no child was asked for. */
  public void warnIfIdle() {
    if (listing == null && from.has(KEY)) {
      from.warn(KEY, "has no effect without initial = run");
    }
  }

  @Override
  public Run find(String id) {
    Parent parent = found.get(id);
    if (parent == null) {
      Listing all = listing();
      if (all.source.isEmpty() && all.ids.isEmpty()) {
        throw new BadInputException(
            source + " is no store; name the folder that holds the parent with from.store");
      }
      parent = look(RunIds.match(id, all.ids, source));
      found.put(id, parent);
      found.put(parent.run().id(), parent);
    }
    return parent.run();
  }

  @Override
  public void requireStateAt(Run run, double time) {
    Optional<String> objection = parent(run.id()).objectionAt(time);
    if (objection.isPresent()) {
      throw new BadInputException(objection.get());
    }
  }

  /**
   * The particles at a moment that was checked: those that are kept, or else made here and now.
   *
   * @param progress is told the share of a replay that is done
   */
  public Particles stateAt(Moment moment, Device offered, int threads, DoubleConsumer progress) {
    return stores().stream()
        .flatMap(store -> store.initialParticles().find(moment).stream())
        .findFirst()
        .orElseGet(() -> parent(moment.runId()).makeAt(moment.time(), offered, threads, progress));
  }

  /** What the states that these runs go on from, and that their store lacks, will take. */
  public Needs needsOf(List<Run> runs) {
    Optional<Store> own = Store.ifThere(home);
    Map<String, List<Moment>> lacking =
        runs.stream()
            .flatMap(run -> Moment.startOf(run.parameters()).stream())
            .distinct()
            .filter(moment -> own.flatMap(store -> store.keptStates().find(moment)).isEmpty())
            .collect(groupingBy(Moment::runId));
    List<Run> replays = new ArrayList<>();
    int states = 0;
    double bytes = 0;
    for (Map.Entry<String, List<Moment>> entry : lacking.entrySet()) {
      Parent parent = parent(entry.getKey());
      states += entry.getValue().size();
      bytes +=
          (double) entry.getValue().size()
              * parent.run().parameters().particles()
              * Particles.FIELDS
              * Double.BYTES;
      double replayed = parent.timeToReplay(entry.getValue());
      if (replayed > 0) {
        replays.add(parent.run().lasting(replayed));
      }
    }
    return new Needs(states, bytes, replays);
  }

  /** The stores that may keep a parent's state, the children's own first. */
  private List<Store> stores() {
    return Stream.of(home, source)
        .distinct()
        .flatMap(each -> Store.ifThere(each).stream())
        .toList();
  }

  private Parent parent(String id) {
    return found.computeIfAbsent(id, this::look);
  }

  private Parent look(String id) {
    List<Kept> kept = new ArrayList<>(listing().kept.getOrDefault(id, List.of()));
    Parent.Stored stored =
        source()
            .flatMap(
                store ->
                    store
                        .runs()
                        .header(id, RunFiles.Depth.FOOTERS)
                        .map(header -> new Parent.Stored(store, header)))
            .orElse(null);
    String absence = source + " has no sound file of run " + id;
    if (!kept.isEmpty()) {
      // Children of one id must all go on from one trajectory: that of the first kept state.
      String lineage = kept.get(0).lineage();
      kept.removeIf(other -> !other.lineage().equals(lineage));
      if (stored != null && !stored.header().provenance().lineage().equals(lineage)) {
        absence =
            "run %s is now %s, but its earlier children went on from its %s trajectory"
                .formatted(id, stored.header().provenance().lineage(), lineage);
        from.warn("run", "takes only the kept states: " + absence);
        stored = null;
      }
    } else if (stored == null) {
      throw new BadInputException(absence);
    }
    Run run = stored == null ? kept.get(0).parent() : stored.header().run();
    if (!run.parameters().hasParticles()) {
      throw new BadInputException(
          "run %s has solver = %s, and so no particles to go on from"
              .formatted(id, run.parameters().solver().key()));
    }
    return new Parent(run, stored, kept, absence);
  }

  private Listing listing() {
    if (listing == null) {
      Optional<Store> parents = Store.ifThere(source);
      Map<String, List<Kept>> kept =
          stores().stream()
              .flatMap(store -> store.keptStates().all().stream())
              .collect(groupingBy(state -> state.parent().id()));
      Set<String> ids = new HashSet<>(kept.keySet());
      parents.ifPresent(store -> ids.addAll(store.runs().ids()));
      listing = new Listing(parents, ids, kept);
    }
    return listing;
  }
}
