package dev.varve.platform.file;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.time.Instant;
import java.util.Optional;

/**
 * The second line of a lock file, by which a writer that may lose its lock keeps others out for as
 * long as its process runs. It names the process and the file, so it means nothing in a copy.
 */
final class Claim {
  private Claim() {}

  /** Returns this process's claim on a file. */
  static String of(Path file) throws IOException {
    return of(ProcessHandle.current(), file) + "\n";
  }

  /** Tells whether an open lock file has the claim of a process that is running. */
  static boolean standsIn(RandomAccessFile open, Path file) throws IOException {
    open.readLine();
    String claim = open.readLine();
    if (claim == null || !claim.matches("\\d{1,18} .*")) {
      return false;
    }
    Optional<ProcessHandle> process = ProcessHandle.of(Long.parseLong(claim.split(" ", 2)[0]));
    // One that has ended, but is still listed, has no command.
    return process.flatMap(found -> found.info().command()).isPresent()
        && claim.equals(of(process.get(), file));
  }

  private static String of(ProcessHandle process, Path file) throws IOException {
    Object key = Files.readAttributes(file, BasicFileAttributes.class).fileKey();
    return process.pid() + " " + process.info().startInstant().orElse(Instant.EPOCH) + " " + key;
  }
}
