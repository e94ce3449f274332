package dev.varve.store;

import dev.varve.RepairReport;
import dev.varve.View;
import dev.varve.core.BadInputException;
import dev.varve.core.Batch;
import dev.varve.core.DamageException;
import dev.varve.core.Direction;
import dev.varve.core.Key;
import dev.varve.core.Limits;
import dev.varve.core.StoreLockedException;
import dev.varve.core.internal.Updates;
import dev.varve.platform.Disk;
import dev.varve.platform.memory.Records;
import dev.varve.recovery.Home;
import java.nio.file.Path;
import java.util.BitSet;
import java.util.List;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Copies the provably right edges of a damaged store into a new one.
 *
 * <p>A record is the last word on its edge if no later layer is unreadable for its vertex. And
 * every edge is stored at both its ends, so it is lost only if the lists of both are damaged.
 */
public final class Repair {
  private final Salvage salvage;
  private final Cut cut;
  private final Store target;
  private final Batch batch = new Batch();
  private final Records records;
  private final BitSet nameless = new BitSet();
  private final BitSet damagedOut = new BitSet();
  private int damagedIn;

  private Repair(Salvage salvage, Store target) {
    this.salvage = salvage;
    this.target = target;
    cut = salvage.cut();
    records = new Records(cut.tiers.shape.weighted());
  }

  public static RepairReport copy(Path store, Path destination, Config config) {
    Disk disk = config.machine().disk();
    Path root = store.toAbsolutePath().normalize();
    Home.requireStore(disk, root);
    if (!Home.isVacant(disk, destination)) {
      throw new BadInputException(destination + " is not empty; a repair goes into a new store");
    }
    try (Disk.Lock _ =
            disk.lockForReading(Home.lockFile(root))
                .orElseThrow(
                    () ->
                        new StoreLockedException(
                            root + " is being written; stop its writer first"));
        Salvage salvage = new Salvage(root, config)) {
      Config fresh = config.resourcesOnly();
      fresh.directed = salvage.cut().tiers.shape.directed();
      fresh.weighted = salvage.cut().tiers.shape.weighted();
      try (Store target = Store.open(destination, fresh)) {
        return new Repair(salvage, target).run();
      }
    }
  }

  private RepairReport run() {
    forEachVertex((id, key) -> batch.addVertex(key));
    forEachVertex(this::copyOutList);
    if (!damagedOut.isEmpty() && target.directed()) {
      forEachVertex(this::copyInList);
    }
    List<String> losses = salvage.losses();
    if (!nameless.isEmpty()) {
      losses.add(
          "The keys of "
              + nameless.cardinality()
              + " vertices are damaged; those vertices and their edges are lost.");
    }
    if (!damagedOut.isEmpty() && (damagedIn > 0 || !target.directed())) {
      losses.add(
          target.directed()
              ? "Edges from "
                  + damagedOut.cardinality()
                  + " vertices to "
                  + damagedIn
                  + " vertices may be lost, since the lists at both their ends are damaged."
              : "Edges among "
                  + damagedOut.cardinality()
                  + " vertices may be lost, since the lists at both their ends are damaged.");
    }
    // A stream that resumed from these would skip what was lost.
    if (salvage.isWhole()
        && nameless.isEmpty()
        && (damagedOut.isEmpty() || (target.directed() && damagedIn == 0))) {
      salvage
          .progress()
          .positions()
          .forEach(
              (source, position) -> {
                batch.position(source, position);
                commitIfFull();
              });
    } else if (!salvage.progress().positions().isEmpty()) {
      losses.add(
          "The source positions were not copied, so that the sources are read again from their start.");
    }
    target.commit(batch);
    try (View view = target.view()) {
      return new RepairReport(
          cut.version, view.vertexCount(), view.edgeCount(), salvage.damage(), List.copyOf(losses));
    }
  }

  private void copyOutList(int id, Key source) {
    if (!salvage.read(Direction.OUT, id, records)) {
      damagedOut.set(id);
    }
    for (int i = 0; i < records.size(); i++) {
      add(source, key(records.neighbor(i)), records.weight(i));
    }
  }

  private void copyInList(int id, Key target) {
    damagedIn += salvage.read(Direction.IN, id, records) ? 0 : 1;
    for (int i = 0; i < records.size(); i++) {
      if (damagedOut.get(records.neighbor(i))) {
        add(key(records.neighbor(i)), target, records.weight(i));
      }
    }
  }

  private void add(@Nullable Key from, @Nullable Key to, double weight) {
    if (from != null && to != null) {
      var unused = target.weighted() ? batch.add(from, to, weight) : batch.add(from, to);
      commitIfFull();
    }
  }

  private void commitIfFull() {
    Updates updates = Updates.of(batch);
    long text =
        updates.textBytes() + (long) updates.positions().size() * 3 * Limits.MAX_NAME_LENGTH;
    if (batch.size() >= target.maxBatchUpdates() || text >= target.maxCommitBytes() / 8) {
      target.commit(batch);
      batch.clear();
    }
  }

  private void forEachVertex(BiConsumer<Integer, Key> visitor) {
    for (int id = 0; id < cut.keys.mark().ids(); id++) {
      Key key = cut.keys.isRetired(id) ? null : key(id);
      if (key != null) {
        visitor.accept(id, key);
        commitIfFull();
      }
    }
  }

  private @Nullable Key key(int id) {
    try {
      return nameless.get(id) ? null : cut.keys.key(id);
    } catch (DamageException e) {
      salvage.note(e);
      nameless.set(id);
      return null;
    }
  }
}
