package dev.varve.recovery;

import dev.varve.chunkstore.Shape;
import dev.varve.chunkstore.events.EventList;
import dev.varve.core.Batch;
import dev.varve.core.DamageException;
import dev.varve.core.Direction;
import dev.varve.core.Key;
import dev.varve.core.Limits;
import dev.varve.core.internal.Steps;
import dev.varve.core.internal.Times;
import dev.varve.core.internal.Updates;
import dev.varve.keys.KeyView;
import dev.varve.log.StreamClock;
import dev.varve.platform.memory.Records;
import java.util.BitSet;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Copies the provably right edges of a damaged store into a new one.
 *
 * <p>A record is the last word on its edge if no later layer is unreadable for its vertex. And
 * every edge is stored at both its ends, so it is lost only if the lists of both are damaged.
 */
public final class Repair {
  private final Salvage salvage;
  private final KeyView keys;
  private final Shape shape;
  private final Target target;
  private final Batch batch = new Batch();
  private final Records records;
  private final EventList events;
  private final StreamClock clock;
  private final BitSet nameless = new BitSet();
  private final BitSet damagedOut = new BitSet();
  private int damagedIn;

  /** The new store, and the limits of its commits. */
  public record Target(Consumer<Batch> commit, int maxUpdates, long maxBytes) {}

  private Repair(Salvage salvage, Target target) {
    this.salvage = salvage;
    this.target = target;
    keys = salvage.keys();
    shape = salvage.shape();
    records = new Records(shape.ofHistory().weighted());
    events = new EventList(shape.ofHistory());
    clock = shape.keepsTime() ? StreamClock.of(salvage.progress().positions()) : StreamClock.NONE;
  }

  /** Commits what can be saved, and returns what is or may be lost. */
  public static List<String> copy(Salvage salvage, Target target) {
    return new Repair(salvage, target).run();
  }

  private List<String> run() {
    clock.instant().ifPresent(batch::advanceClock);
    if (!shape.keepsTime()) {
      forEachVertex((id, key) -> batch.addVertex(key));
    }
    forEachVertex(this::copyOutList);
    if (!damagedOut.isEmpty() && shape.directed()) {
      forEachVertex(this::copyInList);
    }
    List<String> losses = salvage.losses();
    if (!nameless.isEmpty()) {
      losses.add(
          "The keys of "
              + nameless.cardinality()
              + " vertices are damaged; those vertices and their edges are lost.");
    }
    if (!damagedOut.isEmpty() && (damagedIn > 0 || !shape.directed())) {
      losses.add(
          shape.directed()
              ? "Edges from "
                  + damagedOut.cardinality()
                  + " vertices to "
                  + damagedIn
                  + " vertices may be lost, since the lists at both their ends are damaged."
              : "Edges among "
                  + damagedOut.cardinality()
                  + " vertices may be lost, since the lists at both their ends are damaged.");
    }
    boolean whole =
        salvage.isWhole()
            && nameless.isEmpty()
            && (damagedOut.isEmpty() || (shape.directed() && damagedIn == 0));
    // A stream that resumes skips what was lost, and one that starts again repeats what was not.
    boolean repeatsCount = shape.combine().accumulates() || shape.keepsTime();
    if (!whole && repeatsCount && !salvage.progress().positions().isEmpty()) {
      losses.add(
          "The source positions were copied, since reading the sources again would count events twice. To get all back, read them into a new store.");
    }
    if (whole || repeatsCount) {
      salvage
          .progress()
          .positions()
          .forEach(
              (source, position) -> {
                if (!shape.keepsTime() || !StreamClock.owns(source)) {
                  batch.position(source, position);
                  commitIfFull();
                }
              });
    } else if (!salvage.progress().positions().isEmpty()) {
      losses.add(
          "The source positions were not copied, so that the sources are read again from their start.");
    }
    commit();
    return List.copyOf(losses);
  }

  private void copyOutList(int id, Key source) {
    if (!salvage.read(Direction.OUT, id, records)) {
      damagedOut.set(id);
    }
    // A weight that combines must not come from both ends of an undirected edge.
    forEachEdge(
        (neighbor, weight) -> {
          if (shape.directed() || neighbor >= id || damagedOut.get(neighbor)) {
            add(source, key(neighbor), weight);
          }
        },
        source);
  }

  private void copyInList(int id, Key target) {
    damagedIn += salvage.read(Direction.IN, id, records) ? 0 : 1;
    forEachEdge(
        (neighbor, weight) -> {
          if (damagedOut.get(neighbor)) {
            add(key(neighbor), target, weight);
          }
        },
        target);
  }

  /**
   * Visits what was read last. In a store that keeps time, the batch is given each cell's time
   * first.
   */
  private void forEachEdge(BiConsumer<Integer, Double> visitor, Key vertex) {
    Steps steps = shape.steps();
    if (steps == null) {
      for (int i = 0; i < records.size(); i++) {
        visitor.accept(records.neighbor(i), records.weight(i));
      }
      return;
    }
    events.resolve(records, steps.firstKept(clock.time()), Steps.FOR_EVER);
    for (int cell = 0; cell < events.size(); cell++) {
      if (events.step(cell) == Steps.FOR_EVER) {
        batch.addVertex(vertex);
        commitIfFull();
      } else {
        Updates.of(batch).at(Math.max(Times.FIRST, events.step(cell) * steps.micros()));
        visitor.accept(events.neighbor(cell), events.weight(cell));
      }
    }
  }

  private void add(@Nullable Key from, @Nullable Key to, double weight) {
    if (from != null && to != null) {
      var unused = shape.weighted() ? batch.add(from, to, weight) : batch.add(from, to);
      commitIfFull();
    }
  }

  private void commitIfFull() {
    Updates updates = Updates.of(batch);
    long text =
        updates.textBytes() + (long) updates.positions().size() * 3 * Limits.MAX_NAME_LENGTH;
    if (batch.size() >= target.maxUpdates || text >= target.maxBytes / 8) {
      commit();
    }
  }

  private void commit() {
    Updates.of(batch).takeWeightsAsCounts();
    target.commit.accept(batch);
    batch.clear();
  }

  private void forEachVertex(BiConsumer<Integer, Key> visitor) {
    for (int id = 0; id < keys.mark().ids(); id++) {
      Key key = keys.isRetired(id) ? null : key(id);
      if (key != null) {
        visitor.accept(id, key);
        commitIfFull();
      }
    }
  }

  private @Nullable Key key(int id) {
    try {
      return nameless.get(id) ? null : keys.key(id);
    } catch (DamageException e) {
      salvage.note(e);
      nameless.set(id);
      return null;
    }
  }
}
