package dev.varve.store.commit;

import dev.varve.adjacency.ArenaSpace;
import dev.varve.chunkstore.Shape;
import dev.varve.core.Combine;
import dev.varve.core.Limits;
import dev.varve.core.TooLargeException;
import dev.varve.core.internal.EventState;
import dev.varve.core.internal.Steps;
import dev.varve.keys.CurrentKeys;
import dev.varve.keys.KeyMark;
import dev.varve.keys.Translation;
import dev.varve.log.CommitBody;
import dev.varve.log.CommitEdges;
import dev.varve.log.CommitPoint;
import dev.varve.log.Frame;
import dev.varve.log.LogWriter;
import dev.varve.platform.health.Counters;
import dev.varve.platform.health.Health;
import dev.varve.platform.threads.Workers;
import it.unimi.dsi.fastutil.longs.LongArrays;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.Queue;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Puts queued commits in order and makes them durable: the one stage that only one thread can do.
 *
 * <p>A commit can be refused only before its keys get their ids, so every check, and the claim on
 * the log's space, comes first.
 */
public final class GroupWriter {
  /** A group is acknowledged as a whole, so its first commit should not wait for too many. */
  private static final long FULL_GROUP_BYTES = 4 << 20;

  private static final long LACKS_IDS = -1;

  final CurrentKeys keys;
  final Shape shape;
  private final @Nullable EventStamper stamper;
  private final KeyBudget budget;
  private final LogWriter log;
  private final LongConsumer makeRoom;
  private final LongConsumer onRemoval;
  private final LongConsumer onNegativeWeight;
  private final Health health;
  private final Counters counters;
  private final Map<String, Long> positions;
  private final List<DurableCommit.Listener> listeners = new CopyOnWriteArrayList<>();
  private long[] weights = {};
  private volatile long version;
  private volatile EventState events;
  private volatile boolean closed;

  /**
   * Goes on after {@code start}.
   *
   * @param makeRoom frees that many bytes of the log
   * @param onRemoval is told the version of a commit that may remove something, before it is
   *     durable
   * @param onNegativeWeight is told the same of a commit that may have a negative weight
   */
  public GroupWriter(
      CurrentKeys keys,
      KeyBudget budget,
      Shape shape,
      LogWriter log,
      LongConsumer makeRoom,
      LongConsumer onRemoval,
      LongConsumer onNegativeWeight,
      CommitPoint start,
      Health health,
      Counters counters) {
    this.keys = keys;
    this.budget = budget;
    this.shape = shape;
    Steps steps = shape.steps();
    stamper = steps == null ? null : new EventStamper(shape, steps, start.events());
    events = start.events();
    this.log = log;
    this.makeRoom = makeRoom;
    this.onRemoval = onRemoval;
    this.onNegativeWeight = onNegativeWeight;
    this.health = health;
    this.counters = counters;
    version = start.version();
    onRemoval.accept(version);
    onNegativeWeight.accept(version);
    positions = new HashMap<>(start.positions());
  }

  public long version() {
    return version;
  }

  public synchronized OptionalLong position(String source) {
    Long position = positions.get(source);
    return position == null ? OptionalLong.empty() : OptionalLong.of(position);
  }

  public synchronized Map<String, Long> positions() {
    return Map.copyOf(positions);
  }

  public EventState events() {
    return events;
  }

  /** Adds a listener, who hears of each commit that the store's version does not have yet. */
  public synchronized void addListener(DurableCommit.Listener listener) {
    listeners.add(listener);
  }

  public void removeListener(DurableCommit.Listener listener) {
    listeners.remove(listener);
  }

  /** Refuses all commits from the next group on. */
  void close() {
    closed = true;
  }

  /**
   * Takes commits off the queue, and returns them written or refused. It takes none if the first
   * needs ids that are retired.
   */
  List<Commit> write(Queue<Commit> queue) {
    List<Commit> taken = new ArrayList<>();
    try {
      write(queue, taken);
    } catch (RuntimeException | Error e) {
      RuntimeException stopped = health.fail(e);
      for (Commit commit : taken) {
        if (commit.outcome.refusal == null && (commit.version == 0 || commit.version > version)) {
          commit.outcome.refusal = stopped;
        }
      }
    }
    return taken;
  }

