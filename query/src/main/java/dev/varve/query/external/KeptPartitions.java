package dev.varve.query.external;

import static java.util.Objects.requireNonNull;

import dev.varve.chunkstore.Run;
import dev.varve.core.Direction;
import dev.varve.core.VarveException;
import dev.varve.platform.Disk;
import dev.varve.platform.RealMachine;
import dev.varve.platform.Resources;
import dev.varve.platform.file.CheckedFile;
import dev.varve.platform.file.CheckedFileWriter;
import dev.varve.platform.file.FileHeader;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.UUID;
import java.util.function.Consumer;
import java.util.function.Predicate;

/**
 * The partitions of one direction of a snapshot. They are a file beside its top run, which goes
 * when that run does. Where the run is temporary or its directory cannot be written, the file has
 * no name, and lasts while the run is open.
 */
final class KeptPartitions {
  private record Key(Direction direction) {}

  /** So many copies stay open, for runs with different budgets that take turns. */
  private static final int MOST_OPEN = 2;

  /** A draft is not named after its run, so that a writer who drops the run leaves it alone. */
  private static final String DRAFT = "draft-";

  /** A draft that was not written to for so long is that of a process that was killed. */
  private static final Duration ABANDONED = Duration.ofMinutes(10);

  private final Run run;
  private final Disk disk;
  private final Path path;
  private final List<Partitions> open = new ArrayList<>();

  private KeptPartitions(Run run, Direction direction) {
    this.run = run;
    disk = run.home().disk();
    path = run.home().derived(run.id(), "partitions-" + direction.name().toLowerCase(Locale.ROOT));
  }

  static KeptPartitions of(Run top, Direction direction) {
    return top.derived(
        new Key(direction),
        () -> new KeptPartitions(top, direction),
        kept -> kept.open.forEach(Partitions::close));
  }

  /**
   * Returns partitions that suit a run, if this process or another has written any. The caller
   * closes them.
   */
  synchronized Optional<Partitions> find(Predicate<Partitions.Contents> suits) {
    Optional<Partitions> known =
        open.stream().filter(each -> suits.test(each.contents)).findFirst();
    return known.map(Partitions::retain).or(() -> stored(suits));
  }

  private Optional<Partitions> stored(Predicate<Partitions.Contents> suits) {
    if (!run.home().durable() || !disk.exists(path)) {
      return Optional.empty();
    }
    try (Resources unless = new Resources()) {
      Partitions stored = read(disk, path, unless);
      if (!suits.test(stored.contents)) {
        return Optional.empty();
      }
      unless.keep();
      return Optional.of(keep(stored));
    } catch (VarveException unreadable) {
      return Optional.empty(); // They are written again.
    }
  }

  /** Has partitions written, and keeps them. The caller closes them. */
  Partitions write(Path scratch, Consumer<CheckedFileWriter> partitioner) {
    boolean named = run.home().durable() && disk.mayChange(requireNonNull(path.getParent()));
    Disk own = named ? disk : new RealMachine().disk();
    if (named) {
      deleteAbandonedDrafts();
    }
    String draftName = DRAFT + UUID.randomUUID() + ".tmp";
    Path draft = named ? path.resolveSibling(draftName) : scratch.resolve(draftName);
    try (Resources unless = new Resources();
        CheckedFileWriter file =
            new CheckedFileWriter(own, draft, FileHeader.Kind.PARTITIONS, run.id(), named)) {
      partitioner.accept(file);
      Partitions written = read(own, draft, unless);
      if (named && disk.exists(run.home().index(run.id()))) {
        disk.rename(draft, path);
      }
      // Direct reads open a file by its present name, which another run may have taken by now.
      return stored(written.contents::equals)
          .orElseGet(
              () -> {
                unless.keep();
                return keep(written);
              });
    } finally {
      own.delete(draft);
    }
  }

  /** Forgets partitions that are damaged, so that the next run writes them again. */
  synchronized void discard(Partitions damaged) {
    if (open.remove(damaged)) {
      damaged.close();
      if (run.home().durable() && disk.mayChange(requireNonNull(path.getParent()))) {
        disk.delete(path);
      }
    }
  }

  private synchronized Partitions keep(Partitions partitions) {
    if (open.size() == MOST_OPEN) {
      open.removeFirst().close();
    }
    open.add(partitions);
    return partitions.retain();
  }

  private void deleteAbandonedDrafts() {
    long before = System.currentTimeMillis() - ABANDONED.toMillis();
    disk.list(requireNonNull(path.getParent())).stream()
        .filter(name -> name.startsWith(DRAFT) && name.endsWith(".tmp"))
        .map(path::resolveSibling)
        .filter(draft -> draft.toFile().lastModified() < before)
        .forEach(disk::delete);
  }

  private Partitions read(Disk from, Path file, Resources onFailure) {
    return new Partitions(
        onFailure.add(
            CheckedFile.open(from, file, FileHeader.Kind.PARTITIONS, run.id()),
            CheckedFile::close));
  }
}
