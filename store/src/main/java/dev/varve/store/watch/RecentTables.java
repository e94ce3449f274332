package dev.varve.store.watch;

import dev.varve.query.table.Table;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Optional;

/**
 * A watch's newest results, as many as take about the memory of one more. It is a user of their
 * keys.
 */
final class RecentTables implements AutoCloseable {
  private static final long LEAST_BYTES = 4 << 20;

  /** What a table takes beside its pages. */
  private static final int BYTES_OF_A_TABLE = 1 << 10;

  private record Kept(Table table, long bytes) {}

  /** The newest first; each with what it does not share with the one after it. */
  private final Deque<Kept> tables = new ArrayDeque<>();

  private long bytes;

  void add(Table next) {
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

  Table newest() {
    return tables.getFirst().table;
  }

  Optional<Table> at(long version) {
    return tables.stream().map(Kept::table).filter(table -> table.version() == version).findFirst();
  }

  @Override
  public void close() {
    while (!tables.isEmpty()) {
      dropOldest();
    }
  }

  private void dropOldest() {
    Kept oldest = tables.removeLast();
    bytes -= oldest.bytes;
    oldest.table.keysAlive().release();
  }
}
