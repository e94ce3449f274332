package dev.varve.platform.memory;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** How much memory the process could use. The management beans know too, but take long to load. */
public final class MemoryLimit {

  private MemoryLimit() {}

  /** Returns the least of the machine's memory and the limits of the process's control groups. */
  public static long bytes() {
    return read(Path.of("/"));
  }

  /**
   * Reads {@code proc} and {@code sys} under {@code root}. Without them it is twice the heap's
   * limit.
   */
  static long read(Path root) {
    long total = firstNumber(root.resolve("proc/meminfo"));
    long least = total < Long.MAX_VALUE ? total * 1024 : 2 * Runtime.getRuntime().maxMemory();
    List<String> mounts = lines(root.resolve("proc/self/mountinfo"));
    for (String line : lines(root.resolve("proc/self/cgroup"))) {
      // The hierarchy, its controllers, and the group. Version 2 names no controllers.
      String[] fields = line.split(":", 3);
      if (fields.length == 3 && (fields[1].isEmpty() || hasMemory(fields[1]))) {
        least = Math.min(least, leastOnPath(root, mounts, fields[1].isEmpty(), Path.of(fields[2])));
      }
    }
    return least;
  }

  /**
   * Goes from a group up to where its hierarchy is mounted, which in a container is below the top.
   */
  private static long leastOnPath(Path root, List<String> mounts, boolean unified, Path group) {
    long least = Long.MAX_VALUE;
    for (String line : mounts) {
      List<String> fields = List.of(line.split(" ", -1));
      int type = fields.indexOf("-") + 1;
      if (type < 5
          || type == fields.size()
          || !fields.get(type).equals(unified ? "cgroup2" : "cgroup")
          || !(unified || hasMemory(fields.getLast()))) {
        continue;
      }
      Path mounted = Path.of(fields.get(3));
      Path top = root.resolve(fields.get(4).substring(1));
      Path own =
          group.startsWith(mounted) ? top.resolve(mounted.relativize(group)).normalize() : top;
      for (Path at = own.startsWith(top) ? own : top;
          at != null && at.startsWith(top);
          at = at.getParent()) {
        least =
            Math.min(
                least, firstNumber(at.resolve(unified ? "memory.max" : "memory.limit_in_bytes")));
      }
    }
    return least;
  }

  private static boolean hasMemory(String controllers) {
    return List.of(controllers.split(",", -1)).contains("memory");
  }

  /** Returns the number in a file's first line; the largest long if there is none, as in "max". */
  private static long firstNumber(Path file) {
    StringBuilder digits = new StringBuilder();
    lines(file).stream()
        .limit(1)
        .flatMapToInt(String::chars)
        .filter(Character::isDigit)
        .forEach(digits::appendCodePoint);
    try {
      return Long.parseLong(digits.toString());
    } catch (NumberFormatException e) {
      return Long.MAX_VALUE;
    }
  }

  private static List<String> lines(Path file) {
    try {
      return Files.readAllLines(file);
    } catch (IOException e) {
      return List.of();
    }
  }
}
