package dev.varve.spark;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** Command lines for other JVMs. */
final class Jvm {
  static final String CLASS_PATH = System.getProperty("java.class.path");

  private Jvm() {}

  static ProcessBuilder command(String classPath, String... arguments) {
    List<String> line = new ArrayList<>();
    line.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    line.add("@" + Path.of(System.getProperty("basedir"), "src", "test", "jvm.options"));
    line.addAll(List.of("-XX:+UseSerialGC", "-XX:TieredStopAtLevel=1", "-cp", classPath));
    line.addAll(List.of(arguments));
    return new ProcessBuilder(line).redirectErrorStream(true);
  }

  /** Returns the command {@code varve}. */
  static ProcessBuilder varve(String... arguments) {
    ProcessBuilder varve = command(CLASS_PATH, "dev.varve.cli.Main");
    varve.command().addAll(List.of(arguments));
    return varve;
  }
}
