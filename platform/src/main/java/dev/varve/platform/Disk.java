package dev.varve.platform;

import dev.varve.platform.memory.Block;
import dev.varve.platform.memory.Pages;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Optional;

/**
 * Files and directories. A change to a directory is durable only after {@link #syncDirectory}.
 *
 * <p>Lack of space is a {@link dev.varve.core.DiskFullException}, and any other failure a {@link
 * dev.varve.core.VarveException}. Interrupting a thread affects no call.
 */
public interface Disk {
  /** Creates an empty file. One of that name is unlinked first, so its readers keep their bytes. */
  DiskFile create(Path file);

  /** Opens a file that should exist: a missing one is a {@link dev.varve.core.DamageException}. */
  DiskFile open(Path file, boolean writable);

  boolean exists(Path path);

  boolean isDirectory(Path path);

  /** Tells whether two paths that exist lead to the same place. */
  default boolean isSameFile(Path first, Path second) {
    return first.toAbsolutePath().normalize().equals(second.toAbsolutePath().normalize());
  }

  /** Returns what tells a file or directory from a copy of it. */
  default Identity identity(Path path) {
    return new Identity(0, path.hashCode(), path, Instant.EPOCH);
  }

  /** Returns the names in a directory, sorted. */
  List<String> list(Path directory);

  /** Creates one directory, whose parent exists. */
  void createDirectory(Path directory);

  /** Replaces {@code to} atomically. */
  void rename(Path from, Path to);

  /**
   * Removes a file or an empty directory, if it exists. Whoever has a file open can still use it.
   */
  void delete(Path path);

  void syncDirectory(Path directory);

  /** Returns the free bytes of the file system that holds {@code directory}. */
  long freeBytes(Path directory);

  /**
   * Becomes the one writer that {@code lockFile} guards, after waiting for readers that hold it.
   *
   * @throws dev.varve.core.StoreLockedException if there is a writer already
   */
  Lock lockForWriting(Path lockFile);

  /** Keeps writers from starting, or returns nothing if one is running. It writes nothing. */
  Optional<Lock> lockForReading(Path lockFile);

  /** Returns how many bytes have been written to files through this disk. */
  long bytesWritten();

  /** Returns memory that a file without a name in {@code directory} holds. It is never durable. */
  default Pages scratchPages(Path directory, long bytes) {
    return Pages.onDisk(directory, bytes);
  }

  /** Tells whether this process may list a directory and create names in it. */
  default boolean mayChange(Path directory) {
    return true;
  }

  /**
   * Creates a directory and any missing parents, durably. The deepest one that exists is made
   * durable too: whoever created it may have been killed before the sync.
   */
  default void createDirectories(Path directory) {
    Path parent = directory.toAbsolutePath().getParent();
    if (parent == null) {
      return;
    }
    boolean missing = !isDirectory(directory);
    if (missing) {
      createDirectories(parent);
      createDirectory(directory);
    }
    if (missing || mayChange(parent)) {
      syncDirectory(parent);
    }
  }

  /**
   * Replaces {@code to} by a durable copy, in one step. The directory is left to the caller to
   * sync.
   */
  default void copy(Path from, Path to) {
    Path partial = to.resolveSibling(to.getFileName() + ".tmp");
    try (DiskFile source = open(from, false);
        DiskFile target = create(partial);
        Block piece = Block.allocate(Block.HUGE_PAGE)) {
      for (long at = 0, size = source.size(); at < size; at += piece.size()) {
        long bytes = Math.min(piece.size(), size - at);
        source.read(at, piece.address(), bytes);
        target.write(at, piece.address(), bytes);
      }
      target.sync();
    }
    rename(partial, to);
  }

  /** Does the same for a file that never changes, so that the two may share their space. */
  default void share(Path from, Path to) {
    copy(from, to);
  }

  /**
   * A file as the system knows it.
   *
   * @param device may be another number after a restart
   * @param path without symbolic links
   * @param created or last changed, on a file system that does not keep that
   */
  record Identity(long device, long inode, Path path, Instant created) {}

  /** A lock, held until it is closed or its process ends. */
  interface Lock extends AutoCloseable {
    @Override
    void close();
  }
}
