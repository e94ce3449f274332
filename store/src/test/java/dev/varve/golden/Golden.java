package dev.varve.golden;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipInputStream;
import java.util.zip.ZipOutputStream;

/**
 * The stores that format 1 is held to. Each has a directory with the store as {@code store.zip},
 * its content as {@code current.tsv}, and that of each named snapshot as {@code at-NAME.tsv}.
 */
enum Golden {
  /** Closed, with integer keys, lists of three chunk sizes, an upper run, a spill and arenas. */
  DIRECTED,
  /** Closed, undirected and weighted, with string keys and a snapshot in each order. */
  UNDIRECTED,
  /** Never closed: weighted, with data in every tier and commits in a log that has wrapped. */
  UNCLEAN,
  /** Never closed: undirected, on emulated persistent memory, whose write unit is smaller. */
  PMEM,
  /** Never closed, and never checkpointed: all that it has is in the log. */
  LOG_ONLY,
  /** Closed, after so many vertices were removed and named again that every key file has pages. */
  RETIRED,
  /** Closed, with two PMEM directories, one for each direction, and two chunk directories. */
  SPREAD;

  static final String STORE = "store";
  static final String ARCHIVE = "store.zip";
  static final String CURRENT = "current.tsv";
  static final List<String> PMEM_DIRS = List.of("pmem0", "pmem1");
  static final List<String> CHUNK_DIRS = List.of("ssd0", "ssd1");

  private static final Path ALL =
      Path.of(System.getProperty("varve.root", ".."), "store/src/test/golden/format-1");

  Path home() {
    return ALL.resolve(name().toLowerCase(Locale.ROOT).replace('_', '-'));
  }

  Content current() throws IOException {
    return Content.parse(Files.readAllLines(home().resolve(CURRENT)));
  }

  Map<String, Content> snapshots() throws IOException {
    Map<String, Content> snapshots = new TreeMap<>();
    for (Path file : files(home())) {
      String name = file.getFileName().toString();
      if (name.startsWith("at-")) {
        snapshots.put(name.replaceAll("^at-|\\.tsv$", ""), Content.parse(Files.readAllLines(file)));
      }
    }
    return snapshots;
  }

  /** Unpacks the archive into {@code directory}, and returns the store. */
  Path unpack(Path directory) throws IOException {
    try (var zip = new ZipInputStream(Files.newInputStream(home().resolve(ARCHIVE)))) {
      for (ZipEntry entry = zip.getNextEntry(); entry != null; entry = zip.getNextEntry()) {
        Path file = directory.resolve(entry.getName());
        Files.createDirectories(file.getParent());
        Files.copy(zip, file);
      }
    }
    return directory.resolve(STORE);
  }

  static void pack(Path directory, Path archive) throws IOException {
    try (var zip =
        new ZipOutputStream(Files.newOutputStream(archive, StandardOpenOption.CREATE_NEW))) {
      for (Path file : files(directory)) {
        zip.putNextEntry(new ZipEntry(directory.relativize(file).toString()));
        Files.copy(file, zip);
      }
    }
  }

  static List<Path> files(Path directory) throws IOException {
    try (Stream<Path> all = Files.walk(directory)) {
      return all.filter(Files::isRegularFile).sorted().toList();
    }
  }
}