  private void write(Queue<Commit> queue, List<Commit> taken) {
    List<Commit> group = new ArrayList<>();
    long start = System.nanoTime();
    long bytes = 0;
    int newSources = 0;
    for (Commit commit = queue.peek();
        commit != null && bytes < FULL_GROUP_BYTES;
        commit = queue.peek()) {
      try {
        long body = admit(commit, newSources);
        if (body == LACKS_IDS) {
          break;
        }
        long most = Frame.sizeFor(body);
        if (!log.hasRoom(bytes + most)) {
          if (!group.isEmpty()) {
            break;
          }
          makeRoom.accept(most);
          start = System.nanoTime();
        }
        assign(commit, bytes + most);
        group.add(commit);
        bytes += Frame.sizeFor(commit.bodyBytes);
        newSources += newSources(commit);
      } catch (RuntimeException e) {
        commit.outcome.refusal = e;
      } catch (Error e) {
        commit.outcome.refusal = health.fail(e);
      }
      taken.add(commit);
      queue.remove();
    }
    append(group);
    counters.serialNanos.add(System.nanoTime() - start);
  }

  /** Returns a bound on the commit's body, or {@link #LACKS_IDS}, or refuses it. */
  private long admit(Commit commit, int newSourcesBefore) {
    if (closed) {
      throw new IllegalStateException("the store is closed");
    }
    health.requireWriting();
    RuntimeException earlier = commit.previous == null ? null : commit.previous.refusal;
    if (earlier != null) {
      throw earlier;
    }
    if (positions.size() + newSourcesBefore + newSources(commit) > Limits.MAX_POSITIONS) {
      throw new TooLargeException(
          "a store keeps at most " + Limits.MAX_POSITIONS + " source positions; forget some");
    }

    if (stamper != null) {
      commit.state = stamper.plan(commit.updates);
    }
    if (!commit.translation.isFor(keys.peek())) {
      commit.translation =
          new Translation(
              keys.peek(),
              commit.updates,
              commit.translation.ids(),
              stamper != null,
              Workers.inline());
    }
    KeyMark mark = keys.peek().mark();
    Translation.Growth growth = commit.translation.mostGrowth();
    long bytes = mostBytes(commit);
    boolean crowded = !budget.surelyFits(mark, growth);
    if (crowded || bytes + growth.bytes() > log.maxBodyBytes()) {
      growth = commit.translation.growth();
      requireFits(commit.size, bytes + growth.bytes());
      crowded = !budget.surelyFits(mark, growth);
    }
    // Vertices that have expired still have their ids, and only a pass over the window finds them.
    boolean looks =
        stamper != null
            && commit.expiring < 0
            && growth.ids() > 0
            && (crowded || mark.ids() > budget.idsBeforeLook().getAsInt());
    if (looks || (crowded && !budget.fits(mark, growth, Math.max(0, commit.expiring)))) {
      RuntimeException obstacle = commit.obstacle;
      if (obstacle != null) {
        throw obstacle;
      }
      commit.lacksIds = !budget.hasIdsAndText(mark, growth);
      return LACKS_IDS;
    }
    return bytes + growth.bytes();
  }

  void requireFits(int updates, long bytes) {
    if (bytes > log.maxBodyBytes()) {
      throw new TooLargeException(
          "a commit of "
              + updates
              + " updates takes "
              + bytes
              + " bytes, but the limit is "
              + log.maxBodyBytes()
              + ", a quarter of the log; commit smaller batches or give the store a larger log");
    }
  }

  /** Returns the least that a commit of so many updates takes. */
  long leastBytes(long updates) {
    return CommitBody.bytes(updates * ArenaSpace.contentOf(shape).edgeBytes(), 0, Map.of(), null);
  }

