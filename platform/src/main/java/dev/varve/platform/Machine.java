package dev.varve.platform;

import dev.varve.platform.threads.Topology;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;

/** All that a store needs from the world. The crash tester has a simulated one. */
public interface Machine {
  Disk disk();

  /**
   * Returns the medium called {@code name} for files in {@code directories}.
   *
   * @param name {@code auto}, {@code pmem}, {@code llpl}, {@code file} or {@code memory}
   * @throws dev.varve.core.BadInputException if that medium cannot keep its promise there
   */
  Medium medium(String name, List<Path> directories);

  Topology topology();

  /** Returns a random number, other than 0, to name a file or a store by. */
  long newId();

  Instant now();

  /** Returns where a reader, which never writes to the store, may put temporary files. */
  Path temporaryDirectory();

  /** Tells whether the store may start threads. If not, its callers do all the work, in steps. */
  boolean allowsThreads();
}
