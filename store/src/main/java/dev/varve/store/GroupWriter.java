package dev.varve.store;

import dev.varve.core.Limits;
import dev.varve.core.TooLargeException;
import dev.varve.keys.Keys;
import dev.varve.keys.Translation;
import dev.varve.log.Frame;
import dev.varve.log.LogWriter;
import dev.varve.recovery.CommitBody;
import dev.varve.recovery.Progress;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.Queue;

/**
 * Puts queued commits in order and makes them durable: the one stage that only one thread can do.
 *
 * <p>A commit can be refused only before its keys get their ids, so every check, and the claim on
 * the log's space, comes first.
 */
final class GroupWriter {
  /** A group is acknowledged as a whole, so its first commit should not wait for too many. */
  private static final long FULL_GROUP_BYTES = 4 << 20;

  private final Writing writing;
  private final Keys keys;
  private final boolean weighted;
  private final LogWriter log;
  private final Pipeline pipeline;
  private final Map<String, Long> positions;
  private volatile long version;
  private volatile boolean closed;

  GroupWriter(Writing writing, LogWriter log, Pipeline pipeline, Progress start) {
    this.writing = writing;
    this.log = log;
    this.pipeline = pipeline;
    keys = writing.tiers().keys;
    weighted = writing.tiers().shape.weighted();
    version = start.version();
    writing.tiers().lastRemoval = version;
    positions = new HashMap<>(start.positions());
  }

  long version() {
    return version;
  }

  synchronized OptionalLong position(String source) {
    Long position = positions.get(source);
    return position == null ? OptionalLong.empty() : OptionalLong.of(position);
  }

  synchronized Map<String, Long> positions() {
    return Map.copyOf(positions);
  }

  /** Refuses all commits from the next group on. */
  void close() {
    closed = true;
  }

  /** Takes commits off the queue, and returns them written or refused. */
  List<Commit> write(Queue<Commit> queue) {
    List<Commit> taken = new ArrayList<>();
    List<Commit> group = new ArrayList<>();
    long start = System.nanoTime();
    long bytes = 0;
    int newSources = 0;
    for (Commit commit = queue.peek();
        commit != null && bytes < FULL_GROUP_BYTES;
        commit = queue.peek()) {
      try {
        long most = Frame.sizeFor(admit(commit, newSources));
        if (!log.hasRoom(bytes + most)) {
          if (!group.isEmpty()) {
            break;
          }
          pipeline.makeRoom(most);
          start = System.nanoTime();
        }
        assign(commit, bytes + most);
        group.add(commit);
        bytes += Frame.sizeFor(commit.bodyBytes);
        newSources += newSources(commit);
      } catch (RuntimeException e) {
        commit.outcome.refusal = e;
      } catch (Error e) {
        commit.outcome.refusal = writing.health().fail(e);
      }
      taken.add(queue.remove());
    }
    append(group);
    writing.counters().serialNanos.add(System.nanoTime() - start);
    return taken;
  }

  /** Returns a bound on the commit's body, or refuses it. */
  private long admit(Commit commit, int newSourcesBefore) {
    if (closed) {
      throw new IllegalStateException("the store is closed");
    }
    writing.health().requireWriting();
    RuntimeException earlier = commit.previous == null ? null : commit.previous.refusal;
    if (earlier != null) {
      throw earlier;
    }
    if (positions.size() + newSourcesBefore + newSources(commit) > Limits.MAX_POSITIONS) {
      throw new TooLargeException(
          "a store keeps at most " + Limits.MAX_POSITIONS + " source positions; forget some");
    }
    MemoryBudget budget = writing.tiers().budget;
    long ids = keys.mark().ids();
    Translation.Growth growth = commit.translation.growth(false);
    if (ids + growth.ids() > budget.maxVertices()
        || bodyBytes(commit, growth) > log.maxBodyBytes()) {
      growth = commit.translation.growth(true);
      budget.require(ids + growth.ids());
      requireFits(commit.size, bodyBytes(commit, growth), log);
    }
    return bodyBytes(commit, growth);
  }

  static void requireFits(int updates, long bytes, LogWriter log) {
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

  private long bodyBytes(Commit commit, Translation.Growth growth) {
    return CommitBody.bytes(commit.size, weighted, growth.bytes(), commit.positions);
  }

  private int newSources(Commit commit) {
    int count = 0;
    for (Map.Entry<String, Long> entry : commit.positions.entrySet()) {
      count += entry.getValue() >= 0 && !positions.containsKey(entry.getKey()) ? 1 : 0;
    }
    return count;
  }

  private void assign(Commit commit, long groupBytes) {
    writing
        .health()
        .step(
            () -> {
              log.reserve(groupBytes);
              commit.keysBefore = keys.mark();
              commit.translation.assign();
              commit.keysAfter = keys.mark();
              return commit;
            });
    long keyBytes = commit.keysAfter.bytesSince(commit.keysBefore);
    commit.bodyBytes =
        (int) CommitBody.bytes(commit.translation.edges(), weighted, keyBytes, commit.positions);
  }

  private void append(List<Commit> group) {
    if (group.isEmpty()) {
      return;
    }
    try {
      writing.health().requireWriting();
      for (int i = 0; i < group.size(); i++) {
        Commit commit = group.get(i);
        commit.version = version + 1 + i;
        if (!commit.updates.onlyAddsEdges()) {
          writing.tiers().lastRemoval = commit.version;
        }
        log.begin(commit.version, commit.bodyBytes, i == group.size() - 1);
        CommitBody.write(
            log,
            commit.translation,
            weighted,
            keys,
            commit.keysBefore,
            commit.keysAfter,
            commit.positions);
        log.end();
      }
      log.commit();
    } catch (RuntimeException | Error e) {
      RuntimeException stopped = writing.health().fail(e);
      group.forEach(commit -> commit.outcome.refusal = stopped);
      return;
    }
    acknowledge(group);
  }

  private synchronized void acknowledge(List<Commit> group) {
    for (Commit commit : group) {
      Progress.merge(commit.positions, positions);
      writing.counters().edges.add(commit.translation.edges());
    }
    writing.counters().commits.add(group.size());
    version += group.size();
  }
}
