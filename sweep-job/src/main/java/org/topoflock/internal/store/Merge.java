package org.topoflock.internal.store;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.topoflock.internal.design.Moment;
import org.topoflock.internal.design.Run;
import org.topoflock.internal.input.BadInputException;
import org.topoflock.internal.store.Attachment.Contents;
import org.topoflock.internal.store.Trajectory.Fate;
import org.topoflock.internal.store.records.KeptStates.Kept;
import org.topoflock.internal.store.runs.Observation;
import org.topoflock.internal.store.runs.ObservationFiles;
import org.topoflock.internal.store.runs.RunFiles;
import org.topoflock.internal.store.runs.StoredRun;
import org.topoflock.internal.store.runs.UnsoundFileException;
import org.topoflock.internal.store.snapshots.Snapshots;
import org.topoflock.simulation.Arithmetic;

/**
 * Copies to one store all that another holds more of, trajectory by trajectory. The source is only
 * read, and repeating an interrupted merge completes it.
 */
public final class Merge {
  /**
   * How many runs were new to the store, replaced a shorter one, were held already, or were
   * unusable.
   *
   * @param complete whether the store now has all of the source's results
   */
  public record Result(int added, int extended, int held, int unusable, boolean complete) {}

  private final Store target;
  private final Store source;
  private final Consumer<String> warnings;
  private final List<Fate> fates = new ArrayList<>();
  private final Map<String, Object> versions = new HashMap<>();
  private final Set<String> starts = new HashSet<>();

  private final Set<Moment> moments = new HashSet<>();

  /** The moments at which the two stores keep different trajectories of one parent. */
  private final Set<Moment> rivalStates = new HashSet<>();

  /**
   * The mixed runs that both stores hold with one trajectory. Such runs differ by the checkpoint
   * that they began from, which their samples show and their other files do not.
   */
  private final Set<String> vouchedFor = new HashSet<>();

  private int unusable;
  private boolean complete = true;

  /** {@code warnings} is told of everything that is left out. */
  public Merge(Store target, Store source, Consumer<String> warnings) {
    this.target = target;
    this.source = source;
    this.warnings = warnings;
  }

  public Result run() {
    target.runs().finishReplacements();
    Set<String> ids = new TreeSet<>(source.checkpoints().runIds());
    ids.addAll(Snapshots.runIds(source.folder()));
    ObservationFiles observations = source.observations();
    observations.folders().forEach(name -> ids.addAll(observations.runIds(name)));

    List<Kept> ourStates = target.keptStates().all();
    source.keptStates().all().forEach(state -> takeState(state, ourStates));
    if (!rivalStates.isEmpty()) {
      // Only a plan tells whose child an unfinished run is.
      source.plans().all().stream()
          .filter(planned -> hasRivalStart(planned.run()))
          .forEach(planned -> ids.remove(planned.run().id()));
    }
    for (String name : source.runs().files()) {
      if (!takeRun(name)) {
        ids.remove(RunFiles.idOf(name));
      }
    }
    for (StoredRun offer : source.runs().unfinishedReplacements()) {
      admit(offer, () -> target.runs().publish(offer));
    }
    ids.forEach(this::takeAttachments);
    // What a sweep has displaced is a result too, and comes back if its class does.
    for (String name : SetAside.displacedIn(source)) {
      Store aside = new SetAside(target, name).store();
      aside.mark();
      complete &= new Merge(aside, new SetAside(source, name).store(), warnings).run().complete;
    }
    return new Result(
        Collections.frequency(fates, Fate.ADDED),
        Collections.frequency(fates, Fate.EXTENDED),
        Collections.frequency(fates, Fate.HELD),
        unusable + Collections.frequency(fates, Fate.FOREIGN),
        complete);
  }

  /** Returns whether the run's other files may follow. */
  private boolean takeRun(String name) {
    try {
      StoredRun offered = source.runs().read(name, RunFiles.Outlines.READ);
      return admit(offered, () -> target.runs().copyFrom(source.runs(), name));
    } catch (UnsoundFileException e) {
      warnings.accept(source + "/" + e.file().warning());
      complete &= !name.endsWith(".parquet");
    } catch (BadInputException newerFormat) {
      leaveOut(newerFormat.getMessage() + " It is left out.");
    }
    unusable++;
    return false;
  }

