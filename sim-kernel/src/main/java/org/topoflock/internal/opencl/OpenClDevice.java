package org.topoflock.internal.opencl;

import org.topoflock.model.Parameters;

/**
 * What a driver says of one of its devices.
 *
 * @param name with its platform's in brackets
 * @param uuid 32 hexadecimal digits, or empty if the driver gives none
 * @param pciAddress empty if the driver gives none
 */
public record OpenClDevice(
    long platformId,
    long id,
    String name,
    String driverVersion,
    Kind kind,
    int vendorId,
    String uuid,
    String pciAddress,
    int computeUnits,
    long memoryBytes,
    long largestBufferBytes) {

  /** A simulator claims to be of every kind at once, and counts as {@link #OTHER}. */
  public enum Kind {
    GPU,
    CPU,
    OTHER
  }

  /** The work items that a GPU's compute unit holds at once, on NVIDIA's and AMD's large cards. */
  private static final int WORK_ITEMS_A_UNIT = 2048;

  /** Each run of a batch has a thread, open files and checkpoints of its own on the host. */
  private static final int MOST_RUNS = 256;

  /** The kernel's addresses are ints, which may overshoot an array by a work group. */
  private static final long MOST_WORDS = Integer.MAX_VALUE - (1 << 16);

  /** How many runs like this one fill the device or its memory. Zero if even one is too large. */
  public int runsAtOnce(Parameters run) {
    Tuning tuning = tuningFor(run);
    long held =
        (long) computeUnits * (kind == Kind.CPU ? DeviceMemory.GROUP_SIZE : WORK_ITEMS_A_UNIT);
    long each = (long) RunLayout.mostJumpers(run) * tuning.lanes();
    long filling = Math.min(MOST_RUNS, (held + each - 1) / each);
    return (int) Math.min(filling, capacityWords() / new RunLayout(run, 0, tuning).words);
  }

  /** What tells it from the machine's other devices in any process, or empty if nothing does. */
  public String identity() {
    return uuid + pciAddress;
  }

  public Tuning tuningFor(Parameters run) {
    return Tuning.of(run, kind != Kind.CPU);
  }

  /**
   * What all the runs may take. It is under half, since a full {@link Arena} is copied to a new
   * one.
   */
  long capacityWords() {
    return Math.min(MOST_WORDS, Math.min(largestBufferBytes, memoryBytes / 20 * 9) / Integer.BYTES);
  }
}
