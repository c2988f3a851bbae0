package org.topoflock.internal.opencl;

import java.util.LinkedHashSet;
import java.util.Set;
import org.topoflock.internal.engine.DeviceFailedException;

/**
 * The one buffer that holds all of a device's runs. A run that joins is put after the others. When
 * the buffer is used up, those that are still there move to a new one, which closes the gaps.
 */
final class Arena {
  private final Launcher launcher;
  private final long capacity;
  private final Set<RunOnDevice> residents = new LinkedHashSet<>();
  private long buffer;
  private long size;
  private long end;

  Arena(Launcher launcher, long capacity) {
    this.launcher = launcher;
    this.capacity = capacity;
  }

  long buffer() {
    return buffer;
  }

  /**
   * Finds room for a run, unless it has some.
   *
   * @throws DeviceFailedException if there is none, which leaves the other runs as they were
   */
  void admit(RunOnDevice resident) {
    if (residents.contains(resident)) {
      return;
    }
    long words = resident.layout.words;
    if (end + words > size) {
      long needed = words + residents.stream().mapToLong(other -> other.layout.words).sum();
      if (needed > capacity) {
        throw launcher.failure(
            "find room for a run",
            "its runs would need %d MiB, and may take %d MiB"
                .formatted(needed >> 18, capacity >> 18));
      }
      moveTo(residents.isEmpty() ? needed : Math.min(capacity, 2 * needed));
    }
    resident.address = (int) end;
    end += words;
    residents.add(resident);
  }

  void remove(RunOnDevice resident) {
    residents.remove(resident);
    if (residents.isEmpty()) {
      release();
    }
  }

  void release() {
    if (size > 0) {
      launcher.release(buffer);
    }
    size = 0;
    end = 0;
  }

  private void moveTo(long words) {
    long fresh = launcher.allocate(words);
    try {
      long address = 0;
      for (RunOnDevice resident : residents) {
        launcher.copy(buffer, resident.address, fresh, address, resident.layout.words);
        address += resident.layout.words;
      }
    } catch (DeviceFailedException e) {
      launcher.release(fresh);
      throw e;
    }
    release();
    buffer = fresh;
    size = words;
    for (RunOnDevice resident : residents) {
      resident.address = (int) end;
      end += resident.layout.words;
    }
  }
}
