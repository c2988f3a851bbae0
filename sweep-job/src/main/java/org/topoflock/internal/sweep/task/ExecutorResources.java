package org.topoflock.internal.sweep.task;

import java.util.EnumMap;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import org.apache.hadoop.util.ShutdownHookManager;
import org.apache.spark.SparkEnv;
import org.apache.spark.TaskContext;
import org.apache.spark.resource.ResourceInformation;
import org.topoflock.simulation.Device;
import org.topoflock.simulation.EngineKind;

/** What the JVM of an executor, or of embedded Spark, has to offer its tasks. */
public final class ExecutorResources {
  /** High enough to run before the hooks that stop Spark and close Hadoop's file systems. */
  public static final int SHUTDOWN_PRIORITY = 100;

  private static final long SAVING_SECONDS = 60;

  static final RunAdmission ADMISSION = new RunAdmission(Heap.forRuns(), System::nanoTime);

  private static final Map<EngineKind, Device> UNASSIGNED = new EnumMap<>(EngineKind.class);

  static {
    // Ctrl-C, a scheduler's SIGTERM and the loss of the driver all end in this hook.
    ShutdownHookManager.get()
        .addShutdownHook(ADMISSION::close, SHUTDOWN_PRIORITY, SAVING_SECONDS, TimeUnit.SECONDS);
  }

  private ExecutorResources() {}

  /** Whether Spark assigned this task a GPU, and so controls which tasks share it. */
  public static boolean assignsGpu(TaskContext task) {
    return task.resourcesJMap().containsKey(GpuAddresses.RESOURCE);
  }

  static synchronized Device deviceOf(TaskContext task, EngineKind engine) {
    ResourceInformation gpu = task.resourcesJMap().get(GpuAddresses.RESOURCE);
    if (gpu == null || engine == EngineKind.SIMD || engine == EngineKind.REFERENCE) {
      return UNASSIGNED.computeIfAbsent(engine, Device::choose);
    }
    return GpuAddresses.at(gpu.addresses()[0], engine);
  }

  /**
   * The cores that this JVM may use. Without {@code spark.executor.cores} it counts only the task
   * slots seen so far, since the machine may be shared.
   */
  static int cores(TaskContext task) {
    int declared = SparkEnv.get().conf().getInt("spark.executor.cores", 0);
    int granted = declared > 0 ? declared : ADMISSION.mostTasks() * task.cpus();
    return Math.min(granted, Runtime.getRuntime().availableProcessors());
  }
}
