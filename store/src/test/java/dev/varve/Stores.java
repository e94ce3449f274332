package dev.varve;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.varve.core.BadInputException;
import dev.varve.platform.Disk;
import dev.varve.platform.DiskFile;
import dev.varve.platform.Machine;
import dev.varve.platform.RealMachine;
import dev.varve.platform.media.FileMedium;
import dev.varve.store.Config;
import dev.varve.store.Store;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Proxy;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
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
    return intercepted(
        Machine.class,
        new RealMachine(),
        (method, _, real) -> method.equals("allowsThreads") ? false : real.call());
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

  /** Returns the real machine, on which {@code action} sees each file before it is created. */
  static Machine beforeCreating(Consumer<Path> action) {
    return before("create", action);
  }

  /** Does the same for any call of the disk that takes a path. */
  static Machine before(String call, Consumer<Path> action) {
    return withDisk(
        disk ->
            intercepted(
                Disk.class,
                disk,
                (method, arguments, real) -> {
                  if (method.equals(call)) {
                    action.accept((Path) arguments[0]);
                  }
                  return real.call();
                }));
  }

  /** Does the same for each write to a file that was opened again. */
  static Machine beforeWriting(Consumer<Path> action) {
    return withDisk(
        disk ->
            intercepted(
                Disk.class,
                disk,
                (call, _, open) -> {
                  if (!call.equals("open")) {
                    return open.call();
                  }
                  DiskFile file = (DiskFile) open.call();
                  return intercepted(
                      DiskFile.class,
                      file,
                      (method, _, real) -> {
                        if (method.equals("write")) {
                          action.accept(file.path());
                        }
                        return real.call();
                      });
                }));
  }

  /** Waits for what another thread does; the test's timeout ends it. */
  static void await(BooleanSupplier condition) {
    while (!condition.getAsBoolean()) {
      assertThat(Thread.currentThread().isInterrupted()).isFalse();
      LockSupport.parkNanos(1_000_000);
    }
  }

  interface Interceptor {
    Object call(String method, Object[] arguments, Callable<Object> real) throws Exception;
  }

  static <T> T intercepted(Class<T> type, T real, Interceptor interceptor) {
    InvocationHandler handler =
        (_, method, arguments) -> {
          try {
            return interceptor.call(
                method.getName(), arguments, () -> method.invoke(real, arguments));
          } catch (InvocationTargetException e) {
            throw e.getCause();
          }
        };
    return type.cast(Proxy.newProxyInstance(type.getClassLoader(), new Class<?>[] {type}, handler));
  }

  private static Machine withDisk(UnaryOperator<Disk> change) {
    Machine machine = new RealMachine();
    Disk disk = change.apply(machine.disk());
    return intercepted(
        Machine.class,
        machine,
        (method, arguments, real) ->
            method.equals("disk")
                ? disk
                : method.equals("medium") && arguments[0].equals("file")
                    ? new FileMedium(disk)
                    : real.call());
  }
}
