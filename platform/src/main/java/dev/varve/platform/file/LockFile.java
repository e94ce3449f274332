package dev.varve.platform.file;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.varve.core.StoreLockedException;
import dev.varve.platform.Disk;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.LockSupport;

/**
 * The lock of a store: two bytes of one file. A writer takes the first or gives up, then waits for
 * the second, which readers share.
 *
 * <p>A process loses its locks on a file when it closes any handle of it, so all users in this JVM
 * share one handle.
 */
final class LockFile {
  // Any two bytes would do, but every release must lock the same ones.
  private static final long WRITER_BYTE = 1 << 20;
  private static final long READERS_BYTE = WRITER_BYTE + 1;
  private static final long POLL_NANOS = 2_000_000;
  private static final Map<Path, LockFile> HELD = new HashMap<>();

  private final Path path;
  private final RandomAccessFile file;
  private final boolean writing;
  private int holders = 1;

  private LockFile(Path path, boolean writing) throws IOException {
    this.path = path;
    this.writing = writing;
    file = new RandomAccessFile(path.toFile(), writing ? "rw" : "r");
  }

  static Disk.Lock forWriting(Path lockFile) {
    try {
      Path path = real(lockFile);
      Optional<LockFile> lock = claim(path);
      while (lock.isEmpty()) {
        LockSupport.parkNanos(POLL_NANOS);
        lock = claim(path);
      }
      return lock.get().waitForReaders();
    } catch (IOException e) {
      throw RealDisk.failure("lock", lockFile, e);
    }
  }

  static Optional<Disk.Lock> forReading(Path lockFile) {
    if (!Files.exists(lockFile)) {
      return Optional.of(() -> {});
    }
    synchronized (HELD) {
      try {
        Path path = real(lockFile);
        LockFile lock = HELD.get(path);
        if (lock != null) {
          if (lock.writing) {
            return Optional.empty();
          }
          lock.holders++;
          return Optional.of(lock.handle());
        }
        lock = new LockFile(path, false);
        return lock.take(READERS_BYTE) ? Optional.of(lock.handle()) : lock.giveUp();
      } catch (IOException e) {
        throw RealDisk.failure("lock", lockFile, e);
      }
    }
  }

  /** Takes the writer's byte, or returns nothing while readers in this JVM have the file. */
  private static Optional<LockFile> claim(Path path) throws IOException {
    synchronized (HELD) {
      LockFile held = HELD.get(path);
      if (held != null) {
        if (held.writing) {
          throw taken(path, "this process (" + ProcessHandle.current().pid() + ")");
        }
        return Optional.empty();
      }
      LockFile lock = new LockFile(path, true);
      if (lock.take(WRITER_BYTE)) {
        return Optional.of(lock);
      }
      String holder = lock.file.readLine();
      lock.file.close();
      throw taken(path, holder == null || holder.isBlank() ? "another process" : holder.strip());
    }
  }

  private boolean take(long position) throws IOException {
    try {
      if (file.getChannel().tryLock(position, 1, !writing) == null) {
        return false;
      }
    } catch (IOException e) {
      file.close();
      throw e;
    }
    HELD.put(path, this);
    return true;
  }

  private Optional<Disk.Lock> giveUp() throws IOException {
    file.close();
    return Optional.empty();
  }

  private Disk.Lock waitForReaders() throws IOException {
    Disk.Lock handle = handle();
    try {
      long now = Instant.now().getEpochSecond();
      String holder =
          "process " + ProcessHandle.current().pid() + " since " + Instant.ofEpochSecond(now);
      file.write((holder + "\n").getBytes(UTF_8));
      file.setLength(file.getFilePointer());
      while (file.getChannel().tryLock(READERS_BYTE, 1, false) == null) {
        LockSupport.parkNanos(POLL_NANOS);
      }
      return handle;
    } catch (IOException e) {
      handle.close();
      throw e;
    }
  }

  private Disk.Lock handle() {
    AtomicBoolean closed = new AtomicBoolean();
    return () -> {
      synchronized (HELD) {
        if (!closed.getAndSet(true) && --holders == 0) {
          HELD.remove(path);
          try {
            file.close();
          } catch (IOException e) {
            throw RealDisk.failure("unlock", path, e);
          }
        }
      }
    };
  }

  private static Path real(Path lockFile) throws IOException {
    return lockFile
        .toAbsolutePath()
        .resolveSibling(".")
        .toRealPath()
        .resolve(lockFile.getFileName());
  }

  private static StoreLockedException taken(Path path, String holder) {
    return new StoreLockedException(
        path.getParent() + " is being written by " + holder + "; a store has one writer at a time");
  }
}
