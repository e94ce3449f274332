package dev.varve;

import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.varve.core.BadInputException;
import dev.varve.platform.Machine;
import dev.varve.platform.RealMachine;
import dev.varve.store.Config;
import dev.varve.store.Store;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.reflect.Proxy;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/** Stores for tests. */
final class Stores {
  private Stores() {}

  /**
   * Returns budgets so small that the log wraps, the pool fills and generations turn over all the
   * time.
   */
  static Config tiny(Options options) {
    Config config =
        Config.of(options.pmemSize(104 << 10).logSize(32 << 10).memory(32 << 20).threads(2));
    config.shardsPerDirection = 2;
    config.poolBytes = 1;
    config.spillsBeforeMerge = 3;
    return config;
  }

  /**
   * Returns the real machine, on which a store does its background work only when a call needs it.
   */
  static Machine withoutThreads() {
    Machine real = new RealMachine();
    return (Machine)
        Proxy.newProxyInstance(
            Machine.class.getClassLoader(),
            new Class<?>[] {Machine.class},
            (_, method, arguments) -> {
              if (method.getName().equals("allowsThreads")) {
                return false;
              }
              return method.invoke(real, arguments);
            });
  }

  static Store openTiny(Path path, Options options) {
    return Store.open(path, tiny(options));
  }

  /** Skips the test where the medium's libraries are not installed. */
  static void assumeAvailable(Medium medium, Path directory) {
    try {
      new RealMachine().medium(medium.toString(), List.of(directory));
    } catch (BadInputException e) {
      assumeTrue(false, e.getMessage());
    }
  }

  /** Returns the files of a store whose names start with {@code prefix}. */
  static List<Path> files(Path store, String prefix) {
    try (Stream<Path> all = Files.walk(store)) {
      return all.filter(Files::isRegularFile)
          .filter(file -> file.getFileName().toString().startsWith(prefix))
          .sorted()
          .toList();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  static long bytes(Path store, String prefix) {
    return files(store, prefix).stream().mapToLong(file -> file.toFile().length()).sum();
  }

  /**
   * Copies an idle store's files as a crash would leave them. Opening its lock file would drop the
   * lock.
   */
  static Path image(Path store, Path target) throws IOException {
    Files.createDirectories(target);
    for (Path file : files(store, "")) {
      if (!file.endsWith("lock")) {
        Files.copy(file, target.resolve(file.getFileName()));
      }
    }
    return target;
  }
}
