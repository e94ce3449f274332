package dev.varve.platform.memory;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** How much memory the process could use. The management beans know too, but take long to load. */
public final class PhysicalMemory {
  private static final List<String> CONTAINER_LIMITS =
      List.of("/sys/fs/cgroup/memory.max", "/sys/fs/cgroup/memory/memory.limit_in_bytes");

  private PhysicalMemory() {}

  /** Returns the machine's memory or the container's limit, or else twice the heap's limit. */
  public static long bytes() {
    long total = firstNumber("/proc/meminfo");
    long bytes = total > 0 ? total * 1024 : 2 * Runtime.getRuntime().maxMemory();
    for (String file : CONTAINER_LIMITS) {
      long limit = firstNumber(file);
      bytes = limit > 0 ? Math.min(bytes, limit) : bytes;
    }
    return bytes;
  }

  private static long firstNumber(String file) {
    try {
      String line = Files.readString(Path.of(file)).lines().findFirst().orElse("");
      StringBuilder digits = new StringBuilder();
      line.chars().filter(Character::isDigit).forEach(digits::appendCodePoint);
      return Long.parseLong(digits.toString());
    } catch (IOException | NumberFormatException e) {
      return 0;
    }
  }
}
