package dev.varve.recovery;

import dev.varve.chunkstore.Shape;
import dev.varve.core.Batch;
import dev.varve.core.DamageException;
import dev.varve.core.Direction;
import dev.varve.core.Key;
import dev.varve.core.Limits;
import dev.varve.core.internal.EventState;
import dev.varve.core.internal.Updates;
import dev.varve.keys.KeyView;
import dev.varve.platform.memory.EventFormat;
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
 *
 * <p>An event is stored once, and is copied if its own bytes are sound.
 */
public final class Repair {
  private final Salvage salvage;
  private final KeyView keys;
  private final Shape shape;
  private final Target target;
  private final Batch batch = new Batch();
  private final Records records;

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
    records = new Records(shape.weighted());
  }

  /** Commits what can be saved, and returns what is or may be lost. */
  public static List<String> copy(Salvage salvage, Target target) {
    return new Repair(salvage, target).run();
  }

  private List<String> run() {
    boolean allEvents = !shape.keepsTime() || copyEvents();
    if (!shape.keepsTime()) {
      copyEdges();
    }
    List<String> losses = salvage.losses();
    if (!allEvents) {
      losses.add(
          "Some events are damaged, and lost. If one was a removal, the events that it hid show"
              + " again.");
    }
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
            && allEvents
            && nameless.isEmpty()
            && (damagedOut.isEmpty() || (shape.directed() && damagedIn == 0));
    // A stream that resumes skips what was lost, and one that starts again repeats what was not.
    boolean repeatsCount = shape.keepsTime() || shape.combine().accumulates();
    if (!whole && repeatsCount && !salvage.point().positions().isEmpty()) {
      losses.add(
          "The source positions were copied, since reading the sources again would count events"
              + " twice. To get all back, read them into a new store.");
    }
    if (whole || repeatsCount) {
      salvage
          .point()
          .positions()
          .forEach(
              (source, position) -> {
                batch.position(source, position);
                commitIfFull();
              });
    } else if (!salvage.point().positions().isEmpty()) {
      losses.add(
          "The source positions were not copied, so that the sources are read again from their"
              + " start.");
    }
    commit();
    return List.copyOf(losses);
  }

  /** Tells whether all could be read. */
  private boolean copyEvents() {
    EventState state = salvage.point().events();
    long windowStart = shape.windowStart(state.clock());
    state.instant().ifPresent(batch::advanceClock);
    return salvage.forEachEvent(
        (_, format, event) -> {
          Key from = key(EventFormat.source(event));
          Key to = key(EventFormat.target(event));
          if (from == null || to == null || EventFormat.time(event) < windowStart) {
            return;
          }
          Updates.of(batch).at(EventFormat.time(event));
          batch.kind(format.kind(event) == 0 ? "" : state.kinds().get(format.kind(event) - 1));
          if (EventFormat.removes(event)) {
            batch.remove(from, to);
            commitIfFull();
          } else {
            add(from, to, format.weight(event));
          }
        },
        this::copyVertex);
  }

  private void copyEdges() {
    forEachVertex((id, _) -> copyVertex(id));
    forEachVertex(this::copyOutList);
    if (!damagedOut.isEmpty() && shape.directed()) {
      forEachVertex(this::copyInList);
    }
  }

  private void copyVertex(int id) {
    Key key = key(id);
    if (key != null) {
      batch.addVertex(key);
      commitIfFull();
    }
  }

  private void copyOutList(int id, Key source) {
    if (!salvage.read(Direction.OUT, id, records)) {
      damagedOut.set(id);
    }
    for (int i = 0; i < records.size(); i++) {
      int neighbor = records.neighbor(i);
      // A weight that combines must not come from both ends of an undirected edge.
      if (shape.directed() || neighbor >= id || damagedOut.get(neighbor)) {
        add(source, key(neighbor), records.weight(i));
      }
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
      var unused = shape.weighted() ? batch.add(from, to, weight) : batch.add(from, to);
      commitIfFull();
    }
  }

  private void commitIfFull() {
    Updates updates = Updates.of(batch);
    long text =
        updates.textBytes()
            + (long) updates.positions().size() * 3 * Limits.MAX_NAME_LENGTH
            + updates.events().kinds().size() * 3L * Limits.MAX_KIND_LENGTH;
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
      Key key = key(id);
      if (key != null) {
        visitor.accept(id, key);
      }
    }
  }

  private @Nullable Key key(int id) {
    try {
      return nameless.get(id) || keys.isRetired(id) ? null : keys.key(id);
    } catch (DamageException e) {
      salvage.note(e);
      nameless.set(id);
      return null;
    }
  }
}
