package dev.varve.recovery;

import static java.util.Objects.requireNonNull;

import dev.varve.platform.Disk;
import it.unimi.dsi.fastutil.HashCommon;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.stream.Stream;

/**
 * Keeps a plain copy of a store from writing to the original's PMEM and chunk directories, which
 * its manifest still names.
 *
 * <p>Each such directory has two empty files that name its owner's root: one by inode and device,
 * which a move keeps, and one by inode and path, which a restart keeps. A writer that neither names
 * takes its files to directories of its own, and leaves the others as they are.
 */
public final class Ownership {
  private static final String PREFIX = "owner-";

  private final Home home;
  private final Disk disk;
  private final Disk.Identity root;

  /** The caller holds the store's lock. */
  public Ownership(Home home) {
    this.home = home;
    disk = home.disk();
    root = disk.identity(home.root());
  }

  /** Tells whether the store may change the files in all of its directories. */
  public boolean isProven() {
    return outside(home).allMatch(this::owns);
  }

  /** Marks the directories as this store's. */
  public void mark() {
    outside(home).forEach(this::mark);
  }

  /**
   * Gives the store new directories beside its present ones, with the files that a manifest names,
   * and returns the settings that lead there. After a crash, the next try takes the same ones.
   */
  public Settings separate(Manifest manifest) {
    Settings settings = home.settings();
    long id = HashCommon.murmurHash3(settings.storeId() ^ byPath()) >>> 1 | 1;
    Home own = new Home(disk, home.root(), settings.withStoreId(id));
    own.createDirectories();
    outside(own).forEach(this::mark);
    for (Path file : home.files(manifest.fileIds()::contains)) {
      Path directory = requireNonNull(file.getParent());
      if (!directory.equals(home.root())) {
        Path target =
            Home.ownDirectory(requireNonNull(directory.getParent()), own.settings())
                .resolve(file.getFileName());
        if (Home.isRun(file)) {
          disk.share(file, target);
        } else {
          disk.copy(file, target);
        }
      }
    }
    outside(own).forEach(disk::syncDirectory);
    return own.settings();
  }

  /** Returns the directories of a store that are not its root. */
  public static Stream<Path> outside(Home home) {
    return home.directories().stream().filter(directory -> !directory.equals(home.root()));
  }

  private boolean owns(Path directory) {
    List<String> marks = marksIn(directory);
    Disk.Identity found = disk.identity(directory);
    if (marks.isEmpty()) {
      // A store makes its lock file before its directories, and a copy's is made after them.
      return !disk.identity(Home.lockFile(home.root())).created().isAfter(found.created());
    }
    // If the marks were made for another directory, this is a copy of that, and nobody's yet.
    return !Collections.disjoint(marks, marksFor(found))
        || marks.stream().noneMatch(mark -> mark.startsWith(prefix(found)));
  }

  private void mark(Path directory) {
    List<String> present = marksIn(directory);
    List<String> wanted = marksFor(disk.identity(directory));
    wanted.stream()
        .filter(mark -> !present.contains(mark))
        .forEach(mark -> disk.create(directory.resolve(mark)).close());
    present.stream()
        .filter(mark -> !wanted.contains(mark))
        .forEach(mark -> disk.delete(directory.resolve(mark)));
  }

  private List<String> marksIn(Path directory) {
    return disk.list(directory).stream().filter(name -> name.startsWith(PREFIX)).toList();
  }

  private List<String> marksFor(Disk.Identity directory) {
    return List.of(
        prefix(directory) + Long.toHexString(root.inode()) + "-" + Long.toHexString(root.device()),
        prefix(directory) + Long.toHexString(byPath()));
  }

  private long byPath() {
    return HashCommon.murmurHash3(root.inode()) + root.path().toString().hashCode();
  }

  private static String prefix(Disk.Identity directory) {
    return PREFIX + Long.toHexString(directory.inode()) + "-";
  }
}
