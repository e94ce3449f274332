package dev.varve.formats.read.plain;

import dev.varve.core.internal.EventColumns;
import dev.varve.core.internal.Times;
import dev.varve.formats.read.columns.ColumnRoles;
import dev.varve.formats.read.rows.EdgeSink;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ForkJoinTask;

/**
 * Has the slices of some input turned into blocks on all threads, and hands their rows to the sink
 * in order. A place in the input is an offset in a buffer, or the number of a row.
 */
public final class RowBlocks {
  /** The sink says anew how much it takes after at most so many rows. */
  private static final int ROWS_AT_ONCE = 1 << 12;

  /** Fills a block with the plain rows between two places. */
  @FunctionalInterface
  public interface Filler {
    void fill(int from, int to, RowBlock block);
  }

  /** Is told that so many rows, up to a place, are about to go to the sink. */
  @FunctionalInterface
  public interface Progress {
    void pass(int rows, int to);
  }

  private final List<RowBlock> blocks = new ArrayList<>();
  private final List<ForkJoinTask<?>> tasks = new ArrayList<>();
  private int[] cuts = {0};
  private boolean timed;
  private boolean hashed;
  private int slice;
  private int row;

  /** Starts on the slices between some places, and forgets those before. */
  public void start(int[] places, PlainRule rule, Filler filler) {
    forget();
    cuts = places;
    timed = rule.time != ColumnRoles.NONE;
    hashed = rule.hashesUnstored;
    slice = 0;
    row = 0;
    for (int i = 0; i + 1 < places.length; i++) {
      if (i == blocks.size()) {
        blocks.add(new RowBlock(rule));
      }
      RowBlock block = blocks.get(i);
      int from = places[i];
      int to = places[i + 1];
      block.clear(rule);
      tasks.add(ForkJoinTask.adapt(() -> filler.fill(from, to, block)));
    }
    tasks.stream().skip(1).forEach(ForkJoinTask::fork);
    tasks.getFirst().quietlyInvoke();
  }

  /** Waits for the slices that were started, and drops them. */
  public void forget() {
    tasks.forEach(ForkJoinTask::quietlyJoin);
    tasks.clear();
  }

  /** Hands over the plain rows from a place on, up to one that is not plain or does not fit. */
  public void take(int place, EdgeSink sink, Progress progress) {
    for (int at = place; slice < tasks.size(); ) {
      // A filler that fails has only left more rows to the general path, which names the cause.
      tasks.get(slice).quietlyJoin();
      RowBlock block = blocks.get(slice);
      while (row < block.updates.size() && block.starts[row] < at) {
        row++;
      }
      if (at >= cuts[slice + 1]) {
        slice++;
        row = 0;
        continue;
      }
      int count = fitting(block, at, sink);
      if (count == 0) {
        return;
      }
      at = block.ends[row + count - 1];
      progress.pass(count, at);
      (timed ? sink.updates() : sink.untimedUpdates()).appendAll(block.updates, row, count);
      for (int i = row; hashed && i < row + count; i++) {
        sink.unstored(block.unstored[i]);
      }
      row += count;
      sink.appended(count);
    }
  }

  /** Counts the rows that follow one another from a place on, and that the sink takes just now. */
  private int fitting(RowBlock block, int place, EdgeSink sink) {
    int most = Math.min(Math.min(ROWS_AT_ONCE, sink.room()), block.updates.size() - row);
    long latest = timed ? sink.latestInBulk() : Times.NONE;
    EventColumns events = block.updates.events();
    long textRoom = sink.textRoom();
    if (most > 0
        && block.gapless
        && block.starts[row] == place
        && events.latestOwn() <= latest
        && block.updates.textBytes() < textRoom) {
      return most;
    }
    int count = 0;
    for (int at = place;
        count < most
            && textRoom > 0
            && block.starts[row + count] == at
            && events.time(row + count) <= latest;
        count++) {
      at = block.ends[row + count];
      textRoom -= block.updates.textBytes(row + count);
    }
    return count;
  }
}
