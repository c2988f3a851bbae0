package org.topoflock.internal.spark.gpus;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.apache.spark.SparkConf;
import org.apache.spark.api.plugin.DriverPlugin;
import org.apache.spark.api.plugin.ExecutorPlugin;
import org.apache.spark.api.plugin.PluginContext;
import org.apache.spark.api.plugin.SparkPlugin;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/**
 * Gives GPUs to executors and not to tasks. Spark would pack tasks onto the first GPU with room,
 * and only a plug-in is told of all that an executor holds. It also carries accounts to the {@link
 * Ledger}.
 */
public final class GpuPlugin implements SparkPlugin {
  private static final String PLUGINS = "spark.plugins";

  private static volatile @Nullable Ledger ledger;
  private static volatile @Nullable PluginContext executor;

  public static void configure(SparkConf conf) {
    String others = conf.get(PLUGINS, "");
    conf.set(PLUGINS, (others.isEmpty() ? "" : others + ",") + GpuPlugin.class.getName())
        // A task's share could only keep tasks off the cores.
        .remove("spark.task.resource.gpu.amount");
  }

  /** On the driver. */
  public static Ledger ledger() {
    return Objects.requireNonNull(ledger, "Spark has not started");
  }

  /** On an executor. */
  public static Grant grant() {
    return Grant.of(executor(), System.getenv());
  }

  /** On an executor. Returns its share of the devices in reach, unless the driver is silent. */
  public static Optional<List<String>> report(Account account) {
    try {
      return Optional.of(List.of((String[]) executor().ask(account)));
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    } catch (Exception e) {
      LoggerFactory.getLogger(GpuPlugin.class).info("The driver did not answer", e);
    }
    return Optional.empty();
  }

  @Override
  public DriverPlugin driverPlugin() {
    Ledger fresh = new Ledger();
    ledger = fresh;
    return fresh;
  }

  @Override
  public ExecutorPlugin executorPlugin() {
    return new ExecutorPlugin() {
      @Override
      public void init(PluginContext context, Map<String, String> settings) {
        executor = context;
        report(new Account("", grant(), List.of(), List.of()));
      }
    };
  }

  private static PluginContext executor() {
    return Objects.requireNonNull(executor, "This is no executor");
  }
}
