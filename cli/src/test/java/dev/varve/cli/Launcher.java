package dev.varve.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.nio.file.StandardCopyOption.COPY_ATTRIBUTES;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.jar.Attributes;
import java.util.jar.JarOutputStream;
import java.util.jar.Manifest;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The real launcher in the layout of a release, whose one jar points at the classes under test. */
record Launcher(Path script) {
  static Launcher install(Path home) throws IOException {
    Path bin = Files.createDirectories(home.resolve("bin"));
    for (String name : new String[] {"varve", "jdk.sh", "cache.sh"}) {
      Files.copy(Cli.ROOT.resolve("bin").resolve(name), bin.resolve(name), COPY_ATTRIBUTES);
    }
    Manifest manifest = new Manifest();
    manifest.getMainAttributes().put(Attributes.Name.MANIFEST_VERSION, "1.0");
    manifest
        .getMainAttributes()
        .put(
            Attributes.Name.CLASS_PATH,
            Stream.of(System.getProperty("java.class.path").split(File.pathSeparator, -1))
                .map(entry -> Path.of(entry).toUri().toString())
                .collect(Collectors.joining(" ")));
    Path jar = Files.createDirectories(home.resolve("lib")).resolve("varve-cli.jar");
    new JarOutputStream(Files.newOutputStream(jar), manifest).close();
    return new Launcher(bin.resolve("varve"));
  }

  /** Returns the command for a JVM that has the classes under test, and none of the launcher. */
  static ProcessBuilder java(Object... args) {
    return new ProcessBuilder(
        Cli.words(
            Path.of(System.getProperty("java.home"), "bin", "java"),
            List.of(
                "--enable-native-access=ALL-UNNAMED",
                "-XX:+UseSerialGC",
                "-XX:TieredStopAtLevel=1"),
            List.of("-cp", System.getProperty("java.class.path")),
            Cli.words(args)));
  }

  ProcessBuilder command(Object... args) {
    ProcessBuilder builder = new ProcessBuilder(Cli.words(script, Cli.words(args)));
    builder.environment().put("JAVA_HOME", System.getProperty("java.home"));
    return builder;
  }

  Cli.Outcome run(Object... args) throws IOException, InterruptedException {
    return finish(command(args));
  }

  /** Runs a process with no input to its end. */
  static Cli.Outcome finish(ProcessBuilder builder) throws IOException, InterruptedException {
    Path errors = Files.createTempFile("varve-", ".err");
    try {
      Process process = builder.redirectError(errors.toFile()).start();
      process.getOutputStream().close();
      String out = new String(process.getInputStream().readAllBytes(), UTF_8);
      return new Cli.Outcome(process.waitFor(), out, Files.readString(errors));
    } finally {
      Files.delete(errors);
    }
  }
}
