package dev.varve.bench.lab;

import dev.varve.Varve;
import dev.varve.core.Batch;
import dev.varve.formats.read.EdgeReader;
import dev.varve.formats.read.options.ReadOptions;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.concurrent.CompletableFuture;
import java.util.function.LongToIntFunction;
import java.util.function.Predicate;

/**
 * Streams batches into a store as the command does: the next is filled while earlier ones commit.
 */
public final class EdgeStream {
  public static final int BATCH = 1 << 16;

  private static final int IN_FLIGHT = 4;

  private record Pending(Batch batch, CompletableFuture<Long> done) {}

  private EdgeStream() {}

  /** Feeds a file. */
  public static void file(Varve store, Path file) {
    try (EdgeReader reader = EdgeReader.open(file, new ReadOptions())) {
      batches(store, batch -> reader.read(batch, BATCH));
    }
  }

  /** Feeds the first edges of an array. They get weights if the store has any. */
  public static void edges(Varve store, long[] edges, int count, LongToIntFunction weights) {
    int[] next = {0};
    batches(
        store,
        batch -> {
          for (int end = Math.min(count, next[0] + BATCH); next[0] < end; next[0]++) {
            add(store, batch, edges[next[0]], weights);
          }
          return next[0] < count;
        });
  }

  public static void add(Varve store, Batch batch, long edge, LongToIntFunction weights) {
    if (store.weighted()) {
      batch.add(EdgeFiles.source(edge), EdgeFiles.target(edge), weights.applyAsInt(edge));
    } else {
      batch.add(EdgeFiles.source(edge), EdgeFiles.target(edge));
    }
  }

  /**
   * Commits what {@code filler} puts into one empty batch after another, until it says that was the
   * last.
   */
  public static void batches(Varve store, Predicate<Batch> filler) {
    Deque<Pending> pending = new ArrayDeque<>();
    for (boolean more = true; more; ) {
      Batch batch = pending.size() < IN_FLIGHT ? new Batch() : finished(pending.removeFirst());
      more = filler.test(batch);
      pending.addLast(
          new Pending(
              batch,
              pending.isEmpty()
                  ? store.commitAsync(batch)
                  : store.commitAfter(pending.getLast().done, batch)));
    }
    pending.forEach(EdgeStream::finished);
    store.bufferAll();
  }

  private static Batch finished(Pending commit) {
    commit.done.join();
    return commit.batch.clear();
  }
}
