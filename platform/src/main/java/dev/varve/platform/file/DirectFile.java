package dev.varve.platform.file;

import dev.varve.platform.DiskFile;
import dev.varve.platform.Resources;
import dev.varve.platform.linux.Linux;
import dev.varve.platform.linux.Native;
import dev.varve.platform.linux.Syscall;
import dev.varve.platform.memory.Memory;
import java.io.IOException;
import java.lang.foreign.Arena;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/**
 * A second handle on an open file, which reads past the page cache. Where there can be none, or a
 * direct read fails, the first handle reads instead, and reports whatever is really wrong.
 *
 * <p>Positions, lengths and addresses are multiples of {@link Memory#PAGE}.
 */
public final class DirectFile implements AutoCloseable {
  private static final Path OPEN_FILES = Path.of("/proc/self/fd");

  private final DiskFile file;
  private int descriptor;

  DirectFile(DiskFile file, int descriptor) {
    this.file = file;
    this.descriptor = descriptor;
  }

  /** Opens a file again, also if it has been deleted. */
  public static DirectFile of(DiskFile file) {
    if (Native.AVAILABLE && file instanceof RealFile) {
      int descriptor = openIfSame(file.path(), file);
      if (descriptor >= 0) {
        return new DirectFile(file, descriptor);
      }
      for (Path link : linksToDeleted(file.path())) {
        descriptor = openIfSame(link, file);
        if (descriptor >= 0) {
          return new DirectFile(file, descriptor);
        }
      }
    }
    return new DirectFile(file, -1);
  }

  public boolean isDirect() {
    return descriptor >= 0;
  }

  /** Reads and waits. */
  public void read(long position, long address, long bytes) {
    long done = 0;
    while (isDirect() && done < bytes) {
      long count =
          Syscall.PREAD.call(descriptor, address + done, bytes - done, position + done, 0, 0);
      if (count <= 0 && count != -Syscall.EINTR) {
        break;
      }
      done += Math.max(0, count);
    }
    if (done < bytes) {
      file.read(position + done, address + done, bytes - done);
    }
  }

  /** Writes back what the page cache holds of the file, and drops it. */
  public void dropCache() {
    if (isDirect()) {
      Linux.dropCache(descriptor);
    }
  }

  @Override
  public void close() {
    if (isDirect()) {
      Linux.close(descriptor);
      descriptor = -1;
    }
  }

  int descriptor() {
    return descriptor;
  }

  /** A name can pass to another file. The header and the last checksums tell them apart. */
  private static int openIfSame(Path path, DiskFile file) {
    int descriptor = Linux.open(path, Linux.O_DIRECT | Linux.O_NONBLOCK);
    if (descriptor < 0) {
      return -1;
    }
    try (Resources onFailure = new Resources()) {
      onFailure.add(descriptor, Linux::close);
      long last = (file.size() - 1) & -Memory.PAGE;
      if (last < 0 || !hasSamePage(descriptor, file, 0) || !hasSamePage(descriptor, file, last)) {
        return -1;
      }
      // With this flag io_uring would fail a read for which the device has no room yet.
      Linux.setFlags(descriptor, Linux.O_DIRECT);
      onFailure.keep();
      return descriptor;
    }
  }

  private static boolean hasSamePage(int descriptor, DiskFile file, long position) {
    long bytes = Math.min(Memory.PAGE, file.size() - position);
    try (Arena arena = Arena.ofConfined()) {
      long direct = arena.allocate(Memory.PAGE, Memory.PAGE).address();
      long plain = arena.allocate(bytes).address();
      file.read(position, plain, bytes);
      return Syscall.PREAD.call(descriptor, direct, Memory.PAGE, position, 0, 0) == bytes
          && Memory.segment(direct, bytes).mismatch(Memory.segment(plain, bytes)) < 0;
    }
  }

  private static List<Path> linksToDeleted(Path path) {
    String ending = "/" + path.getFileName() + " (deleted)";
    List<Path> links = new ArrayList<>();
    try (DirectoryStream<Path> open = Files.newDirectoryStream(OPEN_FILES)) {
      for (Path link : open) {
        if (target(link).endsWith(ending)) {
          links.add(link);
        }
      }
    } catch (IOException e) {
      return List.of();
    }
    return links;
  }

  private static String target(Path link) {
    try {
      return Files.readSymbolicLink(link).toString();
    } catch (IOException closedMeanwhile) {
      return "";
    }
  }
}
