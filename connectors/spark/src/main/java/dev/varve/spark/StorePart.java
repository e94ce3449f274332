package dev.varve.spark;

import dev.varve.chunkstore.Shape;
import dev.varve.chunkstore.events.Filter;
import dev.varve.chunkstore.read.Layers;
import dev.varve.core.BadInputException;
import dev.varve.core.NotFoundException;
import dev.varve.core.Reading;
import dev.varve.platform.Disk;
import dev.varve.platform.Machine;
import dev.varve.platform.RealMachine;
import dev.varve.recovery.Home;
import dev.varve.recovery.Manifest;
import dev.varve.recovery.ManifestFile;
import dev.varve.recovery.SnapshotState;
import java.io.Serializable;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.slf4j.LoggerFactory;

/**
 * One version of one store, as the driver tells executors of it. It names no runs, since a merge
 * may replace those of any snapshot.
 *
 * @param name the name by which the snapshot was asked for, or empty
 * @param ids how many ids had been given out
 * @param edges those of the whole snapshot, whatever the reading
 * @param kinds all that the store has had
 * @param kindsElsewhere those that the reading names and only other parts have
 */
public record StorePart(
    String root,
    long storeId,
    boolean directed,
    boolean weighted,
    String name,
    long version,
    int ids,
    long edges,
    List<String> kinds,
    ReadingProperties reading,
    List<String> kindsElsewhere)
    implements Serializable {
  static final Machine MACHINE = new RealMachine();
  static final Disk DISK = MACHINE.disk();

  /** Pins the snapshot with the given name or version, or else the newest. */
  static StorePart pin(Path root, Optional<String> wanted) {
    Home.requireStore(DISK, root);
    Manifest manifest = ManifestFile.read(DISK, root);
    SnapshotState snapshot = choose(root, snapshots(manifest), wanted);
    if (wanted.isEmpty() && manifest.hot().checkpoint().version() > snapshot.version()) {
      // Beside a writer the newest snapshot is all there is to read. Here no other one will come.
      if (!manifest.hot().log().exists()) {
        throw new BadInputException(
            ("%1$s has commits after its newest snapshot, and Spark reads only snapshots; take one"
                    + " with: varve snapshot %1$s, or leave them out with option(\"snapshot\", %2$d)")
                .formatted(root, snapshot.version()));
      }
      LoggerFactory.getLogger(VarveSource.class)
          .warn(
              "{} has commits after its newest snapshot, version {}; Spark does not see them",
              root,
              snapshot.version());
    }
    Shape shape = manifest.settings().shape();
    return new StorePart(
        root.toString(),
        manifest.settings().storeId(),
        shape.directed(),
        shape.weighted(),
        wanted.filter(snapshot.name()::equals).orElse(""),
        snapshot.version(),
        snapshot.keys().ids(),
        snapshot.edges(),
        List.copyOf(snapshot.timed().state().kinds()),
        ReadingProperties.NONE,
        List.of());
  }

  /** Returns the pinned version as {@code manifest} has it now. */
  SnapshotState in(Manifest manifest) {
    if (manifest.settings().storeId() != storeId) {
      throw new NotFoundException(root + " holds another store than when it was loaded");
    }
    return snapshots(manifest).stream()
        .filter(each -> each.version() == version)
        .filter(each -> each.keys().ids() == ids && each.edges() == edges)
        .findFirst()
        .orElseThrow(this::gone);
  }

  /** Returns the same version with a reading, as one of {@code all} parts of a table. */
  StorePart with(ReadingProperties other, List<StorePart> all) {
    List<String> elsewhere =
        other.kinds().stream()
            .filter(kind -> !kinds.contains(kind))
            .filter(kind -> all.stream().anyMatch(part -> part.kinds.contains(kind)))
            .toList();
    return new StorePart(
        root, storeId, directed, weighted, name, version, ids, edges, kinds, other, elsewhere);
  }

  /** Applies the reading to the whole version, or refuses one that the store cannot answer. */
  Layers read(Layers whole) {
    Reading asked = reading.parse(kind -> !kindsElsewhere.contains(kind));
    try {
      if (reading.events() && !whole.shape().keepsTime()) {
        throw Filter.noTime("events");
      }
      return whole.read(asked);
    } catch (BadInputException e) {
      throw new BadInputException(root + ": " + e.getMessage(), e);
    }
  }

  Path path() {
    return Path.of(root);
  }

  @Override
  public String toString() {
    return root + "@" + (name.isEmpty() ? Long.toString(version) : name);
  }

  private NotFoundException gone() {
    return new NotFoundException(
        name.isEmpty()
            ? ("the snapshot of version %s of %s has given way to a newer one; name the snapshot to"
                    + " keep it (varve snapshot STORE --name NAME) and read it with"
                    + " option(\"snapshot\", NAME), or read a backup")
                .formatted(version, root)
            : "the snapshot '" + name + "' of " + root + " was dropped after it was loaded");
  }

  private static SnapshotState choose(
      Path root, List<SnapshotState> snapshots, Optional<String> wanted) {
    if (snapshots.isEmpty()) {
      throw new NotFoundException(
          root
              + " has no snapshot, and Spark reads only those; take one with: varve snapshot "
              + root);
    }
    if (wanted.isEmpty()) {
      return snapshots.getFirst();
    }
    String asked = wanted.get();
    return snapshots.stream()
        .filter(each -> asked.equals(label(each)) || asked.equals(Long.toString(each.version())))
        .findFirst()
        .orElseThrow(
            () ->
                new NotFoundException(
                    "%s has no snapshot with the name or version '%s'; its newest are %s"
                        .formatted(
                            root,
                            asked,
                            snapshots.stream().limit(5).map(StorePart::label).toList())));
  }

  /** Returns the snapshots, the newest first. */
  private static List<SnapshotState> snapshots(Manifest manifest) {
    return manifest.cold().all().reversed().stream()
        .filter(snapshot -> !snapshot.runs().isEmpty())
        .toList();
  }

  private static String label(SnapshotState snapshot) {
    return snapshot.name().isEmpty() ? Long.toString(snapshot.version()) : snapshot.name();
  }
}
