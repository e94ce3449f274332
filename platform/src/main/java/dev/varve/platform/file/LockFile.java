package dev.varve.platform.file;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.varve.core.StoreLockedException;
import dev.varve.platform.Disk;
import dev.varve.platform.linux.Linux;
import dev.varve.platform.linux.Native;
import java.io.Closeable;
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
 * <p>Java's own locks belong to the process, which loses them when it closes any handle of the
 * file, as a copy of the directory does. So on Linux they are taken on a descriptor instead.
 * Without native calls, all users in this JVM share one handle, and a writer leaves a {@link Claim}
 * in the file.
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

  /** What the locks are taken on, or -1 without native calls. */
  private final int descriptor;

  private int holders = 1;

  private LockFile(Path path, boolean writing) throws IOException {
    this.path = path;
    this.writing = writing;
    file = new RandomAccessFile(path.toFile(), writing ? "rw" : "r");
    descriptor = Native.AVAILABLE ? Linux.open(path, writing ? Linux.O_RDWR : 0) : -1;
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
      lock.file.seek(0);
      String holder = lock.file.readLine();
      lock.close();
      throw taken(path, holder == null || holder.isBlank() ? "another process" : holder.strip());
    }
  }

  private boolean take(long position) throws IOException {
    try {
      if (!tryLock(position) || Claim.standsIn(file, path)) {
        return false;
      }
    } catch (IOException e) {
      close();
      throw e;
    }
    HELD.put(path, this);
    return true;
  }

  private Optional<Disk.Lock> giveUp() throws IOException {
    close();
    return Optional.empty();
  }

  private Disk.Lock waitForReaders() throws IOException {
    Disk.Lock handle = handle();
    try {
      long now = Instant.now().getEpochSecond();
      String holder =
          "process " + ProcessHandle.current().pid() + " since " + Instant.ofEpochSecond(now);
      file.seek(0);
      file.write((holder + "\n" + (descriptor < 0 ? Claim.of(path) : "")).getBytes(UTF_8));
      file.setLength(file.getFilePointer());
      while (!tryLock(READERS_BYTE)) {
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
          try (Closeable _ = this::close) {
            if (writing && descriptor < 0) {
              file.setLength(0);
            }
          } catch (IOException e) {
            throw RealDisk.failure("unlock", path, e);
          }
        }
      }
    };
  }

  private boolean tryLock(long position) throws IOException {
    return descriptor < 0
        ? file.getChannel().tryLock(position, 1, !writing) != null
        : Linux.lock(
            descriptor, writing ? Linux.LockType.EXCLUSIVE : Linux.LockType.SHARED, position, 1);
  }

  private void close() throws IOException {
    try (file) {
      if (descriptor >= 0) {
        // A child process that is just being started has the descriptor too.
        Linux.lock(descriptor, Linux.LockType.NONE, WRITER_BYTE, 2);
        Linux.close(descriptor);
      }
    }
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
