package dev.varve.query.memory;

import dev.varve.core.Direction;
import dev.varve.query.lists.StackLists;
import dev.varve.query.lists.VertexBlock;
import java.util.Arrays;
import java.util.stream.Stream;

/** One direction's {@link Adjacency} during a run, with a copier for each worker. */
final class Resident implements AutoCloseable {
  final Adjacency lists;
  private final ListCopier[] copiers;

  Resident(Adjacency lists, StackLists layers, Direction direction, int workers) {
    this.lists = lists;
    copiers = new ListCopier[workers];
    Arrays.setAll(copiers, _ -> new ListCopier(layers, direction));
  }

  /** Returns the arrays, with the lists of the first {@code count} of some vertices there. */
  Adjacency with(int worker, int[] vertices, int count) {
    for (int i = lists.isComplete() ? count : 0; i < count; i++) {
      lists.require(vertices[i] >>> 6, copiers[worker]);
    }
    return lists;
  }

  /** Does the same for the members of a block. */
  Adjacency with(int worker, VertexBlock block) {
    for (int i = lists.isComplete() ? block.count : 0; i < block.count; i++) {
      if (block.words[i] != 0) {
        lists.require(block.first + i, copiers[worker]);
      }
    }
    return lists;
  }

  /** Does the same for a range of vertices. */
  Adjacency with(int worker, int from, int to) {
    for (int word = from >>> 6; !lists.isComplete() && word <= (to - 1) >>> 6; word++) {
      lists.require(word, copiers[worker]);
    }
    return lists;
  }

  @Override
  public void close() {
    Stream.of(copiers).forEach(ListCopier::close);
    lists.users.release();
  }
}