  private boolean admit(StoredRun offered, BooleanSupplier install) {
    String id = offered.run().id();
    if (hasRivalStart(offered.run())) {
      unusable++;
      return false;
    }
    offered.run().parameters().initialDigest().ifPresent(digest -> takeStart(digest, id));
    Moment.startOf(offered.run().parameters())
        .filter(start -> moments.add(start) && !target.initialParticles().has(start))
        .ifPresent(
            start ->
                warnings.accept(
                    "%s has no sound state of %s, which its children need for a replay"
                        .formatted(source, start)));
    Trajectory ours = target.trajectory(id);
    boolean mixed = offered.provenance().arithmetic() == Arithmetic.MIXED;
    if (mixed && ours.stored().isEmpty()) {
      ours.setAsideMixedFiles();
    }
    Fate fate = ours.admit(offered, install);
    fates.add(fate);
    if (fate == Fate.FOREIGN) {
      leaveOut(
          source.folder().locate(RunFiles.pathOf(RunFiles.nameOf(id)))
              + " was computed by "
              + offered.provenance().maker()
              + ", and is left out. The store's copy has other bits, and stays.");
    } else if (mixed) {
      vouchedFor.add(id);
    }
    return fate != Fate.FOREIGN;
  }

  /** Parents' states come even without a finished child, since each may have cost a replay. */
  private void takeState(Kept state, List<Kept> ourStates) {
    InitialParticles ours = target.initialParticles();
    if (ourStates.stream().anyMatch(state::contradicts)) {
      rivalStates.add(state.moment());
      leaveOut(
          "%s has the state of %s on another trajectory than the store, so its children are left out"
              .formatted(source, state.moment()));
    } else if (!ours.has(state.moment())) {
      ours.copy(state.moment(), source.initialParticles());
    }
  }

  private boolean hasRivalStart(Run run) {
    return Moment.startOf(run.parameters()).filter(rivalStates::contains).isPresent();
  }

  private void takeStart(String digest, String runId) {
    if (!starts.add(digest)) {
      return;
    }
    InitialParticles ours = target.initialParticles();
    source
        .initialParticles()
        .nameOf(digest)
        .filter(name -> ours.nameOf(digest).isEmpty())
        .ifPresent(name -> ours.name(digest, name));
    if (ours.find(digest).isPresent()) {
      return;
    }
    source
        .initialParticles()
        .find(digest)
        .ifPresentOrElse(
            ours::add,
            () ->
                warnings.accept(
                    source.folder().locate(InitialParticles.pathOf(digest))
                        + " is missing or damaged, and run "
                        + runId
                        + " needs it for a replay"));
  }

  /** Those of an unfinished run come too, so that a sweep goes on from them. */
  private void takeAttachments(String runId) {
    Optional<StoredRun> run = target.trajectory(runId).stored();
    boolean rival =
        !vouchedFor.contains(runId)
            && (run.isPresent() || target.trajectory(runId).hasMixedFiles());
    for (Attachment file : source.trajectory(runId).attachments()) {
      Contents theirs = file.contentsIn(source).orElse(null);
      Optional<Contents> ours = file.contentsIn(target);
      String place = source.folder().locate(file.path());
      if (theirs == null) {
        leaveOut(place + " is damaged, and is left out");
      } else if (run.filter(held -> file.departsFrom(held, source)).isPresent()) {
        leaveOut(place + " is of another trajectory than the store's run, and is left out");
      } else if (rival && theirs.isMixed() && !ours.equals(Optional.of(theirs))) {
        leaveOut(place + " may be of another mixed trajectory than the store's, and is left out");
      } else if (!kindFor(file, runId, ours.orElse(theirs)).equals(theirs.kind())) {
        String maker =
            file instanceof Attachment.Values ? "version of its class or formula" : "arithmetic";
        leaveOut(place + " is from another " + maker + " than the store's, and is left out");
      } else if (ours.isEmpty() || ours.get().extent() < theirs.extent()) {
        target.folder().copyFrom(source.folder(), file.path(), file.path());
      }
    }
  }

  /** The files of one observable read as one table, so all that can be must be from one class. */
  private Object kindFor(Attachment file, String runId, Contents otherwise) {
    if (file instanceof Attachment.Values values
        && file.path().equals(ObservationFiles.pathOf(values.name(), runId))
        && canBeMeasuredAgain(runId)) {
      return versions.computeIfAbsent(
          values.name(), name -> versionOf(name).orElse(otherwise.kind()));
    }
    return otherwise.kind();
  }

  private Optional<Object> versionOf(String observable) {
    ObservationFiles files = target.observations();
    return files.runIds(observable).stream()
        .filter(this::canBeMeasuredAgain)
        .flatMap(id -> files.extent(observable, id).stream())
        .<Object>map(Observation.Extent::definition)
        .findFirst();
  }

  private boolean canBeMeasuredAgain(String runId) {
    return target
        .runs()
        .header(runId, RunFiles.Depth.FOOTERS)
        .map(run -> run.provenance().isRepeatable())
        .orElse(true);
  }

  private void leaveOut(String message) {
    warnings.accept(message);
    complete = false;
  }
}
