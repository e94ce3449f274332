package dev.varve.platform.file;

import static java.nio.file.StandardOpenOption.CREATE_NEW;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;

import dev.varve.core.DamageException;
import dev.varve.core.DiskFullException;
import dev.varve.core.VarveException;
import dev.varve.platform.Disk;
import dev.varve.platform.DiskFile;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.atomic.LongAdder;
import java.util.stream.Stream;

/** The operating system's files. */
public final class RealDisk implements Disk {

  private final LongAdder written = new LongAdder();

  @Override
  public DiskFile create(Path file) {
    delete(file);
    try {
      return new RealFile(file, Set.of(CREATE_NEW, READ, WRITE), written);
    } catch (IOException e) {
      throw failure("create", file, e);
    }
  }

  @Override
  public DiskFile open(Path file, boolean writable) {
    try {
      return new RealFile(file, writable ? Set.of(READ, WRITE) : Set.of(READ), written);
    } catch (NoSuchFileException e) {
      throw new DamageException(file, 0, "the file is missing");
    } catch (IOException e) {
      throw failure("open", file, e);
    }
  }

  @Override
  public boolean exists(Path path) {
    return Files.exists(path);
  }

  @Override
  public boolean isDirectory(Path path) {
    return Files.isDirectory(path);
  }

  @Override
  public boolean mayChange(Path directory) {
    return Files.isReadable(directory) && Files.isWritable(directory);
  }

  @Override
  public boolean isSameFile(Path first, Path second) {
    try {
      return Files.isSameFile(first, second);
    } catch (IOException e) {
      throw failure("find", second, e);
    }
  }

  @Override
  public Identity identity(Path path) {
    try {
      return new Identity(
          (long) Files.getAttribute(path, "unix:dev"),
          (long) Files.getAttribute(path, "unix:ino"),
          path.toRealPath(),
          Files.readAttributes(path, BasicFileAttributes.class).creationTime().toInstant());
    } catch (IOException e) {
      throw failure("find", path, e);
    }
  }

  @Override
  public void share(Path from, Path to) {
    delete(to);
    try {
      Files.createLink(to, from);
    } catch (IOException e) {
      copy(from, to);
    }
  }

  @Override
  public List<String> list(Path directory) {
    try (Stream<Path> entries = Files.list(directory)) {
      return entries.map(entry -> entry.getFileName().toString()).sorted().toList();
    } catch (IOException e) {
      throw failure("list", directory, e);
    }
  }

  @Override
  public void createDirectory(Path directory) {
    try {
      Files.createDirectory(directory);
    } catch (IOException e) {
      if (!isDirectory(directory)) {
        throw failure("create", directory, e);
      }
    }
  }

  @Override
  public void rename(Path from, Path to) {
    try {
      Files.move(from, to, StandardCopyOption.ATOMIC_MOVE);
    } catch (IOException e) {
      throw failure("replace", to, e);
    }
  }

  @Override
  public void delete(Path path) {
    try {
      Files.deleteIfExists(path);
    } catch (IOException e) {
      throw failure("delete", path, e);
    }
  }

  @Override
  public void syncDirectory(Path directory) {

    try (DiskFile handle = open(directory, false)) {
      handle.sync();
    }
  }

  @Override
  public long freeBytes(Path directory) {
    return directory.toFile().getUsableSpace();
  }

  @Override
  public Lock lockForWriting(Path lockFile) {
    return LockFile.forWriting(lockFile);
  }

  @Override
  public Optional<Lock> lockForReading(Path lockFile) {
    return LockFile.forReading(lockFile);
  }

  @Override
  public long bytesWritten() {
    return written.sum();
  }

  /** Turns a failure to {@code act} on {@code path} into a message for the user. */
  static VarveException failure(String act, Path path, IOException cause) {
    String reason =
        switch (cause) {
          case AccessDeniedException _ -> "permission denied";
          case NoSuchFileException _ -> "no such file or directory";
          case FileAlreadyExistsException _ -> "a file is in the way";
          case FileSystemException e when e.getReason() != null -> e.getReason();
          default -> String.valueOf(cause.getMessage());
        };
    return isFull(path, reason)
        ? new DiskFullException(path, cause)
        : new VarveException("cannot " + act + " " + path + ": " + reason, cause);
  }

  /** Java reports only the system's message, which may be translated, so look at the disk too. */
  private static boolean isFull(Path path, String reason) {
    Path directory = path.toAbsolutePath().getParent();
    return reason.contains("No space left")
        || reason.contains("quota exceeded")
        || (directory != null
            && Files.isWritable(directory)
            && directory.toFile().getTotalSpace() > 0
            && directory.toFile().getUsableSpace() == 0);
  }
}
