package dev.varve.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/**
 * A local Maven repository with a {@code dev/varve} of its own. All else links to the user's, so
 * nothing is fetched twice, and nothing of Varve is installed there or taken from there.
 */
final class ScratchRepository implements AutoCloseable {
  private final Path root;
  private final List<Path> links = new ArrayList<>();

  ScratchRepository(Path root) throws IOException {
    this.root = root;
    String usual = System.getProperty("user.home") + "/.m2/repository";
    Path shared = Path.of(System.getProperty("localRepository", usual));
    link(shared, root, "dev");
    link(shared.resolve("dev"), root.resolve("dev"), "varve");
  }

  String option() {
    return "-Dmaven.repo.local=" + root;
  }

  Path varve() {
    return root.resolve("dev/varve");
  }

  private void link(Path shared, Path own, String except) throws IOException {
    Files.createDirectories(own);
    try (Stream<Path> groups = Files.isDirectory(shared) ? Files.list(shared) : Stream.empty()) {
      for (Path group : groups.filter(each -> !each.endsWith(except)).toList()) {
        links.add(Files.createSymbolicLink(own.resolve(group.getFileName()), group));
      }
    }
  }

  /** Removes the links, so that no cleaning up can follow them. */
  @Override
  public void close() throws IOException {
    for (Path link : links) {
      Files.delete(link);
    }
  }
}
