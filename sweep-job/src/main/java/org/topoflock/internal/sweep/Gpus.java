package org.topoflock.internal.sweep;

import java.util.stream.Collectors;
import org.topoflock.internal.spark.gpus.Grant;
import org.topoflock.internal.sweep.executor.GpuAddresses;

/**
 * The program behind {@code discover-gpus.sh}. Do not rename it: users' copies of that script name
 * this class.
 */
public final class Gpus {
  private Gpus() {}

  /** Prints this machine's GPUs as Spark expects of a discovery script. */
  public static void main(String[] none) {
    String addresses =
        GpuAddresses.ofThisMachine().stream()
            .map(address -> '"' + address + '"')
            .collect(Collectors.joining(", "));
    System.out.println(
        "{\"name\": \"" + Grant.RESOURCE + "\", \"addresses\": [" + addresses + "]}");
  }
}
