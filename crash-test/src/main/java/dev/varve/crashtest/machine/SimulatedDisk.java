package dev.varve.crashtest.machine;

import dev.varve.core.DamageException;
import dev.varve.core.StoreLockedException;
import dev.varve.core.VarveException;
import dev.varve.platform.Disk;
import dev.varve.platform.file.FileHeader;
import dev.varve.platform.memory.Pages;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;

/** A file system in memory, on which syncing a file does nothing for its name. */
final class SimulatedDisk implements Disk {
  final Faults faults;

  /** Whether a log has started a new lap since this was last cleared. */
  boolean wrapped;

  private final RandomGenerator random;
  private final Directory root = new Directory();
  private final Set<Path> locked = new HashSet<>();
  private final Map<Object, Path> held = new HashMap<>();
  private long written;

  SimulatedDisk(Faults faults, RandomGenerator random) {
    this.faults = faults;
    this.random = random;
  }

  /** No crash leaves anything of these, so the real machine can lend them. */
  @Override
  public Pages scratchPages(Path directory, long bytes) {
    return Pages.onDisk(Path.of(System.getProperty("java.io.tmpdir")), bytes);
  }

  @Override
  public SimulatedFile create(Path file) {
    if (exists(file)) {
      delete(file);
    }
    Inode inode = new Inode();
    link(file, inode);
    return new SimulatedFile(this, file, inode, true);
  }

  @Override
  public SimulatedFile open(Path file, boolean writable) {
    faults.before(Io.READ, file);
    if (find(file) instanceof Inode inode) {
      return new SimulatedFile(this, file, inode, writable);
    }
    throw new DamageException(file, 0, "the file is missing");
  }

  @Override
  public boolean exists(Path path) {
    return find(path) != null;
  }

  @Override
  public boolean isDirectory(Path path) {
    return find(path) instanceof Directory;
  }

  @Override
  public List<String> list(Path directory) {
    faults.before(Io.READ, directory);
    return directory(directory).names();
  }

  @Override
  public void createDirectory(Path directory) {
    if (!isDirectory(directory)) {
      link(directory, new Directory());
    }
  }

  @Override
  public void rename(Path from, Path to) {
    faults.before(Io.RENAME, to);
    faults.claim(to, 1, () -> {});
    Entry entry = find(from);
    if (entry == null || !parent(from).equals(parent(to))) {
      throw new VarveException("cannot replace " + to + " by " + from);
    }
    parent(to).rename(name(from), name(to), entry);
  }

  @Override
  public void delete(Path path) {
    faults.before(Io.DELETE, path);
    Entry entry = find(path);
    if (entry instanceof Directory directory && !directory.names().isEmpty()) {
      throw new VarveException("cannot delete " + path + ": it is not empty");
    }
    if (entry != null) {
      parent(path).unlink(name(path), entry);
    }
  }

  @Override
  public void syncDirectory(Path directory) {
    faults.before(Io.SYNC_DIRECTORY, directory);
    if (!faults.dropsBarrier()) {
      directory(directory).sync();
    }
  }

  @Override
  public long freeBytes(Path directory) {
    return faults.room();
  }

  @Override
  public Lock lockForWriting(Path lockFile) {
    if (!exists(lockFile)) {
      link(lockFile, new Inode());
    }
    if (!locked.add(lockFile)) {
      throw new StoreLockedException(lockFile + " is held by a writer");
    }
    Runnable release = hold(lockFile);
    return () -> {
      locked.remove(lockFile);
      release.run();
    };
  }

  @Override
  public Optional<Lock> lockForReading(Path lockFile) {
    return locked.contains(lockFile) ? Optional.empty() : Optional.of(hold(lockFile)::run);
  }

  @Override
  public long bytesWritten() {
    return written;
  }

  /** Does what the system does for a process that has ended. */
  void releaseAll() {
    held.clear();
    locked.clear();
  }

  void cutPower() {
    root.cutPower(random);
  }

  /** Notes a handle, mapping or lock, and returns what releases it. */
  Runnable hold(Path path) {
    Object token = new Object();
    held.put(token, path);
    return () -> held.remove(token);
  }

  List<Path> held() {
    return held.values().stream().sorted().toList();
  }

  /** Returns how much of an interrupted write is done. */
  int part(long bytes, int unit) {
    return (int) random.nextLong(bytes) & -unit;
  }

  void noteWrite(Path path, Inode inode, int position, long bytes) {
    written += bytes;
    wrapped |=
        position == FileHeader.BYTES
            && name(path).startsWith("log-")
            && name(path).endsWith(".0")
            && !inode.isZero(position, Long.BYTES);
  }

  private void link(Path path, Entry entry) {
    faults.before(Io.CREATE, path);
    faults.claim(path, 1, () -> {});
    parent(path).link(name(path), entry);
  }

  private @Nullable Entry find(Path path) {
    Entry entry = root;
    for (Path name : path.toAbsolutePath()) {
      entry = entry instanceof Directory directory ? directory.get(name.toString()) : null;
    }
    return entry;
  }

  private Directory directory(Path path) {
    if (find(path) instanceof Directory directory) {
      return directory;
    }
    throw new VarveException(path + " is not a directory");
  }

  private Directory parent(Path path) {
    return directory(path.resolve("..").normalize());
  }

  private static String name(Path path) {
    return String.valueOf(path.getFileName());
  }
}
