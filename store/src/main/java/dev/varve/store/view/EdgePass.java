package dev.varve.store.view;

import dev.varve.EdgeVisitor;
import dev.varve.chunkstore.Cursor;
import dev.varve.core.Direction;
import dev.varve.core.Key;
import dev.varve.keys.KeyView;
import dev.varve.platform.memory.Records;
import dev.varve.platform.threads.Node;
import dev.varve.platform.threads.Workers;

/**
 * Visits all edges of a version, by source and then by target. Looking a key up misses the cache,
 * so edges are gathered in blocks whose misses overlap. A worker gathers the next block while the
 * caller visits one.
 */
final class EdgePass {
  /** Enough to be worth handing over, and few enough to stay in the cache. */
  private static final int BLOCK = 1 << 15;

  private static final int LOOKUPS_AT_ONCE = 1 << 10;

  private static final class Gathered {
    final int[] sources = new int[BLOCK];
    final int[] targets = new int[BLOCK];
    final long[] entries = new long[BLOCK];
    final double[] weights = new double[BLOCK];
    int size;

    /** How many of the targets have their entries. */
    int found;
  }

  private final KeyView keys;
  private final boolean directed;
  private final Cursor reader;
  private final boolean mayShare;

  /** The list that is being gathered, its vertex, and the next place in it. */
  private Records list = new Records(false);

  private int source = -1;
  private int place;

  /** A worker leaves the rest of its lookups to a caller that waits for it. */
  private volatile boolean callerWaits = true;

  EdgePass(Version version) {
    // Runs are built in one pass over the events, which is quicker than a read for each vertex.
    boolean inRuns = version.shape().keepsTime();
    keys = version.existing();
    directed = version.shape().directed();
    reader = inRuns ? Cursor.byId(version.toRuns()) : version.reader();
    mayShare = version.analytics().builder.workers().count() > 1;
  }

  void visit(EdgeVisitor visitor) {
    Gathered current = new Gathered();
    gather(current);
    if (mayShare && current.size == BLOCK) {
      current = visitBesideWorker(current, visitor);
    }
    for (; current.size == BLOCK; gather(current)) {
      visit(current, visitor);
    }
    visit(current, visitor);
  }

  /**
   * Returns the last block, which is yet to be visited. The store's own workers may be busy for
   * seconds.
   */
  private Gathered visitBesideWorker(Gathered first, EdgeVisitor visitor) {
    Gathered current = first;
    try (Workers worker = new Workers("varve-edges", 1, Node.ANY)) {
      for (Gathered spare = new Gathered(); current.size == BLOCK; ) {
        Gathered next = spare;
        callerWaits = false;
        Workers.Tasks gathering = worker.start(1, (_, _) -> gather(next));
        try {
          visit(current, visitor);
        } finally {
          callerWaits = true;
          gathering.join();
        }
        spare = current;
        current = next;
      }
    }
    return current;
  }

  private void visit(Gathered block, EdgeVisitor visitor) {
    keys.entries(block.targets, block.entries, block.found, block.size);
    Key from = null;
    for (int i = 0; i < block.size; i++) {
      if (from == null || block.sources[i] != block.sources[i - 1]) {
        from = keys.key(block.sources[i]);
      }
      visitor.visit(from, keys.keyOf(block.entries[i]), block.weights[i]);
    }
  }

  private void gather(Gathered block) {
    int size = 0;
    while (size < BLOCK && (place < list.size() || nextList())) {
      int at = place;
      for (int end = Math.min(list.size(), at + BLOCK - size); at < end; at++) {
        block.sources[size] = source;
        block.targets[size] = list.neighbor(at);
        block.weights[size] = list.weight(at);
        size += directed || list.neighbor(at) >= source ? 1 : 0;
      }
      place = at;
    }
    block.size = size;
    for (block.found = 0; block.found < size && !callerWaits; ) {
      int end = Math.min(size, block.found + LOOKUPS_AT_ONCE);
      keys.entries(block.targets, block.entries, block.found, end);
      block.found = end;
    }
  }

  private boolean nextList() {
    int next = keys.next(source + 1);
    if (next >= 0) {
      source = next;
      list = reader.list(Direction.OUT, source);
      place = 0;
    }
    return next >= 0;
  }
}
