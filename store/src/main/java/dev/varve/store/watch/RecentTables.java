package dev.varve.store.watch;

import static java.util.Objects.requireNonNull;

import dev.varve.query.Result;
import dev.varve.query.result.RunResult;
import dev.varve.query.table.PagedResult;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A watch's newest results, as many as take about the memory of one more. It is a user of their
 * keys.
 */
final class RecentTables implements AutoCloseable {
  private static final long LEAST_BYTES = 4 << 20;

  /** What a table takes beside its pages. */
  private static final int BYTES_OF_A_TABLE = 1 << 10;

  private record Kept(PagedResult table, long bytes) {}

  /**
   * Those before the newest result, from the newest on; each with what it does not share with the
   * one after it.
   */
  private final Deque<Kept> tables = new ArrayDeque<>();

  private long bytes;

  /** The table of a full run takes a while, and is made only for those who compare it. */
  private @Nullable RunResult newest;

  /** Takes a result over. */
  void add(Result next) {
    retireNewest();
    newest = (RunResult) next;
  }

  private void add(PagedResult next) {
    next.keysAlive().retain();
    Kept last = tables.pollFirst();
    if (last != null) {
      tables.addFirst(new Kept(last.table, BYTES_OF_A_TABLE + last.table.bytesBeyond(next)));
      bytes += tables.getFirst().bytes;
    }
    tables.addFirst(new Kept(next, 0));
    long most = Math.max(LEAST_BYTES, (long) next.values().bound() * Double.BYTES);
    while (bytes > most || tables.getLast().table.keysAlive() != next.keysAlive()) {
      dropOldest();
    }
  }

  /** Returns a hold on the newest result. */
  Result newest() {
    return requireNonNull(newest).share();
  }

  Optional<Result> at(long version) {
    return newest != null && newest.summary().version() == version
        ? Optional.of(newest())
        : tables.stream()
            .map(Kept::table)
            .filter(table -> table.version() == version)
            .findFirst()
            .map(RunResult::new);
  }

  @Override
  public void close() {
    retireNewest();
    dropAll();
  }

  private void dropAll() {
    while (!tables.isEmpty()) {
      dropOldest();
    }
  }

  private void retireNewest() {
    try (RunResult old = newest) {
      newest = null;
      if (old != null) {
        old.knownTable().ifPresentOrElse(this::add, this::dropAll);
      }
    }
  }

  private void dropOldest() {
    Kept oldest = tables.removeLast();
    bytes -= oldest.bytes;
    oldest.table.keysAlive().release();
  }
}
