package dev.varve.query.algorithms;

import java.util.Arrays;
import java.util.Objects;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * Vertices by priority, for algorithms that work on the lowest first. A vertex whose priority falls
 * is added again, and its old entry is skipped when it comes up.
 */
final class Buckets {
  private static final class Bucket {
    final long priority;
    int[] vertices = new int[4];
    int size;

    Bucket(long priority) {
      this.priority = priority;
    }
  }

  private final TreeMap<Long, Bucket> buckets = new TreeMap<>();

  /** Spares most adds the tree. */
  private final @Nullable Bucket[] recent = new Bucket[1 << 12];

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
    if (bucket.size == bucket.vertices.length) {
      bucket.vertices = Arrays.copyOf(bucket.vertices, bucket.size + bucket.size / 2);
    }
    bucket.vertices[bucket.size++] = vertex;
  }

  /** Removes the lowest bucket, and returns its vertices. */
  int[] take() {
    Bucket bucket = Objects.requireNonNull(buckets.pollFirstEntry()).getValue();
    recent[slot(bucket.priority)] = null;
    return Arrays.copyOf(bucket.vertices, bucket.size);
  }

  private int slot(long priority) {
    return (int) priority & (recent.length - 1);
  }
}
