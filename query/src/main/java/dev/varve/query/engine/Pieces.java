package dev.varve.query.engine;

/** Lists, or parts of lists, that are ready to be read in memory. */
final class Pieces {
  static final int CAPACITY = 1024;

  /** Whose list each piece is. */
  final int[] vertices;

  final int[] counts;
  final long[] lists;

  /** Zero where there are none. */
  final long[] weights;

  int size;

  Pieces(int capacity) {
    vertices = new int[capacity];
    counts = new int[capacity];
    lists = new long[capacity];
    weights = new long[capacity];
  }

  void add(int vertex, long list, long weightsAt, int count) {
    vertices[size] = vertex;
    set(size++, list, weightsAt, count);
  }

  void set(int piece, long list, long weightsAt, int count) {
    lists[piece] = list;
    weights[piece] = weightsAt;
    counts[piece] = count;
  }

  void replaceByLast(int piece) {
    vertices[piece] = vertices[--size];
    set(piece, lists[size], weights[size], counts[size]);
  }

  boolean isFull() {
    return size == vertices.length;
  }

  long records() {
    long records = 0;
    for (int i = 0; i < size; i++) {
      records += counts[i];
    }
    return records;
  }
}
