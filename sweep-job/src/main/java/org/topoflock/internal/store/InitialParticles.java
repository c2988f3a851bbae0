package org.topoflock.internal.store;

import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.util.Optional;
import org.topoflock.internal.design.Moment;
import org.topoflock.internal.design.ParticleFile;
import org.topoflock.internal.store.files.Folder;
import org.topoflock.internal.store.files.StoreException;
import org.topoflock.internal.store.records.KeptStates;
import org.topoflock.internal.store.records.KeptStates.Kept;
import org.topoflock.model.Parameters;
import org.topoflock.model.Particles;

/**
 * The particles that runs start from, in {@code initial/} under their digest. This is how they
 * reach executors, and how a run can be replayed once the user's file or its parent has gone.
 */
public final class InitialParticles {
  private final Folder folder;
  private final KeptStates states;

  InitialParticles(Folder folder) {
    this.folder = folder;
    states = new KeptStates(folder);
  }

  /** Stores the particles, unless a sound copy is there, and returns their digest. */
  public String add(Particles particles) {
    String digest = particles.digest();
    if (find(digest).isPresent()) {
      return digest;
    }
    folder.write(
        pathOf(digest),
        out -> {
          DataOutputStream numbers = new DataOutputStream(out);
          for (int i = 0; i < particles.count(); i++) {
            for (double value : ParticleFile.row(particles, i)) {
              numbers.writeDouble(value);
            }
          }
        });
    return digest;
  }

  /** Names added particles as a parent's state. Returns false if other particles have that name. */
  public boolean keep(Kept state) {
    Optional<Kept> held = states.find(state.moment());
    if (held.isEmpty()) {
      states.add(state);
    }
    return held.orElse(state).digest().equals(state.digest());
  }

  /** Whether a sound state of that moment is kept. */
  public boolean has(Moment moment) {
    return find(moment).isPresent();
  }

  /** Takes a state from another store, and returns whether that had a sound one that fits here. */
  public boolean copy(Moment moment, InitialParticles other) {
    Optional<Kept> state = other.states.find(moment);
    Optional<Particles> particles = state.flatMap(theirs -> other.find(theirs.digest()));
    particles.ifPresent(this::add);
    return particles.isPresent() && keep(state.orElseThrow());
  }

  /** Where the replay of a parent saves itself, apart from the checkpoints of the store's runs. */
  public Checkpoints replays() {
    return new Checkpoints(folder.sub(KeptStates.FOLDER));
  }

  /** Records the name of the file that some particles last came from, to label their runs. */
  public void name(String digest, String fileName) {
    if (!nameOf(digest).equals(Optional.of(fileName))) {
      folder.writeText(pathOfName(digest), fileName + "\n");
    }
  }

  public Optional<String> nameOf(String digest) {
    return folder.readText(pathOfName(digest)).flatMap(text -> text.lines().findFirst());
  }

  /** The particles of a run that starts from a file or from a parent. */
  public Particles startOf(Parameters run) {
    Moment moment = Moment.startOf(run).orElse(null);
    if (moment == null) {
      return read(run.initialDigest().orElseThrow());
    }
    return find(moment)
        .orElseThrow(
            () ->
                new StoreException(
                    "The state of %s is missing or damaged in %s. The sweep of its children restores it."
                        .formatted(moment, folder.locate(KeptStates.FOLDER))));
  }

  public Optional<Particles> find(Moment moment) {
    return states.find(moment).flatMap(kept -> find(kept.digest()));
  }

  Particles read(String digest) {
    return find(digest)
        .orElseThrow(
            () ->
                new StoreException(
                    folder.locate(pathOf(digest))
                        + " is missing or damaged. A sweep from that particle file restores it."));
  }

  /** Empty if the file is missing or damaged. */
  public Optional<Particles> find(String digest) {
    Optional<Folder.Entry> file = folder.entry(pathOf(digest));
    if (file.isEmpty()) {
      return Optional.empty();
    }
    double[] rows = new double[Math.toIntExact(file.get().bytes() / Double.BYTES)];
    try (DataInputStream in = new DataInputStream(folder.read(pathOf(digest)))) {
      for (int i = 0; i < rows.length; i++) {
        rows[i] = in.readDouble();
      }
      return Optional.of(Particles.of(rows)).filter(found -> found.digest().equals(digest));
    } catch (IOException | IllegalArgumentException damaged) {
      return Optional.empty();
    }
  }

  private static String pathOfName(String digest) {
    return KeptStates.FOLDER + "/" + digest + ".name";
  }

  static String pathOf(String digest) {
    return KeptStates.FOLDER + "/" + digest + ".f64";
  }
}
