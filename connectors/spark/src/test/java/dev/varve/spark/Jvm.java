package dev.varve.spark;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** Command lines for other JVMs. */
final class Jvm {
  static final String CLASS_PATH = System.getProperty("java.class.path");

  private Jvm() {}

  /** Returns the class path that Spark itself has. */
  static String sparksJars() throws IOException {
    return Files.readString(JarTest.JAR.resolveSibling("spark-classpath"));
  }

  static ProcessBuilder command(String classPath, String... arguments) {
    List<String> line = new ArrayList<>();
    line.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    line.add("@" + Path.of(System.getProperty("basedir"), "src", "test", "jvm.options"));
    line.addAll(List.of("-XX:+UseSerialGC", "-XX:TieredStopAtLevel=1", "-cp", classPath));
    line.addAll(List.of(arguments));
    return new ProcessBuilder(line).redirectErrorStream(true);
  }

  /** Runs the command {@code varve}, which must succeed. */
  static void varve(String... arguments) throws IOException, InterruptedException {
    ProcessBuilder command = command(CLASS_PATH, "dev.varve.cli.Main");
    command.command().addAll(List.of(arguments));
    succeed(command);
  }

  static void succeed(ProcessBuilder command) throws IOException, InterruptedException {
    Process process = command.start();
    String output = new String(process.getInputStream().readAllBytes(), UTF_8);
    assertThat(process.waitFor()).as(output).isZero();
  }
}
