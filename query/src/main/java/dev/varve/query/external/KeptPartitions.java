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

  /** Returns partitions that suit a run, if this process or another has written any. */
  synchronized Optional<Partitions> find(Predicate<Partitions.Contents> suits) {
    Optional<Partitions> known =
        open.stream().filter(each -> suits.test(each.contents)).findFirst();
    if (known.isPresent() || !run.home().durable() || !disk.exists(path)) {
      return known;
    }
    try (Resources unless = new Resources()) {
      Partitions stored = read(disk, path, unless);
      if (!suits.test(stored.contents)) {
        return Optional.empty();
      }
      unless.keep();
      open.add(stored);
      return Optional.of(stored);
    } catch (VarveException unreadable) {
      return Optional.empty(); // They are written again.
    }
  }

  /** Has partitions written, and keeps them. */
  Partitions write(Path scratch, Consumer<CheckedFileWriter> partitioner) {
    boolean named = run.home().durable() && disk.mayChange(requireNonNull(path.getParent()));
    Disk own = named ? disk : new RealMachine().disk();
    String draftName = path.getFileName() + "." + UUID.randomUUID() + ".tmp";
    Path draft = named ? path.resolveSibling(draftName) : scratch.resolve(draftName);
    try (Resources unless = new Resources();
        CheckedFileWriter file =
            new CheckedFileWriter(own, draft, FileHeader.Kind.PARTITIONS, run.id(), named)) {
      partitioner.accept(file);
      Partitions written = read(own, named ? publish(draft) : draft, unless);
      unless.keep();
      synchronized (this) {
        open.add(written);
      }
      return written;
    } finally {
      own.delete(draft);
    }
  }

  /** Forgets partitions that are damaged, so that the next run writes them again. */
  synchronized void discard(Partitions damaged) {
    if (open.remove(damaged)) {
      run.derived(damaged, () -> damaged, Partitions::close);
      if (damaged.file.file().path().equals(path)) {
        disk.delete(path);
      }
    }
  }

  /** Gives a draft its name, unless the snapshot was dropped meanwhile. */
  private Path publish(Path draft) {
    if (!disk.exists(run.home().index(run.id()))) {
      return draft;
    }
    disk.rename(draft, path);
    return path;
  }

  private Partitions read(Disk from, Path file, Resources onFailure) {
    return new Partitions(
        onFailure.add(
            CheckedFile.open(from, file, FileHeader.Kind.PARTITIONS, run.id()),
            CheckedFile::close));
  }
}
