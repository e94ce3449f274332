package dev.varve.platform.file;

import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;

import dev.varve.platform.DiskFile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Set;
import java.util.concurrent.atomic.LongAdder;

/** Files that lose their name at once, so that they go away however the process ends. */
public final class ScratchFile {
  /** Something that is made from a file while it still has its name. */
  @FunctionalInterface
  public interface Opener<T> {
    T open(Path path) throws IOException;
  }

  private ScratchFile() {}

  public static DiskFile create(Path directory) {
    return create(directory, ScratchFile::open);
  }

  public static DiskFile open(Path path) throws IOException {
    return new RealFile(path, Set.of(READ, WRITE), new LongAdder());
  }

  public static <T> T create(Path directory, Opener<T> opener) {
    try {
      Path path = Files.createTempFile(directory, "scratch-", ".tmp");
      try {
        return opener.open(path);
      } finally {
        Files.deleteIfExists(path);
      }
    } catch (IOException e) {
      throw RealDisk.failure("create a scratch file in", directory, e);
    }
  }
}
