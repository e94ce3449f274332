package dev.varve.platform;

import dev.varve.core.BadInputException;
import dev.varve.platform.file.RealDisk;
import dev.varve.platform.linux.Native;
import dev.varve.platform.media.FileMedium;
import dev.varve.platform.media.Libpmem;
import dev.varve.platform.media.LlplMedium;
import dev.varve.platform.media.MemoryMedium;
import dev.varve.platform.media.PmemMedium;
import dev.varve.platform.memory.Memory;
import dev.varve.platform.threads.Topology;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.SplittableRandom;

/** The machine that the JVM runs on. */
public final class RealMachine implements Machine {
  private final Disk disk = new RealDisk();
  private final SplittableRandom random =
      new SplittableRandom(new SplittableRandom().nextLong() ^ ProcessHandle.current().pid() << 32);

  /** Refuses a system on which a store could lose its files, or not read them. */
  public RealMachine() {
    requireSupported(System.getProperty("os.name", ""));
  }

  /** Windows has no synchronous reads on an asynchronous channel, and deletes no mapped file. */
  static void requireSupported(String system) {
    if (system.startsWith("Windows")) {
      throw new BadInputException(
          "Varve does not run on Windows; use Linux, which may be in WSL 2 or a container");
    }
  }

  @Override
  public Disk disk() {
    return disk;
  }

  @Override
  public Medium medium(String name, List<Path> directories) {
    return switch (name) {
      case "file" -> new FileMedium(disk);
      case "memory" -> new MemoryMedium();
      case "pmem" -> {
        requirePersistent(name, directories);
        yield new PmemMedium(disk);
      }
      case "llpl" -> {
        requirePersistent(name, directories);
        yield LlplMedium.load(disk);
      }
      case "auto" ->
          mayHavePmem()
                  && Libpmem.isInstalled()
                  && directories.stream().allMatch(this::isPersistent)
              ? new PmemMedium(disk)
              : new FileMedium(disk);
      default -> throw new BadInputException("there is no medium called '" + name + "'");
    };
  }

  @Override
  public Topology topology() {
    return Topology.detect();
  }

  @Override
  public synchronized long newId() {
    return random.nextLong(1, Long.MAX_VALUE);
  }

  @Override
  public Instant now() {
    return Instant.now();
  }

  @Override
  public Path temporaryDirectory() {
    return Path.of(System.getProperty("java.io.tmpdir"));
  }

  @Override
  public boolean allowsThreads() {
    return true;
  }

  /** Tells whether libpmem has been told to take any mapping for persistent memory. */
  public static boolean emulatesPmem() {
    return "1".equals(System.getenv("PMEM_IS_PMEM_FORCE"));
  }

  /** Spares machines without a DAX mount the time that loading libpmem takes. */
  private static boolean mayHavePmem() {
    try {
      return Native.AVAILABLE
          && (emulatesPmem() || Files.readString(Path.of("/proc/self/mounts")).contains("dax"));
    } catch (IOException e) {
      return true;
    }
  }

  private void requirePersistent(String name, List<Path> directories) {
    if (!Libpmem.isInstalled()) {
      throw new BadInputException(
          "the "
              + name
              + " medium needs libpmem on Linux; install the package libpmem1"
              + " (libpmem on Fedora), or use the file medium");
    }
    for (Path directory : directories) {
      if (!isPersistent(directory)) {
        throw new BadInputException(
            directory
                + " is not on persistent memory, so the "
                + name
                + " medium would not be"
                + " durable there; use a DAX file system or the file medium");
      }
    }
  }

  private boolean isPersistent(Path directory) {
    Path probe = directory.resolve("probe.tmp");
    try (DiskFile file = disk.create(probe)) {
      file.fill(Memory.PAGE);
      return Libpmem.isPersistent(probe);
    } finally {
      disk.delete(probe);
    }
  }
}
