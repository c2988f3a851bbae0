package org.topoflock.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.security.SecureRandom;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.BooleanSupplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.topoflock.testing.Tools;

/**
 * A Slurm of two nodes, each with two cores, 4,000 MB and three make-believe GPUs. Jobs of the
 * partition {@code urgent} pre-empt the others.
 */
final class Slurm implements AutoCloseable {
  private static final String SETTINGS =
      """
      ClusterName=test
      SlurmctldHost=localhost(127.0.0.1)
      SlurmUser=USER
      SlurmdUser=USER
      AuthInfo=socket=HERE/munge.socket
      StateSaveLocation=HERE/state
      SlurmdSpoolDir=HERE/spool-%n
      SlurmctldPidFile=HERE/slurmctld.pid
      SlurmdPidFile=HERE/slurmd-%n.pid
      MailProg=/bin/true
      ProctrackType=proctrack/pgid
      TaskPlugin=task/none
      SlurmdParameters=config_overrides
      SelectType=select/cons_tres
      SelectTypeParameters=CR_Core_Memory
      SchedulerParameters=sched_interval=1,batch_sched_delay=0
      PreemptType=preempt/partition_prio
      PreemptMode=REQUEUE
      GresTypes=gpu
      # For a machine that is busy.
      MessageTimeout=60
      KillWait=120
      NodeName=DEFAULT CPUs=2 RealMemory=4000 Gres=gpu:3
      NodeName=n1 NodeHostname=localhost NodeAddr=127.0.0.1 Port=17001
      NodeName=n2 NodeHostname=localhost NodeAddr=127.0.0.2 Port=17002
      PartitionName=usual Nodes=ALL Default=YES PriorityTier=1
      PartitionName=urgent Nodes=ALL PriorityTier=2 PreemptMode=OFF
      """;

  private final Path folder;
  private final List<Child> daemons = new ArrayList<>();

  Slurm(Path folder) throws IOException, InterruptedException {
    this.folder = folder;
    List.of("munged", "slurmctld", "slurmd", "sbatch").forEach(Tools::program);
    Files.createDirectory(scratch());
    Files.writeString(
        folder.resolve("slurm.conf"),
        SETTINGS.replace("USER", System.getProperty("user.name")).replace("HERE", "" + folder));
    for (int gpu = 0; gpu < 3; gpu++) {
      Files.createSymbolicLink(folder.resolve("gpu" + gpu), Path.of("/dev/null"));
    }
    Files.writeString(
        folder.resolve("gres.conf"),
        "Name=gpu File=" + folder + "/gpu[0-2] Flags=nvidia_gpu_env\n");
    byte[] secret = new byte[128];
    new SecureRandom().nextBytes(secret);
    Path key = Files.write(folder.resolve("munge.key"), secret);
    Files.setPosixFilePermissions(key, PosixFilePermissions.fromString("rw-------"));

    Path socket = folder.resolve("munge.socket");
    daemon(
            "munged",
            "--foreground",
            "--force",
            "--key-file=" + key,
            "--socket=" + socket,
            "--pid-file=" + folder.resolve("munge.pid"),
            "--seed-file=" + folder.resolve("munge.seed"))
        .await(() -> Files.exists(socket));
    Child controller = daemon("slurmctld", "-D");
    daemon("slurmd", "-D", "-N", "n1");
    daemon("slurmd", "-D", "-N", "n2");
    controller.await(() -> run("sinfo", "-h", "-p", "usual", "-o", "%D %t").equals("2 idle"));
  }

  /** The jobs' temporary folder. */
  Path scratch() {
    return folder.resolve("tmp");
  }

  Map<String, String> environment() {
    return Map.of(
        "SLURM_CONF", folder.resolve("slurm.conf").toString(),
        "TMPDIR", scratch().toString(),
        "SPARK_LOCAL_IP", "127.0.0.1");
  }

  /** Runs one of Slurm's commands, and returns its output. */
  String run(Object... command) {
    try {
      return Child.run(folder, environment(), command).output().strip();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    } catch (InterruptedException e) {
      throw new IllegalStateException(e);
    }
  }

  /** A job of this Slurm, and the file that has its output. */
  final class Job {
    final String id;
    private final Path log;

    Job(String id, Path log) {
      this.id = id;
      this.log = log;
    }

    String log() {
      return Files.exists(log) ? Child.read(log) : "";
    }

    String get(String field) {
      Matcher value =
          Pattern.compile("\\b" + field + "=(\\S*)").matcher(run("scontrol", "show", "job", id));
      assertThat(value.find()).as(field).isTrue();
      return value.group(1);
    }

    void update(String... settings) {
      for (String setting : settings) {
        run("scontrol", "update", "JobId=" + id, setting);
      }
    }

    /** Waits for something that should come about before the job ends. */
    void await(BooleanSupplier condition) throws InterruptedException {
      while (!condition.getAsBoolean()) {
        assertThat(hasEnded()).as(() -> "The job ended too soon:\n" + log()).isFalse();
        Thread.sleep(700);
      }
    }

    void awaitRequeue(int count) throws InterruptedException {
      await(() -> get("Restarts").equals("" + count) && get("JobState").equals("PENDING"));
    }

    /** Returns the state in which it ended. */
    String finish() throws InterruptedException {
      while (!hasEnded()) {
        Thread.sleep(700);
      }
      return get("JobState");
    }

    private boolean hasEnded() {
      return get("JobState").matches("COMPLETED|FAILED|CANCELLED|TIMEOUT|PREEMPTED|NODE_FAIL");
    }
  }

  @Override
  public void close() {
    daemons.forEach(Child::close);
  }

  private Child daemon(Object... command) throws IOException {
    Child daemon = Child.start(folder, environment(), command);
    daemons.add(daemon);
    return daemon;
  }
}
