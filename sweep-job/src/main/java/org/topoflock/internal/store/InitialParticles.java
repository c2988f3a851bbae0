package org.topoflock.internal.store;

import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.util.Optional;
import org.topoflock.internal.design.ParticleFile;
import org.topoflock.internal.store.files.Folder;
import org.topoflock.internal.store.files.StoreException;
import org.topoflock.model.Particles;

/**
 * The particles that runs start from, in {@code initial/} under their digest. This is how they
 * reach executors, and how a run can be replayed once the user's file has gone.
 */
public final class InitialParticles {
  private final Folder folder;

  InitialParticles(Folder folder) {
    this.folder = folder;
  }

  /** Stores the particles, unless a sound copy is there. */
  public void add(Particles particles) {
    String digest = particles.digest();
    if (find(digest).isPresent()) {
      return;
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

  public Particles read(String digest) {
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
    return "initial/" + digest + ".name";
  }

  static String pathOf(String digest) {
    return "initial/" + digest + ".f64";
  }
}
