package dev.varve.query.algorithms;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Objects;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * Vertices by priority, for algorithms that work on the lowest first. A vertex whose priority falls
 * is added again, and its old entry is skipped when it comes up.
 */
final class Buckets {
  /** A bucket's first block is short, since there may be one bucket for every vertex. */
  private static final int FIRST_BLOCK = 8;

  private static final int BLOCK = 256;

  private static final class Bucket {
    final long priority;
    final List<int[]> full = new ArrayList<>();
    int[] open = new int[FIRST_BLOCK];
    int inOpen;

    Bucket(long priority) {
      this.priority = priority;
    }
  }

  private final TreeMap<Long, Bucket> buckets = new TreeMap<>();

  /** Spares most adds the tree. */
  private final @Nullable Bucket[] recent = new Bucket[1 << 12];

  /** Blocks are reused, because the collector would copy arrays that grow again and again. */
  private final Deque<int[]> spare = new ArrayDeque<>();

  boolean isEmpty() {
    return buckets.isEmpty();
  }

  long lowest() {
    return buckets.firstKey();
  }

  void add(long priority, int vertex) {
    Bucket bucket = recent[slot(priority)];
    if (bucket == null || bucket.priority != priority) {
      bucket = buckets.computeIfAbsent(priority, Bucket::new);
      recent[slot(priority)] = bucket;
    }
    if (bucket.inOpen == bucket.open.length) {
      bucket.full.add(bucket.open);
      bucket.open = spare.isEmpty() ? new int[BLOCK] : spare.pop();
      bucket.inOpen = 0;
    }
    bucket.open[bucket.inOpen++] = vertex;
  }

  /** Removes the lowest bucket, and returns its vertices. */
  int[] take() {
    Bucket bucket = Objects.requireNonNull(buckets.pollFirstEntry()).getValue();
    recent[slot(bucket.priority)] = null;
    int[] vertices = new int[bucket.inOpen + bucket.full.stream().mapToInt(b -> b.length).sum()];
    int size = 0;
    for (int[] block : bucket.full) {
      size += moveOut(block, block.length, vertices, size);
    }
    moveOut(bucket.open, bucket.inOpen, vertices, size);
    return vertices;
  }

  private int moveOut(int[] block, int count, int[] into, int at) {
    System.arraycopy(block, 0, into, at, count);
    if (block.length == BLOCK) {
      spare.push(block);
    }
    return count;
  }

  private int slot(long priority) {
    return (int) priority & (recent.length - 1);
  }
}
