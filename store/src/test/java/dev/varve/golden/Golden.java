package dev.varve.golden;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Instant;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipInputStream;
import java.util.zip.ZipOutputStream;

/**
 * The stores that each format is held to. Each has a directory with the store as {@code store.zip},
 * its content as {@code current.tsv}, and that of each named snapshot as {@code at-NAME.tsv}.
 */
enum Golden {
  /** Closed, with integer keys, lists of three chunk sizes, an upper run, a spill and arenas. */
  DIRECTED(1),
  /** Closed, undirected and weighted, with string keys and a snapshot in each order. */
  UNDIRECTED(1),
  /** Never closed: weighted, with data in every tier and commits in a log that has wrapped. */
  UNCLEAN(1),
  /** Never closed: undirected, on emulated persistent memory, whose write unit is smaller. */
  PMEM(1),
  /** Never closed, and never checkpointed: all that it has is in the log. */
  LOG_ONLY(1),
  /** Closed, after so many vertices were removed and named again that every key file has pages. */
  RETIRED(1),
  /** Closed, with two PMEM directories, one for each direction, and two chunk directories. */
  SPREAD(1),

  /** The backup of a store with data in every tier. */
  BACKUP(1),

  /** See {@link HubsTest}. */
  HUBS(1),

  /** Never closed, with weights that are sums, of repeats in every tier. */
  SUMMED(2),

  /** Never closed, with a window whose first step has expired, and whose second will next. */
  WINDOW(2),

  /** Closed, in its second epoch, with a snapshot of the first. */
  RECLAIMED(2),

  /** Never closed, weighted, and compressed, with a group that is wide. */
  COMPRESSED(2),
  /** See {@link StepsRecipe}, as for the rest. Never closed, unweighted, with a window. */
  STEPS_PLAIN(2),
  /** Never closed, with all time, and in one epoch. */
  STEPS_LAST(2),
  /** Never closed, undirected, with a window. */
  STEPS_SUM(2),
  /** Closed, with a window, and no commit after its newest snapshot. */
  STEPS_MIN(2),
  /** Closed, undirected, with all time. */
  STEPS_MAX(2),
  /** Never closed, with a window. */
  STEPS_COUNT(2),

  /** Never closed, weighted and without time, with data in every tier. */
  TIMELESS(3),

  /** See {@link EventsRecipe}, as for the next. Never closed, with sums and a window. */
  EVENTS_WINDOW(3),

  /** Closed, undirected and unweighted, with all time. */
  EVENTS_ALL(3);

  /** The clock of a store that keeps time. */
  static final Instant NOW = Instant.parse("2026-01-05T12:00:00Z");

  static final String STORE = "store";
  static final String ARCHIVE = "store.zip";
  static final String CURRENT = "current.tsv";
  static final List<String> PMEM_DIRS = List.of("pmem0", "pmem1");
  static final List<String> CHUNK_DIRS = List.of("ssd0", "ssd1");

  private static final Path ALL =
      Path.of(System.getProperty("varve.root", ".."), "store/src/test/golden");

  final int format;

  Golden(int format) {
    this.format = format;
  }

  Path home() {
    return ALL.resolve("format-" + format)
        .resolve(name().toLowerCase(Locale.ROOT).replace('_', '-'));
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
