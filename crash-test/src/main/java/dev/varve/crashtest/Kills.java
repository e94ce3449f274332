package dev.varve.crashtest;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import dev.varve.Maintenance;
import dev.varve.Medium;
import dev.varve.View;
import dev.varve.core.BadInputException;
import dev.varve.core.DamageException;
import dev.varve.core.VarveException;
import dev.varve.crashtest.machine.InjectedFault;
import dev.varve.crashtest.model.Change;
import dev.varve.crashtest.model.ModelGraph;
import dev.varve.crashtest.model.Violation;
import dev.varve.store.Store;
import java.io.BufferedReader;
import java.io.File;
import java.io.IOException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.SplittableRandom;
import java.util.concurrent.TimeUnit;
import java.util.random.RandomGenerator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Kills a real writer again and again, and holds its store to the model. */
final class Kills {
  private final Path home;
  private final long seed;
  private final Medium medium;
  private final ReportBuilder tally;
  private final RandomGenerator random;
  private final KilledWriter writer;
  private final ModelGraph model;
  private long promised;

  private Kills(Path home, long seed, Medium medium, ReportBuilder tally) {
    this.home = home;
    this.seed = seed;
    this.medium = medium;
    this.tally = tally;
    random = new SplittableRandom(seed);
    writer = new KilledWriter(home, seed, medium);
    model = new ModelGraph(writer.setting.directed, writer.setting.rule, writer.setting.window);
  }

  static void run(
      Path directory, long seed, @Nullable Medium medium, long crashes, ReportBuilder tally) {
    try {
      Path home = Files.createTempDirectory(Files.createDirectories(directory), "crash-test-");
      try {
        new Kills(home.toAbsolutePath(), seed, requireNonNullElse(medium, Medium.AUTO), tally)
            .run(crashes);
      } finally {
        if (tally.failures() == 0) {
          delete(home);
        }
      }
    } catch (FileSystemException e) {
      throw new BadInputException("cannot use " + e.getFile() + "; name a writable directory", e);
    } catch (IOException e) {
      throw new VarveException("cannot run a crash test in " + directory + ": " + e, e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new VarveException("the crash test was interrupted", e);
    }
  }

  private void run(long crashes) throws IOException, InterruptedException {
    String inUse;
    try (Store store = writer.open()) {
      inUse = store.status().medium() + (store.status().emulated() ? " (emulated)" : "");
    }
    try {
      while (tally.crashes() < crashes) {
        CrashPoint point = killOne();
        tally.fault(InjectedFault.KILL);
        tally.crash(point, inUse);
        // Otherwise the next writer does the recovery, and may be killed in it.
        if (random.nextBoolean() || tally.crashes() == crashes) {
          check();
        }
      }
    } catch (Violation | DamageException e) {
      tally.fail(seed, tally.crashes(), "the store is kept in " + home, e);
    }
  }

  private CrashPoint killOne() throws IOException, InterruptedException {
    Process process = start();
    try (BufferedReader output = process.inputReader(UTF_8)) {
      StringBuilder other = new StringBuilder();
      int lines = random.nextInt(4) == 0 ? 1 : 2 + random.nextInt(40);
      int seen = read(output, lines, other);
      boolean ended =
          process.waitFor(random.nextInt(lines == 1 ? 300_000 : 5_000), TimeUnit.MICROSECONDS);
      // Unlike the process, its handle leaves the pipe open, so that the last lines can be read.
      process.toHandle().destroyForcibly();
      process.waitFor();
      seen += read(output, Integer.MAX_VALUE, other);
      if (ended || seen < lines) {
        check();
        throw new VarveException("the writer ended by itself: " + other.toString().strip());
      }
      return seen > 1 ? CrashPoint.RUNNING : CrashPoint.RECOVERY;
    } finally {
      process.destroyForcibly();
    }
  }

  /** Reads up to {@code wanted} of the writer's own lines, and returns how many there were. */
  private int read(BufferedReader output, int wanted, StringBuilder other) throws IOException {
    int seen = 0;
    for (String line; seen < wanted && (line = output.readLine()) != null; ) {
      if (line.startsWith(KilledWriter.ACK)) {
        promised = Math.max(promised, Long.parseLong(line.substring(KilledWriter.ACK.length())));
        seen++;
      } else if (line.equals(KilledWriter.OPENING)) {
        seen++;
      } else if (!line.startsWith("\t")) {
        other.append(line).append(' ');
      }
    }
    return seen;
  }

  private Process start() throws IOException {
    String classes =
        Stream.of("java.class.path", "jdk.module.path")
            .map(property -> System.getProperty(property, ""))
            .filter(path -> !path.isEmpty())
            .collect(Collectors.joining(File.pathSeparator));
    return new ProcessBuilder(
            Path.of(System.getProperty("java.home"), "bin", "java").toString(),
            "--enable-native-access=ALL-UNNAMED",
            "--sun-misc-unsafe-memory-access=allow",
            "-XX:+UseSerialGC",
            "-XX:TieredStopAtLevel=1",
            "-XX:-UsePerfData",
            "-cp",
            classes,
            KilledWriter.class.getName(),
            home.toString(),
            Long.toString(seed),
            medium.name())
        .redirectErrorStream(true)
        .start();
  }

  private void check() {
    long verified = Maintenance.verify(writer.store);
    try (Store store = writer.open();
        View view = store.view()) {
      Violation.requireEqual(store.version(), verified, "the version after recovery");
      if (verified < promised) {
        throw new Violation(
            "the store is at version " + verified + ", but " + promised + " was acknowledged");
      }
      while (model.version() < verified) {
        model.apply(Change.of(writer.batch(model.version() + 1)));
      }
      model.requireIn(view, "the store");
      Violation.requireEqual(store.positions(), model.positions(), "the source positions");
      tally.commits = promised;
      promised = verified;
    }
  }

  private static void delete(Path directory) throws IOException {
    try (Stream<Path> all = Files.walk(directory)) {
      for (Path path : all.sorted(Comparator.reverseOrder()).toList()) {
        Files.delete(path);
      }
    }
  }
}
