package org.topoflock.internal.spark.gpus;

import java.io.Serializable;
import java.util.List;

/**
 * What an executor tells the driver of its devices in one sweep.
 *
 * @param sweepId empty when the executor has only just started
 * @param inReach the ids of the OpenCL devices that it could use, of which it is dealt a share
 */
public record Account(String sweepId, Grant grant, List<String> inReach, List<Work> work)
    implements Serializable {

  /**
   * What the cores or one OpenCL device have done.
   *
   * @param id the same for all the executors of a node that see the device
   * @param number as {@code topoflock devices} gives it there, or -1 if OpenCL has not shown it
   * @param name of its kind
   * @param cores how many, or zero for an OpenCL device
   * @param whyIdle why it has made no jump, if so, in words that can follow "because"
   */
  public record Work(
      String id, int number, String name, boolean isGpu, int cores, double jumps, String whyIdle)
      implements Serializable {

    /** A GPU that is known only from the count of a grant. */
    public static Work ofUnseen(String id, String whyIdle) {
      return new Work(id, -1, "", true, 0, 0, whyIdle);
    }
  }
}