  /** Returns the most that a commit takes beside its new keys. */
  private long mostBytes(Commit commit) {
    return stamper != null
        ? stamper.mostBytes(commit.updates, commit.state, commit.positions)
        : bytesWithoutTime(commit, commit.size, 0);
  }

  private long bytesWithoutTime(Commit commit, long edges, long keyBytes) {
    return CommitBody.bytes(
        edges * ArenaSpace.contentOf(shape).edgeBytes(), keyBytes, commit.positions, null);
  }

  /** Returns the edges of a commit whose keys have their ids. They last until the next call. */
  private CommitEdges edges(Commit commit) {
    Translation edges = commit.translation;
    if (commit.events != null) {
      return commit.events;
    } else if (!shape.weighted()) {
      return new CommitEdges(edges.edges(), edges.ids(), null, null);
    }
    weights = LongArrays.grow(weights, edges.edges(), 0);
    boolean counts = shape.combine() == Combine.COUNT && !commit.updates.weightsAreCounts();
    for (int edge = 0; edge < edges.edges(); edge++) {
      weights[edge] =
          Double.doubleToRawLongBits(counts ? 1 : commit.updates.weight(edges.origin(edge)));
    }
    return new CommitEdges(edges.edges(), edges.ids(), weights, null);
  }

  private int newSources(Commit commit) {
    int count = 0;
    for (Map.Entry<String, Long> entry : commit.positions.entrySet()) {
      count += entry.getValue() >= 0 && !positions.containsKey(entry.getKey()) ? 1 : 0;
    }
    return count;
  }

  private void assign(Commit commit, long groupBytes) {
    health.step(
        () -> {
          log.reserve(groupBytes);
          keys.peek().limitTextInMemory(budget.textInMemory());
          commit.keysBefore = keys.peek().mark();
          commit.translation.assign();
          if (stamper != null) {
            commit.events = stamper.stamp(commit.updates, commit.translation, commit.state);
          }
          commit.keysAfter = keys.peek().mark();
          return commit;
        });
    long keyBytes = commit.keysAfter.bytesSince(commit.keysBefore);
    commit.bodyBytes =
        (int)
            (commit.events != null
                ? CommitBody.bytes(commit.events, keyBytes, commit.positions)
                : bytesWithoutTime(commit, commit.translation.edges(), keyBytes));
  }

  private void append(List<Commit> group) {
    if (group.isEmpty()) {
      return;
    }
    health.requireWriting();
    for (int i = 0; i < group.size(); i++) {
      Commit commit = group.get(i);
      commit.version = version + 1 + i;
      if (!commit.updates.onlyAddsEdges()) {
        onRemoval.accept(commit.version);
      }
      if (commit.updates.hasNegativeWeight()) {
        onNegativeWeight.accept(commit.version);
      }
      log.begin(commit.version, commit.bodyBytes, i == group.size() - 1);
      CommitEdges edges = edges(commit);
      if (!listeners.isEmpty()
          && (commit.events != null
              || listeners.stream().anyMatch(listener -> listener.hasRoom(edges.count())))) {
        commit.copy = edges.copy();
      }
      CommitBody.write(
          log, edges, keys.peek(), commit.keysBefore, commit.keysAfter, commit.positions);
      log.end();
    }
    log.commit();
    acknowledge(group);
  }

  private synchronized void acknowledge(List<Commit> group) {
    for (Commit commit : group) {
      CommitPoint.merge(commit.positions, positions);
      counters.edges.add(commit.translation.edges());
    }
    counters.commits.add(group.size());
    events = group.getLast().state;
    version += group.size();
    for (int i = 0; !listeners.isEmpty() && i < group.size(); i++) {
      Commit commit = group.get(i);
      DurableCommit durable =
          new DurableCommit(
              commit.version, keys.peek().epoch(), commit.keysAfter, commit.state, commit.copy);
      listeners.forEach(listener -> listener.accept(durable));
    }
  }
}
