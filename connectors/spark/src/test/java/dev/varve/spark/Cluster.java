package dev.varve.spark;

import static dev.varve.spark.Sessions.LOOPBACK;

import java.io.File;
import java.io.IOException;
import java.net.ConnectException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * A standalone master and its workers, each a process on loopback. Their Spark home has only
 * Spark's own jars.
 */
final class Cluster implements AutoCloseable {
  private final Path home;
  private final int port;
  private final List<Process> processes = new ArrayList<>();

  Cluster(Path home) throws IOException {
    this.home = home;
    Path jars = Files.createDirectories(home.resolve("jars"));
    List<Path> entries =
        Pattern.compile(File.pathSeparator).splitAsStream(Jvm.sparksJars()).map(Path::of).toList();
    for (Path entry : entries) {
      Files.createSymbolicLink(
          jars.resolve(entries.indexOf(entry) + "-" + entry.getFileName()), entry);
    }
    try (ServerSocket free = new ServerSocket(0, 1, InetAddress.ofLiteral(LOOPBACK))) {
      port = free.getLocalPort();
    }
  }

  String url() {
    return "spark://" + LOOPBACK + ":" + port;
  }

  void start(int workers) throws IOException, InterruptedException {
    launch("master", "org.apache.spark.deploy.master.Master", "--port", "" + port);
    awaitMaster();
    for (int i = 0; i < workers; i++) {
      String name = "worker" + i;
      launch(
          name,
          "org.apache.spark.deploy.worker.Worker",
          "--cores",
          "1",
          "--memory",
          "1g",
          "--work-dir",
          home.resolve(name).toString(),
          url());
    }
  }

  @Override
  public void close() {
    for (Process process : processes) {
      List<ProcessHandle> executors = process.descendants().toList();
      process.destroyForcibly().onExit().join();
      executors.forEach(ProcessHandle::destroyForcibly);
    }
  }

  /** A master's and a worker's page cannot be switched off, so they get any port on loopback. */
  private void launch(String name, String mainClass, String... arguments) throws IOException {
    ProcessBuilder daemon =
        Jvm.command(
            home.resolve("jars") + File.separator + "*",
            "-Xmx256m",
            "-Dspark.master.rest.enabled=false",
            mainClass);
    Stream.concat(Stream.of("--host", LOOPBACK, "--webui-port", "0"), Stream.of(arguments))
        .forEach(daemon.command()::add);
    daemon
        .environment()
        .putAll(
            Map.of(
                "JAVA_HOME",
                System.getProperty("java.home"),
                "SPARK_HOME",
                home.toString(),
                "SPARK_SCALA_VERSION",
                "2.13",
                "SPARK_LOCAL_IP",
                LOOPBACK,
                "SPARK_LOCAL_HOSTNAME",
                LOOPBACK,
                "SPARK_LOCAL_DIRS",
                home.resolve("local").toString()));
    processes.add(daemon.redirectOutput(home.resolve(name + ".out").toFile()).start());
  }

  private void awaitMaster() throws IOException, InterruptedException {
    while (true) {
      try {
        new Socket(InetAddress.ofLiteral(LOOPBACK), port).close();
        return;
      } catch (ConnectException e) {
        if (!processes.getFirst().isAlive()) {
          throw new IOException(Files.readString(home.resolve("master.out")), e);
        }
        Thread.sleep(100);
      }
    }
  }
}
