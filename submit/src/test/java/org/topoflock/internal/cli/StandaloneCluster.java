package org.topoflock.internal.cli;

import static org.topoflock.internal.cli.Child.SUBMIT;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** A real master and its workers, on loopback. */
final class StandaloneCluster implements AutoCloseable {
  static final String DISCOVERY =
      "spark.worker.resource.gpu.discoveryScript " + SUBMIT + "/cluster/discover-gpus.sh";

  final String master;

  private final Path folder;
  private final Map<String, String> environment;
  private final List<Child> daemons = new ArrayList<>();

  StandaloneCluster(Path folder, Map<String, String> environment) throws IOException {
    this.folder = folder;
    this.environment = environment;
    int port;
    try (ServerSocket free = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      port = free.getLocalPort();
    }
    master = "spark://127.0.0.1:" + port;
    start("master.Master", "--port", port);
  }

  /**
   * @param source the setting that says where the worker finds its GPUs
   */
  void addWorker(int cores, int gpus, String source) throws IOException {
    String name = "worker-" + daemons.size();
    Path settings =
        Files.writeString(
            folder.resolve(name + ".properties"),
            "spark.worker.resource.gpu.amount " + gpus + "\n" + source);
    start(
        "worker.Worker",
        "-c",
        cores,
        "-m",
        cores + "g",
        "-d",
        folder.resolve(name),
        "--properties-file",
        settings,
        master);
  }

  void awaitWorkers() throws InterruptedException {
    Child head = daemons.get(0);
    head.await(
        () -> Child.read(head.err()).split("Registering worker", -1).length == daemons.size());
  }

  /** Looked up among the workers' children, so that no other process can be meant. */
  ProcessHandle executor(long pid) {
    return daemons.stream()
        .flatMap(daemon -> daemon.process().descendants())
        .filter(process -> process.pid() == pid)
        .findFirst()
        .orElseThrow();
  }

  @Override
  public void close() {
    daemons.forEach(Child::close);
  }

  private void start(String name, Object... arguments) throws IOException {
    Stream<Object> common =
        Stream.of(
            SUBMIT.resolve("cluster/spark-class.sh"),
            "org.apache.spark.deploy." + name,
            "--host",
            "127.0.0.1",
            "--webui-port",
            0);
    daemons.add(
        Child.start(folder, environment, Stream.concat(common, Stream.of(arguments)).toArray()));
  }
}
