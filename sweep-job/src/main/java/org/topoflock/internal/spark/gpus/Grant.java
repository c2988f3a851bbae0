package org.topoflock.internal.spark.gpus;

import java.io.Serializable;
import java.util.List;
import java.util.Map;
import org.apache.spark.SparkEnv;
import org.apache.spark.api.plugin.PluginContext;
import org.apache.spark.resource.ResourceInformation;

/**
 * The GPUs that a scheduler has given one executor.
 *
 * @param node the machine's name, or empty for embedded Spark outside a Slurm job
 * @param count zero if no scheduler has said, and the executor may use whatever it sees
 * @param addresses Spark's, if it schedules GPUs. Where nothing isolates an executor, these are all
 *     of the node's, and so more than the count.
 */
public record Grant(String executor, String node, int count, List<String> addresses)
    implements Serializable {
  public static final String RESOURCE = "gpu";

  static Grant of(PluginContext spark, Map<String, String> environment) {
    boolean embedded = spark.conf().get("spark.master").startsWith("local");
    // The context's own hostname() throws on an executor.
    String host = embedded ? "" : SparkEnv.get().blockManager().blockManagerId().host();
    String node = environment.getOrDefault("SLURMD_NODENAME", host);
    ResourceInformation gpus = spark.resources().get(RESOURCE);
    if (gpus == null) {
      int count = Integer.parseInt(environment.getOrDefault("SLURM_GPUS_ON_NODE", "0"));
      return new Grant(spark.executorID(), node, count, List.of());
    }
    List<String> addresses = List.of(gpus.addresses());
    int count = spark.conf().getInt("spark.executor.resource.gpu.amount", addresses.size());
    return new Grant(spark.executorID(), node, count, addresses);
  }

  public boolean isSparks() {
    return !addresses.isEmpty();
  }
}
