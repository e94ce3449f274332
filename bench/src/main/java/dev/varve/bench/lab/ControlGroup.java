package dev.varve.bench.lab;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.Optional;

/**
 * A control group under this process's own, which holds a trial to some memory or to a rate of
 * reading. It takes the right to create one.
 */
public record ControlGroup(Path directory) implements AutoCloseable {
  private static final Path ROOT = Path.of("/sys/fs/cgroup");

  /** Limits the memory, with the page cache. */
  public static Optional<ControlGroup> ofMemory(long bytes) {
    return create("memory", "memory.limit_in_bytes", Long.toString(bytes))
        .or(() -> create("", "memory.max", Long.toString(bytes)));
  }

  /** Makes a process start inside the group. */
  public ProcessBuilder around(ProcessBuilder builder) {
    builder
        .command()
        .addAll(
            0,
            List.of(
                "sh",
                "-c",
                "echo $$ > \"$0\" && exec \"$@\"",
                directory.resolve("cgroup.procs").toString()));
    return builder;
  }

  @Override
  public void close() throws IOException {
    Files.delete(directory);
  }

  /** Version 2 has one hierarchy, whose controller has no name. */
  private static Optional<ControlGroup> create(String controller, String setting, String value) {
    try {
      String own =
          Files.readAllLines(Path.of("/proc/self/cgroup")).stream()
              .map(line -> line.split(":", 3))
              .filter(fields -> fields[1].equals(controller))
              .map(fields -> fields[2])
              .findFirst()
              .orElseThrow(IOException::new);
      Path parent = Path.of(ROOT.resolve(controller) + own);
      if (!Files.exists(parent.resolve("cgroup.procs"))) {
        return Optional.empty();
      }
      Path directory =
          Files.createDirectory(parent.resolve("varve-bench-" + ProcessHandle.current().pid()));
      try {
        Files.writeString(directory.resolve(setting), value, StandardOpenOption.WRITE);
        return Optional.of(new ControlGroup(directory));
      } catch (IOException e) {
        Files.delete(directory);
        throw e;
      }
    } catch (IOException notAllowed) {
      return Optional.empty();
    }
  }
}
