package dev.varve.cli.output;

import dev.varve.core.BadInputException;
import dev.varve.core.VarveException;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFileAttributeView;
import java.util.zip.GZIPOutputStream;

/** A file of results. It replaces an older one only once it is whole. */
public final class OutputFile {
  /** Writes what goes into a file. */
  public interface Content {
    void writeTo(OutputStream out) throws IOException;
  }

  private static final int BUFFER_BYTES = 1 << 16;

  private OutputFile() {}

  /** Refuses a file that cannot be written, before any work is done for it. */
  public static void check(Path file) {
    Path directory = file.toAbsolutePath().getParent();
    if (directory == null || Files.isDirectory(file)) {
      throw new BadInputException(file + " is a directory; name a file to write");
    } else if (!Files.isDirectory(directory)) {
      throw new BadInputException("cannot write " + file + ": its directory does not exist");
    } else if (!Files.isWritable(Files.exists(file) ? file : directory)) {
      throw new BadInputException("cannot write " + file + ": no permission");
    }
  }

  public static void write(Path file, Content content) {
    try {
      if (isStream(file)) {
        fill(Files.newOutputStream(file, StandardOpenOption.APPEND), file, content);
      } else {
        replace(Files.exists(file) ? file.toRealPath() : file, file, content);
      }
    } catch (IOException | UncheckedIOException e) {
      Throwable cause =
          e instanceof UncheckedIOException && e.getCause() != null ? e.getCause() : e;
      throw new VarveException("cannot write " + file + ": " + cause.getMessage(), e);
    }
  }

  /** A pipe or a device has nothing to replace, even if a file is behind /dev/stdout. */
  private static boolean isStream(Path file) {
    return Files.exists(file)
        && (!Files.isRegularFile(file)
            || file.startsWith("/dev/fd")
            || file.toString().startsWith("/dev/std"));
  }

  private static void replace(Path target, Path name, Content content) throws IOException {
    Path partial =
        target.resolveSibling(
            ".varve-"
                + ProcessHandle.current().pid()
                + "-"
                + Thread.currentThread().threadId()
                + ".partial");
    partial.toFile().deleteOnExit();
    try {
      try (OutputStream out = Files.newOutputStream(partial)) {
        if (Files.exists(target)
            && Files.getFileAttributeView(target, PosixFileAttributeView.class) != null) {
          Files.setPosixFilePermissions(partial, Files.getPosixFilePermissions(target));
        }
        fill(out, name, content);
      }
      Files.move(partial, target, StandardCopyOption.ATOMIC_MOVE);
    } finally {
      Files.deleteIfExists(partial);
    }
  }

  private static void fill(OutputStream file, Path name, Content content) throws IOException {
    try (file;
        OutputStream out = encode(file, name, false)) {
      content.writeTo(out);
    }
  }

  /** Opens a file that is read while it grows, and so replaces an older one at once. */
  static OutputStream openGrowing(Path file) throws IOException {
    return encode(
        isStream(file)
            ? Files.newOutputStream(file, StandardOpenOption.APPEND)
            : Files.newOutputStream(file),
        file,
        true);
  }

  private static OutputStream encode(OutputStream file, Path name, boolean flushes)
      throws IOException {
    return name.toString().endsWith(".gz")
        ? new GZIPOutputStream(file, BUFFER_BYTES, flushes)
        : new BufferedOutputStream(file, BUFFER_BYTES);
  }
}
